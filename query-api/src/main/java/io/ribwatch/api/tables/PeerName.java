package io.ribwatch.api.tables;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.NamedTable;

/** Which peer a row is about.  */
public record PeerName(
        String router,
        int routerId,
        String peer,
        int peerId,
        long peerAsn,
        String peerDistinguisher,
        @JsonUnwrapped Standing standing) {
    public static PeerName of(NamedTable table, Network network) {
        return new PeerName(
                table.router(),
                table.routerId().value(),
                table.peer(),
                table.peerId().value(),
                table.peerAsn(),
                table.peerDistinguisher(),
                Standing.of(network, table.peerId().value()));
    }
}
