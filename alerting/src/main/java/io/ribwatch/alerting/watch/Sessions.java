package io.ribwatch.alerting.watch;

import io.ribwatch.rpki.Peers;
import io.ribwatch.store.Sql;
import java.util.List;

/** Reads the sessions that some sightings came by. */
final class Sessions {
    private Sessions() {}

    static Peers read(Sql sql, List<Sighting> sightings) {
        if (sightings.isEmpty()) {
            return new Peers(List.of());
        }
        Object ids = sightings.stream().map(Sighting::peerId).distinct().toArray(Integer[]::new);
        return new Peers(sql.rows("SELECT * FROM peers_and_local_asns($1)", ids)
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
