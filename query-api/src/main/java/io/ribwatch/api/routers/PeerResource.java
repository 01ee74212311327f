package io.ribwatch.api.routers;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.enrichment.Exchange;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.routers.Timeline.PeerEvent;
import io.ribwatch.api.routers.Timeline.PeerStatistics;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.api.verdicts.Neighbors;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.SqlFilter;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/peers")
@Tag(name = "Routers and peers")
public final class PeerResource {
    private static final String SELECT = Sql.fill("""
      SELECT p.id, r.name AS router, p.router_id, p.type, p.distinguisher, host(p.address) AS address, p.asn,
             host(p.bgp_id) AS bgp_id, p.state, p.since, p.last_down, p.last_down_at, p.session, p.counters,
             (SELECT name FROM as_name WHERE asn = p.asn) AS as_name,
             (SELECT {exchange} FROM exchange_peer WHERE asn = p.asn AND p.address IN (ipv4, ipv6)
              ORDER BY exchange_id LIMIT 1) AS exchange,
             (SELECT coalesce(json_agg(t ORDER BY t.view, t.family), '[]')
              FROM (SELECT view, family, routes, state, since FROM rib_table WHERE peer_id = p.id) t) AS tables
      FROM peer p JOIN chosen_routers(:filter) r ON r.id = p.router_id
      WHERE p.state <> 'retired' AND (:state::text IS NULL OR p.state = :state)
        AND p.id BETWEEN :first::bigint AND :last::bigint
        AND (:table::text IS NULL OR p.session -> 'table_names' @> to_jsonb(:table::text)
             OR r.imported AND p.type = 'local-instance' AND p.distinguisher = :table
             OR r.imported AND p.type = 'global' AND EXISTS (
                 SELECT FROM rib_table t WHERE t.peer_id = p.id AND t.family || ': ' || :table = ANY (r.information)))
      ORDER BY p.id LIMIT :rows
      """, Map.of("exchange", Exchange.JSON));

    private final Database database;

    PeerResource(Database database) {
        this.database = database;
    }

    @GET
    @Operation(summary = "Peers, with their tables", description = "In order of ID.")
    public Uni<Page<Peer>> listPeers(@Context Query query) {
        return select(query, IdRange.page(query)).map(peers -> query.page(peers, peer -> Cursor.of(peer.id())));
    }

    @GET
    @Path("{id}")
    @Operation(summary = "One peer, with its tables", description = "A retired router's peer is not found.")
    public Uni<Peer> getPeer(@PathParam("id") String id, @Context Query query) {
        return select(query, IdRange.only("peer", id))
                .map(peers -> peers.stream().findFirst().orElseThrow(() -> ProblemException.noSuch("peer", id)));
    }

    @GET
    @Path("{id}/events")
    @Tag(name = "History")
    @Operation(summary = "A peer's changes of state", description = "Newest first.")
    public Uni<Page<PeerEvent>> listPeerEvents(@PathParam("id") String id, @Context Query query) {
        return Timeline.PEER_EVENTS.page(database, id, query, PeerEvent.class);
    }

    @GET
    @Path("{id}/statistics")
    @Tag(name = "History")
    @Operation(summary = "A peer's BMP statistics", description = "Newest first.")
    public Uni<Page<PeerStatistics>> listPeerStatistics(@PathParam("id") String id, @Context Query query) {
        return Timeline.PEER_STATISTICS.page(database, id, query, PeerStatistics.class);
    }

    private Uni<List<Peer>> select(Query query, Arguments range) {
        Arguments arguments = SqlFilter.of(Filters.tables(query))
                .withImports()
                .withoutRetired()
                .arguments()
                .with(range)
                .with("table", query.orNull(Param.TABLE, name -> name))
                .with("state", query.choice(Param.STATE, "up", "down", "unknown"));
        return database.read(snapshot -> snapshot.rows(SELECT, arguments)
                .chain(rows -> Neighbors.roles(snapshot, rows.stream().map(row -> row.getLong("asn")))
                        .map(roles ->
                                rows.stream().map(row -> Peer.of(row, roles)).toList())));
    }
}
