package io.ribwatch.alerting.watch;

import io.ribwatch.rpki.Peers;
import io.ribwatch.store.Sql;
import java.util.List;

/** Reads the sessions that some sightings came by. */
final class Sessions {
    // The second half is one peer for each local AS that their routers have.
    private static final String PEERS = """
            SELECT id, router_id, distinguisher, type, asn, session FROM peer WHERE id = ANY ($1)
            UNION ALL
            SELECT DISTINCT ON (router_id, distinguisher, type, (session ->> 'local_asn')::bigint)
                id, router_id, distinguisher, type, asn, session
            FROM peer WHERE router_id = ANY (ARRAY(SELECT router_id FROM peer WHERE id = ANY ($1)))
            """;

    private Sessions() {}

    static Peers read(Sql sql, List<Sighting> sightings) {
        if (sightings.isEmpty()) {
            return new Peers(List.of());
        }
        Object ids = sightings.stream().map(Sighting::peerId).distinct().toArray(Integer[]::new);
        return new Peers(sql.rows(PEERS, ids)
                .map(row -> new Peers.Stored(
                        row.getInteger("id"),
                        row.getInteger("router_id"),
                        row.getString("distinguisher"),
                        row.getString("type"),
                        row.getLong("asn"),
                        row.getJsonObject("session").getMap()))
                .toList());
    }
}
