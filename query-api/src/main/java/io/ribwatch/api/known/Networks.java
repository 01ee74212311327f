package io.ribwatch.api.known;

import io.ribwatch.network.Network;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.rpki.RoleSettings;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** The network as a snapshot has it. The last one is kept, and read again only when something about it has changed. */
@Singleton
public final class Networks {
    private record Known(String version, String document, Network network) {}

    private volatile @Nullable Known last;

    public Uni<Network> read(Snapshot snapshot) {
        return snapshot.one("SELECT version FROM network_version", new Arguments())
                .chain(row -> {
                    Known known = last;
                    return known != null && known.version.equals(row.getString(0))
                            ? Uni.createFrom().item(known.network)
                            : load(snapshot, row.getString(0), known);
                });
    }

    private Uni<Network> load(Snapshot snapshot, String version, @Nullable Known before) {
        Arguments none = new Arguments();
        return snapshot.one("SELECT document FROM network", none)
                .map(row -> row.getString(0))
                .chain(document -> snapshot.rows("SELECT asn, role FROM neighbor_role", none)
                        .chain(roles -> snapshot.list(
                                        "SELECT * FROM network_peer",
                                        none,
                                        row -> StoredPeer.of(
                                                row::getValue,
                                                row.getJsonObject("session").getMap()))
                                .map(peers -> {
                                    Network network = new Network(
                                            before != null && before.document.equals(document)
                                                    ? before.network.file()
                                                    : NetworkFile.of(document),
                                            RoleSettings.of(roles, row -> row.getLong(0), row -> row.getString(1)),
                                            peers);
                                    last = new Known(version, document, network);
                                    return network;
                                })));
    }
}
