package io.ribwatch.alerting.rules;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.store.Sql;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.sqlclient.Row;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The rule about RPKI-invalid routes that a router has accepted. It looks up every invalid pair in every table, which
 * would hold a core for seconds, so a count is made of short steps in order of prefix.
 */
public final class InvalidRoutes {
    private static final int EXAMPLES = 5;
    private static final int LOOKUPS_PER_STEP = 2000;
    private static final String LOWEST = "0.0.0.0/0";

    /** The prefixes of a step, and the first of the next. A verdict costs about ten look-ups. */
    private static final String NEXT = """
            SELECT text(prefix) FROM rpki_invalid WHERE prefix >= $1::text::inet GROUP BY prefix ORDER BY prefix
            LIMIT (SELECT 2 + $2::integer / (10 + count(*)) FROM rib_table WHERE family IN ('ipv4-unicast', 'ipv6-unicast') AND routes > 0)
            """;

    /** A route that is in several views counts once. */
    private static final String COUNT = """
            WITH accepted AS MATERIALIZED (
                SELECT t.id, t.view, t.family, p.router_id, p.address
                FROM rib_table t JOIN peer p ON p.id = t.peer_id
                WHERE t.family IN ('ipv4-unicast', 'ipv6-unicast') AND t.routes > 0
                    AND p.router_id NOT IN (SELECT id FROM router WHERE imported) AND (t.view IN ('in-post', 'loc-rib') OR t.view = 'in-pre' AND NOT EXISTS (
                        SELECT FROM rib_table later JOIN peer q ON q.id = later.peer_id
                        WHERE q.router_id = p.router_id AND q.state <> 'retired' AND later.family = t.family
                            AND (later.view = 'in-post' AND q.id = p.id
                                OR later.view = 'loc-rib' AND (q.distinguisher = p.distinguisher OR p.type = 'global'))))
            ), pairs AS MATERIALIZED (
                SELECT prefix, origin_asn, reason FROM rpki_invalid
                WHERE prefix = ANY ($1::text[]::inet[])
                    AND (SELECT state FROM origin_validity(prefix, origin_asn, 'infinity')) = 'invalid' ORDER BY prefix
            ), invalid AS (
                SELECT DISTINCT ON (t.router_id, i.prefix, i.origin_asn) t.router_id, i.prefix, i.origin_asn, i.reason, t.address, v.as_path
                FROM pairs i JOIN accepted t ON t.family = 'ipv' || family(i.prefix) || '-unicast', LATERAL (
                    SELECT a.as_path FROM rib_route v JOIN rib_attributes a ON a.id = v.attributes
                    WHERE v.table_id = t.id AND v.prefix = i.prefix AND a.origin_asn IS NOT DISTINCT FROM i.origin_asn LIMIT 1) v
                ORDER BY t.router_id, i.prefix, i.origin_asn, t.view
            )
            SELECT
            """ + Subjects.ROUTER + """
            , count(*) AS routes, to_jsonb((array_agg(jsonb_build_object('prefix', text(i.prefix), 'origin', i.origin_asn,
                'reason', i.reason, 'peer', host(i.address), 'as_path', i.as_path) ORDER BY i.prefix))[1 : $2]) AS examples
            FROM invalid i JOIN router r ON r.id = i.router_id
            GROUP BY r.id
            """;

    private record Tally(Map<String, String> router, long routes, List<JsonObject> examples) {
        static Tally of(Row row) {
            return new Tally(
                    Subjects.router(row),
                    row.getLong("routes"),
                    row.getJsonArray("examples").stream()
                            .map(JsonObject.class::cast)
                            .toList());
        }

        Tally plus(Tally later) {
            return new Tally(
                    later.router,
                    routes + later.routes,
                    Stream.concat(examples.stream(), later.examples.stream())
                            .limit(EXAMPLES)
                            .toList());
        }

        Condition condition(int routerId) {
            JsonObject first = examples.get(0);
            String summary = "Router " + router.get("router") + " accepts " + routes + " RPKI-invalid "
                    + (routes == 1 ? "route: " : "routes, such as ") + first.getString("prefix") + " with path "
                    + first.getString("as_path") + " from " + first.getString("peer") + " (wrong "
                    + first.getString("reason") + ")";
            return Condition.of(
                    Rule.RPKI_INVALID,
                    Integer.toString(routerId),
                    router,
                    summary,
                    new JsonObject().put("routes", routes).put("examples", new JsonArray(examples)));
        }
    }

    private final Map<Integer, Tally> byRouter = new TreeMap<>();
    private String from = LOWEST;

    /** Gives the findings if this step completes a count. A step that fails can be repeated. */
    public Optional<List<Condition>> step(Sql sql, RuleSettings settings) {
        List<String> next = sql.rows(NEXT, from, LOOKUPS_PER_STEP)
                .map(row -> row.getString(0))
                .toList();
        boolean last = next.size() <= 1;
        List<String> prefixes = last ? next : next.subList(0, next.size() - 1);
        sql.run(COUNT, prefixes.toArray(String[]::new), EXAMPLES)
                .forEach(row -> byRouter.merge(row.getInteger("router_id"), Tally.of(row), Tally::plus));
        if (!last) {
            from = next.get(next.size() - 1);
            return Optional.empty();
        }
        List<Condition> found = byRouter.entrySet().stream()
                .filter(entry -> entry.getValue().routes >= settings.number("min_routes"))
                .map(entry -> entry.getValue().condition(entry.getKey()))
                .toList();
        byRouter.clear();
        from = LOWEST;
        return Optional.of(found);
    }
}
