package io.ribwatch.api.known;

import io.ribwatch.api.ApiSettings;
import io.ribwatch.api.database.Database;
import io.ribwatch.network.Network;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Allowance;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Effort;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.ribpostgres.read.SqlFilter;
import io.ribwatch.rpki.Neighbor;
import io.ribwatch.rpki.RoleSettings;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The network as a snapshot has it. The last one is kept, and read again only when something about it has changed. */
@Singleton
public final class Networks {
    private record Known(String version, String document, Network network) {}

    private final Database database;
    private final Duration searchTime;
    private volatile @Nullable Known last;

    Networks(Database database, ApiSettings settings) {
        this.database = database;
        searchTime = Collections.min(
                List.of(settings.searchTime(), settings.statementTimeout().dividedBy(2)));
    }

    /** What a search may spend that begins now. */
    public Effort effort() {
        return Effort.of(searchTime);
    }

    /** As {@link Database#read}, for work that needs the network of its snapshot. */
    public <T> Uni<T> query(BiFunction<Snapshot, Network, Uni<T>> work) {
        return database.read(snapshot -> read(snapshot).chain(network -> work.apply(snapshot, network)));
    }

    /** The tables as {@code :filter}, for an answer that names no peer. The network is read only for a role or a tag. */
    public Uni<Arguments> choose(Snapshot snapshot, TableFilter tables) {
        return resolve(snapshot, tables).map(resolved -> SqlFilter.of(resolved).arguments());
    }

    public Uni<TableFilter> resolve(Snapshot snapshot, TableFilter tables) {
        return tables.neighbors().needsNetwork()
                ? read(snapshot).map(network -> tables.resolve(network::peerIds))
                : Uni.createFrom().item(tables);
    }

    public static RouteQuery resolve(RouteQuery asked, Network network) {
        return asked.resolve(network::peerIds, network.confederation());
    }

    /** For a statement that chooses tables and reads origins. */
    public static SqlFilter filter(TableFilter tables, Network network) {
        return SqlFilter.of(tables.resolve(network::peerIds)).within(network.confederation());
    }

    /** How to read the paths of a peer of the network's snapshot. */
    public static Neighbor paths(Network network, int peerId) {
        return network.session(peerId).orElseThrow().paths();
    }

    public Uni<Network> read(Snapshot snapshot) {
        return snapshot.one("SELECT version FROM network_version", new Arguments())
                .chain(row -> {
                    Known known = last;
                    return known != null && known.version.equals(row.getString(0))
                            ? Uni.createFrom().item(known.network)
                            : load(snapshot.within(Allowance.unlimited()), row.getString(0), known);
                });
    }

    /** All requests share the result, so it is not charged to the one that happens to come first. */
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
