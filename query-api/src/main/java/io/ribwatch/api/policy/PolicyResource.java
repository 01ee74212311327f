package io.ribwatch.api.policy;

import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.history.Difference;
import io.ribwatch.api.http.Endpoint;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.api.routes.Position;
import io.ribwatch.api.routes.PrefixMatch;
import io.ribwatch.api.routes.RouteFilter;
import io.ribwatch.api.routes.TableWalk;
import io.ribwatch.api.verdicts.Verdicts;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/peers/{id}/policy")
@Tag(name = "Routes")
public final class PolicyResource {
    // Both tables are read in key order and merged. An aggregate with its own ORDER BY cannot be hashed, so this
    // streams.
    private static final String COMPARE = """
            SELECT * FROM (
                SELECT prefix, key,
                       (array_agg(attributes ORDER BY post) FILTER (WHERE NOT post))[1] AS old_attributes,
                       (array_agg(detail) FILTER (WHERE NOT post))[1] AS old_detail,
                       (array_agg(attributes) FILTER (WHERE post))[1] AS new_attributes,
                       (array_agg(detail) FILTER (WHERE post))[1] AS new_detail
                FROM (({pre}) UNION ALL ({post}) ORDER BY prefix, key LIMIT ALL OFFSET 0) v
                GROUP BY prefix, key ORDER BY prefix, key) v
            WHERE (old_attributes, old_detail -> 'labels') IS DISTINCT FROM (new_attributes, new_detail -> 'labels')
              AND (:change::text IS NULL OR :change = CASE WHEN old_attributes IS NULL THEN 'added'
                                                           WHEN new_attributes IS NULL THEN 'dropped' ELSE 'changed' END)
            ORDER BY prefix, key LIMIT :rows
            """;

    private static final String SIDE = """
            SELECT v.prefix, v.key, v.attributes, v.detail, {post} AS post FROM route v
            WHERE v.table_id = (SELECT t.id FROM {table}) AND v.generation >= (SELECT t.visible_from FROM {table})
              AND {span} AND {key}
            ORDER BY v.prefix, v.key OFFSET 0
            """;
    private static final String PRE_TABLE = "rib_table t WHERE t.id = chosen.id";
    private static final String POST_TABLE =
            "rib_table pre JOIN rib_table t USING (peer_id, family) WHERE pre.id = chosen.id AND t.view = :post_view";

    private final Database database;

    PolicyResource(Database database) {
        this.database = database;
    }

    @GET
    @Operation(
            operationId = "list_policy_effects",
            summary = "What a peer's policy dropped, changed or added",
            description =
                    "Compares the views before and after policy. It is a 409 unless both are monitored and synced.")
    public Uni<Page<PolicyEffect>> list(@PathParam("id") String id, @Context HttpServerRequest request) {
        Query query = Endpoint.LIST_POLICY_EFFECTS.read(request);
        Sides sides = Sides.of(query.optional(Param.DIRECTION, text -> Values.oneOf(text, List.of("in", "out")))
                .orElse("in"));
        RouteFilter filter = new RouteFilter(query);
        if (filter.match().mode() == PrefixMatch.Mode.LONGEST) {
            throw ProblemException.badParameter(
                    Param.MATCH, "each view has its own longest match; for an address use 'covering'");
        }
        Arguments arguments = filter.arguments()
                .with(TableWalk.after(query.cursor(Position::of)))
                .with("peer_id", Values.id(id).orElseThrow(() -> ProblemException.noSuch("peer", id)))
                .with("view", sides.pre())
                .with("post_view", sides.post())
                .with(
                        "change",
                        query.optional(Param.CHANGE, text -> Values.oneOf(text, List.of("dropped", "changed", "added")))
                                .orElse(null));
        String compare = Sql.fill(COMPARE, Map.of("pre", side(filter, false), "post", side(filter, true)));
        String sql = Difference.select(
                TableWalk.page(List.of(), TableWalk.eachSpan(compare)), List.of(), "table_id, prefix, key");
        Instant now = Verdicts.PRESENT;
        return database.read(snapshot -> sides.require(snapshot, id, arguments)
                .chain(() -> snapshot.list(sql, arguments, row -> row))
                .chain(rows -> Verdicts.read(
                                snapshot,
                                rows.stream()
                                        .flatMap(row -> Difference.subjects(row, now, now))
                                        .toList())
                        .map(verdicts -> query.page(
                                rows,
                                row -> PolicyEffect.of(Difference.of(row, verdicts, now, now)),
                                row -> Position.of(row).cursor()))));
    }

    private static String side(RouteFilter filter, boolean post) {
        return Sql.fill(
                SIDE,
                Map.of(
                        "post",
                        Boolean.toString(post),
                        "table",
                        post ? POST_TABLE : PRE_TABLE,
                        "span",
                        TableWalk.inSpan(filter.match()),
                        "key",
                        RouteFilter.KEY));
    }
}
