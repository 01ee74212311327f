package io.ribwatch.api.tables;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.ribpostgres.read.NamedTable;

/** Whose table a row is about. */
public record TableName(@JsonUnwrapped PeerName peerName, String view, String family) {
    public static TableName of(NamedTable table) {
        return new TableName(
                PeerName.of(table), table.view().toString(), table.family().toString());
    }
}
