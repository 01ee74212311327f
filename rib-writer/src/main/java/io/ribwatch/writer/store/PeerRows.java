package io.ribwatch.writer.store;

import static java.util.Objects.requireNonNull;

import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.writer.rib.Batch;
import io.ribwatch.writer.rib.Cut;
import io.ribwatch.writer.rib.Link;
import io.ribwatch.writer.rib.Peer;
import io.ribwatch.writer.rib.Table;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.sqlclient.Row;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Loads and saves peers with their tables. */
final class PeerRows {
    private PeerRows() {}

    /** The peers of a partition, or only the one with {@code peerId}. They are not yet in their links. */
    static List<Peer> load(Sql sql, int partition, @Nullable Integer peerId, Map<Integer, Link> linksByRouter) {
        Map<Integer, Peer> peers = new LinkedHashMap<>();
        for (Row row : sql.run("""
                SELECT id, router_id, type, distinguisher, host(address) AS address, asn,
                    coalesce(host(bgp_id), '') AS bgp_id, coalesce(state, '') AS state, to_micros(since) AS since,
                    to_micros(last_down_at) AS last_down_at, last_down, session, counters, bgp_state, connection_id,
                    sequence, reported, records_lost, to_micros(clock) AS clock,
                    to_micros(dump_opened_at) AS dump_opened_at, to_micros(progress_at) AS progress_at
                FROM peer WHERE partition = $1 AND id = coalesce($2, id) ORDER BY id
                """, partition, peerId)) {
            peers.put(row.getInteger("id"), peer(row, requireNonNull(linksByRouter.get(row.getInteger("router_id")))));
        }
        for (Row row : sql.run("""
                SELECT id, peer_id, view, family, state, to_micros(since) AS since, routes, generation, visible_from,
                    phase, first_dump, confirmed, to_micros(returning_since) AS returning_since, cuts
                FROM rib_table WHERE peer_id = ANY($1) ORDER BY id
                """, (Object) peers.keySet().toArray(Integer[]::new))) {
            Peer peer = requireNonNull(peers.get(row.getInteger("peer_id")));
            peer.tables.add(table(row, peer));
        }
        return List.copyOf(peers.values());
    }

    private static Peer peer(Row row, Link link) {
        Peer peer = new Peer(
                row.getInteger("id"),
                link,
                PeerIdentity.newBuilder()
                        .setType(row.getString("type"))
                        .setDistinguisher(row.getString("distinguisher"))
                        .setAddress(IpAddress.parse(row.getString("address")).toString())
                        .build());
        peer.asn = row.getLong("asn");
        peer.bgpId = row.getString("bgp_id");
        peer.state = row.getString("state");
        peer.since = row.getLong("since");
        peer.lastDownAt = row.getLong("last_down_at");
        peer.lastDown = row.getString("last_down");
        peer.session = row.getJsonObject("session");
        JsonObject counters = row.getJsonObject("counters");
        counters.fieldNames().forEach(name -> peer.counters.put(name, counters.getLong(name)));
        peer.bgp = Peer.Bgp.valueOf(row.getString("bgp_state").toUpperCase(Locale.ROOT));
        peer.connectionId = row.getLong("connection_id");
        peer.sequence = row.getLong("sequence");
        peer.reported = row.getBoolean("reported");
        peer.recordsLost = row.getBoolean("records_lost");
        peer.clock = row.getLong("clock");
        peer.dumpOpenedAt = row.getLong("dump_opened_at");
        peer.progressAt = row.getLong("progress_at");
        return peer;
    }

    private static Table table(Row row, Peer peer) {
        Table table = new Table(row.getInteger("id"), peer, row.getString("view"), row.getString("family"));
        table.since = row.getLong("since");
        table.routes = row.getLong("routes");
        table.generation = row.getInteger("generation");
        table.visibleFrom = row.getInteger("visible_from");
        table.phase = Table.Phase.valueOf(row.getString("phase").toUpperCase(Locale.ROOT));
        table.firstDump = row.getBoolean("first_dump");
        table.confirmed = row.getLong("confirmed");
        table.returningSince = row.getLong("returning_since");
        table.face = new Table.Face(row.getString("state"), table.generation, table.visibleFrom, table.returningSince);
        for (Object stored : row.getJsonArray("cuts")) {
            JsonObject cut = (JsonObject) stored;
            table.cuts.add(new Cut(
                    cut.getInteger("below"),
                    cut.getLong("rows"),
                    cut.getLong("hidden_at"),
                    cut.getLong("condemned_at"),
                    cut.getString("cause")));
        }
        return table;
    }

    static void save(Sql sql, Batch batch) {
        sql.forEach(
                batch.peers,
                """
                UPDATE peer SET asn = $2, bgp_id = nullif($3, '')::inet, state = nullif($4, ''), since = from_micros($5),
                    last_down_at = from_micros($6), last_down = $7, session = $8, counters = $9, bgp_state = lower($10),
                    connection_id = $11, sequence = $12, reported = $13, records_lost = $14, clock = from_micros($15),
                    dump_opened_at = from_micros($16), progress_at = from_micros($17)
                WHERE id = $1
                """,
                peer -> Sql.values(
                        peer.id,
                        peer.asn,
                        peer.bgpId,
                        peer.state,
                        peer.since,
                        peer.lastDownAt,
                        peer.lastDown,
                        peer.session,
                        new JsonObject(new HashMap<>(peer.counters)),
                        peer.bgp.name(),
                        peer.connectionId,
                        peer.sequence,
                        peer.reported,
                        peer.recordsLost,
                        peer.clock,
                        peer.dumpOpenedAt,
                        peer.progressAt));
        sql.forEach(
                batch.tables,
                """
                INSERT INTO rib_table (id, peer_id, view, family, state, since, routes, generation, visible_from,
                    phase, first_dump, confirmed, returning_since, cuts)
                VALUES ($1, $2, $3, $4, $5, from_micros($6), $7, $8, $9, lower($10), $11, $12, from_micros($13), $14)
                ON CONFLICT (id) DO UPDATE SET state = $5, since = from_micros($6), routes = $7, generation = $8,
                    visible_from = $9, phase = lower($10), first_dump = $11, confirmed = $12,
                    returning_since = from_micros($13), cuts = $14
                """,
                table -> Sql.values(
                        table.id,
                        table.peer.id,
                        table.view,
                        table.family,
                        table.face.state(),
                        table.since,
                        table.routes,
                        table.generation,
                        table.visibleFrom,
                        table.phase.name(),
                        table.firstDump,
                        table.confirmed,
                        table.returningSince,
                        cuts(table)));
    }

    private static JsonArray cuts(Table table) {
        JsonArray cuts = new JsonArray();
        table.cuts.forEach(cut -> cuts.add(new JsonObject()
                .put("below", cut.below())
                .put("rows", cut.rows())
                .put("hidden_at", cut.hiddenAt())
                .put("condemned_at", cut.condemnedAt())
                .put("cause", cut.cause())));
        return cuts;
    }
}
