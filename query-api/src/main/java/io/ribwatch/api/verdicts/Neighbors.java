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

    private Neighbors() {}

    /** Reads a peer's columns {@code asn} and {@code session}. */
    public static Neighbor of(Row row) {
        return Neighbor.of(row.getLong("asn"), row.getJsonObject("session").getMap());
    }

    public static Uni<Peers> peers(Snapshot snapshot, Stream<Integer> ids) {
        return snapshot.list(
                        "SELECT * FROM peers_and_local_asns(:peers::integer[])",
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
