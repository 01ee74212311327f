package io.ribwatch.api.tables;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.NamedTable;

/** Whose table a row is about. */
public record TableName(@JsonUnwrapped PeerName owner, String view, String family) {
    public static TableName of(NamedTable table, Network network) {
        return new TableName(
                PeerName.of(table, network),
                table.view().toString(),
                table.family().toString());
    }
}
