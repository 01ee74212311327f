package io.ribwatch.alerting.rules;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.store.Sql;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;

/** The rule about RPKI-invalid routes that a router has accepted. */
public final class InvalidRoutes {
    private static final int EXAMPLES = 5;

    private InvalidRoutes() {}

    /** A route that is in several views counts once. */
    public static List<Condition> find(Sql sql, RuleSettings settings) {
        return Subjects.each(sql.run("""
                WITH accepted AS MATERIALIZED (
                    SELECT t.id, t.visible_from, t.view, t.family, p.router_id, p.address
                    FROM rib_table t JOIN peer p ON p.id = t.peer_id
                    WHERE t.family IN ('ipv4-unicast', 'ipv6-unicast') AND t.routes > 0
                        AND (t.view IN ('in-post', 'loc-rib') OR t.view = 'in-pre' AND NOT EXISTS (
                            SELECT FROM rib_table later JOIN peer q ON q.id = later.peer_id
                            WHERE q.router_id = p.router_id AND q.state <> 'retired' AND later.family = t.family
                                AND (later.view = 'in-post' AND q.id = p.id
                                    OR later.view = 'loc-rib' AND (q.distinguisher = p.distinguisher OR p.type = 'global'))))
                ), pairs AS MATERIALIZED (
                    SELECT prefix, origin_asn, reason FROM rpki_invalid
                    WHERE (SELECT state FROM origin_validity(prefix, origin_asn, 'infinity')) = 'invalid' ORDER BY prefix
                ), invalid AS (
                    SELECT DISTINCT ON (t.router_id, i.prefix, i.origin_asn) t.router_id, i.prefix, i.origin_asn, i.reason, t.address, v.as_path
                    FROM pairs i JOIN accepted t ON t.family = 'ipv' || family(i.prefix) || '-unicast', LATERAL (
                        SELECT a.as_path FROM route v JOIN attribute_set a ON a.id = v.attributes
                        WHERE v.table_id = t.id AND v.prefix = i.prefix AND v.generation >= t.visible_from
                            AND a.origin_asn IS NOT DISTINCT FROM i.origin_asn LIMIT 1) v
                    ORDER BY t.router_id, i.prefix, i.origin_asn, t.view
                )
                SELECT
                """ + Subjects.ROUTER + """
                , count(*) AS routes, to_jsonb((array_agg(jsonb_build_object('prefix', text(i.prefix), 'origin', i.origin_asn,
                    'reason', i.reason, 'peer', host(i.address), 'as_path', i.as_path) ORDER BY i.prefix))[1 : $2]) AS examples
                FROM invalid i JOIN router r ON r.id = i.router_id
                GROUP BY r.id HAVING count(*) >= $1
                """, settings.number("min_routes"), EXAMPLES), row -> {
            JsonArray examples = row.getJsonArray("examples");
            JsonObject first = examples.getJsonObject(0);
            long routes = row.getLong("routes");
            String summary = "Router " + row.getString("router") + " accepts " + routes + " RPKI-invalid "
                    + (routes == 1 ? "route: " : "routes, such as ") + first.getString("prefix") + " with path "
                    + first.getString("as_path") + " from " + first.getString("peer") + " (wrong "
                    + first.getString("reason") + ")";
            return Condition.of(
                    Rule.RPKI_INVALID,
                    row.getInteger("router_id").toString(),
                    Subjects.router(row),
                    summary,
                    new JsonObject().put("routes", routes).put("examples", examples));
        });
    }
}
