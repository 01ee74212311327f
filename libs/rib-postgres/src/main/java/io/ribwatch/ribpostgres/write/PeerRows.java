package io.ribwatch.ribpostgres.write;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.events.writer.StoredFeeds;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.TableState;
import io.ribwatch.rib.rules.Audit;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.HiddenRoutes;
import io.ribwatch.rib.rules.Json;
import io.ribwatch.rib.rules.Peer;
import io.ribwatch.rib.rules.PeerFacts;
import io.ribwatch.rib.rules.StoredPeer;
import io.ribwatch.rib.rules.Table;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.sqlclient.Row;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Loads and saves peers with their tables. */
final class PeerRows {
    private PeerRows() {}

    /** The peers of a partition, or only the one with {@code peerId}. */
    static List<StoredPeer> load(Sql sql, int partition, @Nullable Integer peerId) {
        Map<Integer, List<Table.Stored>> tables = sql.rows("""
                SELECT id, peer_id, view, family, state, to_micros(since) AS since, routes, generation, visible_from,
                    phase, first_dump, confirmed, to_micros(returning_since) AS returning_since, cuts,
                    audit_connection, audit_generation, audit_routes, to_micros(audit_since) AS audit_since
                FROM rib_table WHERE peer_id IN (SELECT id FROM peer WHERE partition = $1 AND id = coalesce($2, id)) ORDER BY id
                """, partition, peerId)
                .map(PeerRows::table)
                .collect(Collectors.groupingBy(table -> table.peer().value()));
        return sql.rows("""
                SELECT id, router_id, type, distinguisher, host(address) AS address, distinguisher_bytes, speaker, asn,
                    coalesce(host(bgp_id), '') AS bgp_id, state, to_micros(since) AS since,
                    to_micros(last_down_at) AS last_down_at, last_down, session::text, counters::text, bgp_state,
                    connection_id, sequence, reported, records_lost, to_micros(clock) AS clock,
                    to_micros(dump_opened_at) AS dump_opened_at, to_micros(progress_at) AS progress_at, feeds
                FROM peer WHERE partition = $1 AND id = coalesce($2, id) ORDER BY id
                """, partition, peerId)
                .map(row -> peer(row, tables.getOrDefault(row.getInteger("id"), List.of())))
                .toList();
    }

    private static StoredPeer peer(Row row, List<Table.Stored> tables) {
        PeerFacts facts = new PeerFacts();
        facts.asn = row.getLong("asn");
        facts.bgpId = row.getString("bgp_id");
        facts.lastDownAt = row.getLong("last_down_at");
        facts.lastDown = row.getString("last_down");
        facts.session.setAll((ObjectNode) Json.tree(row.getString("session")));
        facts.counters.setAll((ObjectNode) Json.tree(row.getString("counters")));
        return new StoredPeer(
                new PeerId(row.getInteger("id")),
                new RouterId(row.getInteger("router_id")),
                new QualifiedIdentity(
                        PeerIdentity.newBuilder()
                                .setType(row.getString("type"))
                                .setDistinguisher(row.getString("distinguisher"))
                                .setAddress(IpAddress.parse(row.getString("address"))
                                        .toString())
                                .build(),
                        row.getString("distinguisher_bytes"),
                        row.getString("speaker")),
                facts,
                row.getString("state") == null ? null : PeerState.parse(row.getString("state")),
                row.getLong("since"),
                PeerState.parse(row.getString("bgp_state")),
                row.getLong("connection_id"),
                row.getLong("sequence"),
                row.getBoolean("reported"),
                row.getBoolean("records_lost"),
                row.getLong("clock"),
                row.getLong("dump_opened_at"),
                row.getLong("progress_at"),
                tables,
                Messages.read(StoredFeeds.parser(), row.getBuffer("feeds")));
    }

    private static Table.Stored table(Row row) {
        return new Table.Stored(
                new TableId(row.getInteger("id")),
                new PeerId(row.getInteger("peer_id")),
                View.parse(row.getString("view")),
                Family.parse(row.getString("family")),
                new Table.Status(
                        TableState.parse(row.getString("state")),
                        row.getInteger("generation"),
                        row.getInteger("visible_from"),
                        row.getLong("returning_since")),
                row.getLong("since"),
                row.getLong("routes"),
                row.getLong("confirmed"),
                Table.Phase.valueOf(row.getString("phase").toUpperCase(Locale.ROOT)),
                row.getBoolean("first_dump"),
                row.getJsonArray("cuts").stream()
                        .map(JsonObject.class::cast)
                        .map(cut -> new HiddenRoutes(
                                cut.getInteger("below"),
                                cut.getLong("rows"),
                                cut.getLong("hidden_at"),
                                cut.getLong("condemned_at"),
                                cut.getString("cause")))
                        .toList(),
                new Audit(
                        row.getLong("audit_connection"),
                        row.getInteger("audit_generation"),
                        row.getLong("audit_routes"),
                        row.getLong("audit_since")));
    }

    static void save(Sql sql, Batch batch) {
        sql.forEach(
                batch.peers.stream().map(Peer::stored).toList(),
                """
                UPDATE peer SET asn = $2, bgp_id = nullif($3, '')::inet, state = $4, since = from_micros($5),
                    last_down_at = from_micros($6), last_down = $7, session = $8::text::jsonb, counters = $9::text::jsonb,
                    bgp_state = $10,
                    connection_id = $11, sequence = $12, reported = $13, records_lost = $14, clock = from_micros($15),
                    dump_opened_at = from_micros($16), progress_at = from_micros($17), feeds = $18
                WHERE id = $1
                """,
                peer -> Sql.values(
                        peer.id().value(),
                        peer.facts().asn,
                        peer.facts().bgpId,
                        Objects.toString(peer.state(), null),
                        peer.since(),
                        peer.facts().lastDownAt,
                        peer.facts().lastDown,
                        peer.facts().session.toString(),
                        peer.facts().counters.toString(),
                        peer.session().toString(),
                        peer.connectionId(),
                        peer.sequence(),
                        peer.reported(),
                        peer.recordsLost(),
                        peer.clock(),
                        peer.dumpOpenedAt(),
                        peer.progressAt(),
                        Messages.write(peer.feeds())));
        sql.forEach(
                batch.tables.stream().map(Table::stored).toList(),
                """
                INSERT INTO rib_table (id, peer_id, view, family, state, since, routes, generation, visible_from,
                    phase, first_dump, confirmed, returning_since, cuts, audit_connection, audit_generation, audit_routes, audit_since)
                VALUES ($1, $2, $3, $4, $5, from_micros($6), $7, $8, $9, lower($10), $11, $12, from_micros($13), $14,
                    $15, $16, $17, from_micros($18))
                ON CONFLICT (peer_id, view, family) DO UPDATE SET state = $5, since = from_micros($6), routes = $7, generation = $8,
                    visible_from = $9, phase = lower($10), first_dump = $11, confirmed = $12,
                    returning_since = from_micros($13), cuts = $14,
                    audit_connection = $15, audit_generation = $16, audit_routes = $17, audit_since = from_micros($18)
                """,
                table -> Sql.values(
                        table.id().value(),
                        table.peer().value(),
                        table.view().toString(),
                        table.family().toString(),
                        table.status().state().toString(),
                        table.since(),
                        table.routes(),
                        table.status().generation(),
                        table.status().visibleFrom(),
                        table.phase().name(),
                        table.firstDump(),
                        table.confirmed(),
                        table.status().returningSince(),
                        cuts(table),
                        table.audit().connection(),
                        table.audit().generation(),
                        table.audit().routes(),
                        table.audit().since()));
    }

    private static JsonArray cuts(Table.Stored table) {
        JsonArray cuts = new JsonArray();
        table.hidden()
                .forEach(cut -> cuts.add(new JsonObject()
                        .put("below", cut.below())
                        .put("rows", cut.rows())
                        .put("hidden_at", cut.hiddenAt())
                        .put("condemned_at", cut.givenUpAt())
                        .put("cause", cut.cause())));
        return cuts;
    }
}
