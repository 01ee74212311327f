package io.ribwatch.alerting.rules;

import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import io.vertx.sqlclient.Row;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The rule about RPKI-invalid routes that a router has accepted. It looks up every invalid pair in every table, which
 * would hold a core for seconds, so a count is made of short steps in order of prefix, and is not repeated while nothing changes.
 */
public final class InvalidRoutes {
    private static final int LOOKUPS_PER_STEP = 5000;
    private static final String LOWEST = "0.0.0.0/0";

    /** The prefixes of a step, and the first of the next. A verdict costs about ten look-ups. */
    private static final String NEXT = """
            SELECT text(prefix) FROM rpki_invalid WHERE prefix >= $1::text::inet GROUP BY prefix ORDER BY prefix
            LIMIT (SELECT 2 + $2::integer / (10 + count(*)) FROM rib_table
                WHERE family IN ('ipv4-unicast', 'ipv6-unicast') AND routes > 0 AND peer_id = ANY ($3))
            """;

    /** With ADD-PATH a table has several routes for a pair, of which only some may be blackholes. */
    private static final String ROUTES = """
            WITH accepted AS MATERIALIZED (
                SELECT t.id, t.view, t.family, t.peer_id
                FROM rib_table t JOIN peer p ON p.id = t.peer_id
                WHERE t.family IN ('ipv4-unicast', 'ipv6-unicast') AND t.routes > 0
                    AND p.id = ANY ($2) AND (t.view IN ('in-post', 'loc-rib') OR t.view = 'in-pre' AND NOT EXISTS (
                        SELECT FROM rib_table later JOIN peer q ON q.id = later.peer_id
                        WHERE q.router_id = p.router_id AND q.state <> 'retired' AND later.family = t.family
                            AND (later.view = 'in-post' AND q.id = p.id
                                OR later.view = 'loc-rib' AND q.id = ANY ($2) AND (q.distinguisher = p.distinguisher OR p.type = 'global'))))
            ), pairs AS MATERIALIZED (
                SELECT prefix, origin_asn, reason FROM rpki_invalid
                WHERE prefix = ANY ($1::text[]::inet[])
                    AND (SELECT state FROM origin_validity(prefix, origin_asn, 'infinity')) = 'invalid' ORDER BY prefix
            )
            SELECT t.peer_id, t.view, text(i.prefix) AS prefix, i.origin_asn, i.reason, v.as_path, v.communities
            FROM pairs i, LATERAL (
                SELECT r.table_id, row_number() OVER (PARTITION BY r.table_id) AS n, a.as_path,
                    string_to_array(concat_ws(' ', a.communities, a.large_communities, a.extended_communities), ' ') AS communities
                FROM rib_routes_to('{}', i.prefix) r, LATERAL (SELECT * FROM rib_attributes WHERE id = r.attributes OFFSET 0) a
                WHERE (r.table_id IN (SELECT id FROM accepted)) IS TRUE AND a.origin_asn IS NOT DISTINCT FROM i.origin_asn) v
            JOIN accepted t ON t.id = v.table_id
            WHERE v.n <= 8
            ORDER BY i.prefix, i.origin_asn, t.id
            """;

    private static final String REASON =
            "SELECT reason FROM origin_validity($1::text::inet, $2::bigint, 'infinity') WHERE state = 'invalid'";

    /** Changes with any route, VRP or invalid pair. */
    private static final String VERSION = """
            SELECT concat_ws(' ', (SELECT sum(to_micros(changed_at)) FROM rib_peer_activity), changed_at, checked_up_to,
                (SELECT concat_ws(' ', count(*), max(since)) FROM rpki_invalid))
            FROM rpki_state
            """;

    /** All that a count depends on, as it was when the count began. */
    private record Basis(String version, Network network, RuleSettings settings) {}

    private @Nullable Basis basis;

    /** Null while a count is under way. */
    private @Nullable List<Condition> counted = List.of();

    private InvalidTally tally = new InvalidTally();
    private String from = LOWEST;

    /** Whether routers are dumping so much that a count would be outdated before its end, and would only slow them down. */
    public static boolean shouldYield(Sql sql) {
        return sql.one("SELECT count(*) > 4 FROM rib_table WHERE state = 'syncing' AND routes > 20000")
                .getBoolean(0);
    }

    /** Gives the findings if this step completes a count. A step that fails can be repeated. */
    public Optional<List<Condition>> step(Sql sql, Network network, RuleSettings settings) {
        if (counted != null) {
            Basis present = new Basis(sql.one(VERSION).getString(0), network, settings);
            if (present.equals(basis)) {
                return Optional.of(counted);
            }
            basis = present;
            counted = null;
        }
        Integer[] peers = network.sessions().stream()
                .filter(InvalidTally::judges)
                .map(Session::id)
                .toArray(Integer[]::new);
        List<String> next = sql.rows(NEXT, from, LOOKUPS_PER_STEP, peers)
                .map(row -> row.getString(0))
                .toList();
        boolean last = next.size() <= 1;
        List<String> prefixes = last ? next : next.subList(0, next.size() - 1);
        tally.add(
                network,
                sql.rows(ROUTES, prefixes.toArray(String[]::new), peers)
                        .map(row -> route(row, network))
                        .toList(),
                (prefix, origin) -> sql.rows(REASON, prefix, origin)
                        .map(row -> row.getString(0))
                        .findFirst());
        if (!last) {
            from = next.get(next.size() - 1);
            return Optional.empty();
        }
        counted = tally.conditions(settings.number("min_routes"));
        tally = new InvalidTally();
        from = LOWEST;
        return Optional.of(counted);
    }

    private static InvalidTally.Route route(Row row, Network network) {
        return new InvalidTally.Route(
                network.session(row.getInteger("peer_id")).orElseThrow(),
                View.parse(row.getString("view")),
                row.getString("prefix"),
                row.getLong("origin_asn"),
                AsPath.parse(row.getString("as_path")),
                List.of(row.getArrayOfStrings("communities")),
                row.getString("reason"));
    }
}
