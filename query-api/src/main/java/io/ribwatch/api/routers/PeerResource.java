package io.ribwatch.api.routers;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.enrichment.Exchange;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.routers.Timeline.PeerEvent;
import io.ribwatch.api.routers.Timeline.PeerStatistics;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.query.NeighborFilter;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.bmp.PeerKey;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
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
      FROM chosen_peers(:filter) chosen JOIN peer p USING (id) JOIN router r ON r.id = p.router_id
      WHERE p.state <> 'retired' AND (:state::text IS NULL OR p.state = :state)
        AND p.id BETWEEN :first::bigint AND :last::bigint
        AND (:table::text IS NULL OR p.session -> 'table_names' @> to_jsonb(:table::text)
             OR r.imported AND p.type = 'local-instance' AND p.distinguisher = :table
             OR r.imported AND p.type = 'global' AND EXISTS (
                 SELECT FROM rib_table t WHERE t.peer_id = p.id AND t.family || ': ' || :table = ANY (r.information)))
      ORDER BY p.id LIMIT :rows
      """, Map.of("exchange", Exchange.JSON));

    private static final String TO_RETIRE = """
      SELECT p.id, p.type, host(p.address) AS address, p.state, r.key FROM peer p JOIN router r ON r.id = p.router_id
      WHERE p.id = :id AND p.state <> 'retired'
      """;

    private final Database database;
    private final Networks networks;
    private final Retirements retirements;

    PeerResource(Database database, Networks networks, Retirements retirements) {
        this.database = database;
        this.networks = networks;
        this.retirements = retirements;
    }

    @GET
    @Operation(summary = "Peers, with their tables", description = "In order of ID, without those that are retired.")
    public Uni<Page<Peer>> listPeers(@Context Query query) {
        return select(query, Filters.tables(query), IdRange.page(query))
                .map(peers -> query.page(peers, peer -> Cursor.of(peer.id())));
    }

    @GET
    @Path("{id}")
    @Operation(summary = "One peer, with its tables", description = "A retired peer is not found.")
    public Uni<Peer> getPeer(@PathParam("id") String id, @Context Query query) {
        return select(query, TableFilter.ALL.withPeer(new PeerId(Values.id("peer", id))), IdRange.only("peer", id))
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

    @DELETE
    @Path("{id}")
    @Operation(
            summary = "Retire a peer",
            description =
                    "Removes a peer that is not up, with its routes and alerts. Its history and events stay for as long as retention keeps them, and it returns if its session comes up. 409 while it is up.")
    @APIResponse(responseCode = "202", description = "Kafka has the request, and rib-writer will carry it out.")
    public Uni<Response> retirePeer(@PathParam("id") String id, @Context Query query) {
        Arguments arguments = new Arguments().with("id", Values.id("peer", id));
        return database.read(snapshot -> snapshot.first(TO_RETIRE, arguments, row -> row))
                .map(found -> found.orElseThrow(() -> ProblemException.noSuch("peer", id)))
                .chain(this::retireIfNotUp)
                .map(sent -> Response.accepted().build());
    }

    private Uni<Void> retireIfNotUp(Row peer) {
        if (peer.getString("state").equals("up")) {
            String which = peer.getString("type").equals(PeerKey.typeName(PeerKey.LOC_RIB))
                    ? "The Loc-RIB"
                    : "Peer " + Columns.address(peer.getString("address"));
            throw ProblemException.conflict(which + " is up. Only a peer that is down or unknown can be retired.");
        }
        return retirements.ofPeer(peer.getString("key"), peer.getInteger("id"));
    }

    private Uni<List<Peer>> select(Query query, TableFilter tables, Arguments range) {
        NeighborFilter asked = tables.neighbors();
        TableFilter chosen =
                tables.withNeighbors(NeighborFilter.of(query.orNull(Param.ASN, Asn::parse), asked.role(), asked.tag()));
        Arguments arguments = range.with("table", query.orNull(Param.TABLE, name -> name))
                .with("state", query.choice(Param.STATE, "up", "down", "unknown"));
        return networks.query((snapshot, network) -> snapshot.list(
                SELECT,
                Networks.filter(chosen, network)
                        .withImports()
                        .withoutRetired()
                        .arguments()
                        .with(arguments),
                row -> Peer.of(row, network)));
    }
}
