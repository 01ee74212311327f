package io.ribwatch.api.verdicts;

import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.rpki.Neighbor;
import io.ribwatch.rpki.Peers;
import io.ribwatch.rpki.RoleSettings;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.stream.Stream;

/** Reads what decides a peer's role, and which AS we are to it. */
public final class Neighbors {
    private static final String ROLES =
            "SELECT asn, role FROM neighbor_role WHERE asn = ANY (:asns::bigint[]) OR asn IS NULL";

    // The second half is one peer for each local AS that their routers have.
    private static final String PEERS = """
            SELECT id, router_id, distinguisher, type, asn, session FROM peer WHERE id = ANY (:peers::integer[])
            UNION ALL
            SELECT DISTINCT ON (router_id, distinguisher, type, (session ->> 'local_asn')::bigint)
                id, router_id, distinguisher, type, asn, session
            FROM peer WHERE router_id = ANY (ARRAY(SELECT router_id FROM peer WHERE id = ANY (:peers::integer[])))
            """;

    private Neighbors() {}

    /** Reads a peer's columns {@code asn} and {@code session}. */
    public static Neighbor of(Row row) {
        return Neighbor.of(row.getLong("asn"), row.getJsonObject("session").getMap());
    }

    public static Uni<Peers> peers(Snapshot snapshot, Stream<Integer> ids) {
        return snapshot.list(
                        PEERS,
                        new Arguments().with("peers", ids.distinct().toArray(Integer[]::new)),
                        row -> new Peers.Stored(
                                row.getInteger("id"),
                                row.getInteger("router_id"),
                                row.getString("distinguisher"),
                                row.getString("type"),
                                row.getLong("asn"),
                                row.getJsonObject("session").getMap()))
                .map(Peers::new);
    }

    public static Uni<RoleSettings> roles(Snapshot snapshot, Stream<Long> asns) {
        return snapshot.rows(ROLES, new Arguments().with("asns", asns.distinct().toArray(Long[]::new)))
                .map(rows -> RoleSettings.of(rows, row -> row.getLong("asn"), row -> row.getString("role")));
    }
}
