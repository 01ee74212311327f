package io.ribwatch.api.tables;

import io.ribwatch.ribpostgres.read.NamedTable;

/** Which peer a row is about.  */
public record PeerName(String router, int routerId, String peer, int peerId, long peerAsn, String peerDistinguisher) {
    public static PeerName of(NamedTable table) {
        return new PeerName(
                table.router(),
                table.routerId().value(),
                table.peer(),
                table.peerId().value(),
                table.peerAsn(),
                table.peerDistinguisher());
    }
}
