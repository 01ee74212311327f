package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.wire.attribute.Confederation;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a page of routes, now or at a past moment: table by table, in order of prefix and key.
 *
 * <p>A table's first routes come from the branches of one UNION. The longest match is one. Otherwise the table is read
 * through in order, unless a list of prefixes says where all that can pass must be and is shorter than the table; then those
 * are looked up. The list is the {@link Shortlist}'s, or for invalid routes that of {@code shown_suspects}. A branch
 * that the flags among the arguments rule out is not even planned.
 *
 * <p>Here and in the other searches, {@code OFFSET 0} keeps a subquery from being merged into its parent, and
 * {@code (SELECT :value)} hides a value from the planner. Together they make the plan independent of statistics, which
 * are always behind during a dump.
 */
public final class RouteSearch {
    private static final int MOST_PAIRS = 50_000;

    private static final String ROUTES = """
            WITH listed AS MATERIALIZED (
                SELECT CASE WHEN :by_suspects::boolean THEN ARRAY(
                           SELECT DISTINCT prefix FROM (SELECT prefix FROM shown_suspects(:filter) OFFSET 0) pair
                           WHERE prefix BETWEEN (:lows::text[])[1]::inet AND (:highs::text[])[1]::inet ORDER BY prefix)
                       ELSE :listed::text[]::inet[] END AS prefixes)
            SELECT page.table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex, name.*,
                page.since, page.stale, page.attributes, page.detail,
                (SELECT to_json(a) FROM rib_attributes a WHERE a.id = page.attributes) AS set
            FROM (
                SELECT chosen.id AS table_id, found.*
                FROM chosen_tables(:filter) chosen
                CROSS JOIN LATERAL (
                    SELECT snapshot, (:by_suspects OR :listed IS NOT NULL) AND (
                        SELECT family IN ('ipv4-unicast', 'ipv6-unicast') AND routes > (SELECT cardinality(prefixes) FROM listed)
                        FROM rib_table WHERE id = chosen.id) AS look_up
                    FROM rib_table_at(chosen.id, :at::timestamptz) OFFSET 0) t
                CROSS JOIN LATERAL (
                    SELECT v.* FROM page_spans(:filter, chosen.id, :span_lows::text[]::inet[], :span_highs::text[]::inet[]) span, LATERAL (
                        WITH passing AS NOT MATERIALIZED (
                            SELECT * FROM rib_routes(t.snapshot, :at, :prefix::text::inet) v
                            WHERE key_passes(:filter, v.prefix, v.key)
                                AND (:link_state_type::text IS NULL OR v.detail -> 'nlri' ->> 'type' = :link_state_type)
                                AND (NOT :by_attributes OR CASE
                                    WHEN (:sets::uuid[] IS NULL OR v.attributes IN (SELECT unnest(:sets)))
                                        AND (NOT :by_suspects OR t.look_up OR v.prefix IN (SELECT unnest(prefixes) FROM listed))
                                    THEN (SELECT * FROM version_passes(:filter, v.prefix, v.attributes, coalesce(:at, 'infinity'))) END))
                        -- Reading through: the versions that are still the latest, and for the past those replaced since.
                        SELECT * FROM (
                            SELECT * FROM passing
                            WHERE NOT t.look_up AND NOT replaced AND in_span(:wide, prefix, key, span.prefix, span.key, span.high)
                            ORDER BY prefix, key LIMIT :rows) v
                        WHERE NOT :longest
                        UNION ALL
                        SELECT * FROM (
                            SELECT * FROM passing
                            WHERE NOT t.look_up AND replaced AND in_span(:wide, prefix, key, span.prefix, span.key, span.high)
                                AND (NOT :wide OR replaced_at > :at)
                            ORDER BY prefix, key LIMIT :rows) v
                        WHERE NOT :longest AND :at IS NOT NULL
                        UNION ALL
                        -- Looking up the listed prefixes.
                        SELECT * FROM (
                            SELECT v.* FROM unnest((SELECT prefixes FROM listed)) WITH ORDINALITY AS asked (prefix, place), LATERAL (
                                SELECT * FROM passing
                                WHERE prefix = asked.prefix AND (asked.prefix > span.prefix OR key >= span.key) OFFSET 0) v
                            WHERE t.look_up AND asked.prefix >= span.prefix
                            ORDER BY asked.place, v.key LIMIT (SELECT :rows::integer)) v
                        WHERE :by_suspects OR :listed IS NOT NULL
                        UNION ALL
                        -- The longest prefix is chosen first: a filter on attributes must not make a shorter one look like the match.
                        SELECT * FROM (
                            SELECT * FROM rib_longest_routes(t.snapshot, :at, :prefix::text::inet, :lows::text[]::inet[], :filter)
                            WHERE (prefix, key) >= (span.prefix, span.key)
                                AND (NOT :by_attributes OR (SELECT * FROM version_passes(:filter, prefix, attributes, coalesce(:at, 'infinity'))))
                            OFFSET 0) v
                        WHERE :longest) v
                    OFFSET 0) found
                ORDER BY chosen.place, found.prefix, found.key
                LIMIT (SELECT :rows::integer)) page
            CROSS JOIN LATERAL rib_table_name(page.table_id) name
            ORDER BY page.table_id, page.prefix, page.key
            """;

    private static final String OF_TABLE = """
            SELECT :table::integer AS table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex,
                page.since, page.stale, page.attributes, page.detail,
                (SELECT to_json(a) FROM rib_attributes a WHERE a.id = page.attributes) AS set
            FROM (
                SELECT v.* FROM rib_table_at(:table, :at) t
                CROSS JOIN page_spans(:filter, :table, :lows::text[]::inet[], :highs::text[]::inet[]) span
                CROSS JOIN LATERAL (
                    WITH in_order AS NOT MATERIALIZED (
                        SELECT * FROM rib_routes(t.snapshot, :at) v WHERE in_span(true, v.prefix, v.key, span.prefix, span.key, span.high))
                    (SELECT * FROM in_order WHERE NOT replaced ORDER BY prefix, key LIMIT :rows)
                    UNION ALL
                    (SELECT * FROM in_order WHERE replaced AND replaced_at > :at ORDER BY prefix, key LIMIT :rows)
                    OFFSET 0) v
                ORDER BY v.prefix, v.key LIMIT :rows) page
            ORDER BY page.prefix, page.key
            """;

    public record Found(NamedTable table, HeldRoute route) {}

    private RouteSearch() {}

    /**
     * @param linkStateType the type that a BGP-LS route's NLRI must have, or null for any route
     * @param after the last route of the page before, or null
     */
    public static Uni<List<Found>> find(
            Snapshot snapshot, RouteQuery query, @Nullable String linkStateType, @Nullable RouteId after, int rows) {
        boolean now = query.at() == null;
        boolean suspects = now
                && query.prefixes().isWide()
                && "invalid".equals(query.attributes().rpki());
        SqlFilter filter = SqlFilter.of(query).after(after);
        Arguments arguments = (now ? filter.withoutRetired() : filter)
                .arguments()
                .with(SqlFilter.spans(query.prefixes()))
                .with("at", query.at())
                .with("link_state_type", linkStateType)
                .with("rows", rows);
        return Shortlist.of(snapshot, query, MOST_PAIRS)
                .chain(listed -> listed.search(
                        snapshot,
                        ROUTES,
                        arguments.with("by_suspects", suspects && listed.prefixes() == null),
                        row -> new Found(NamedTable.of(row), HeldRoute.of(row, query.confederation()))));
    }

    /** A page of all that one table holds at a moment, where null is now. It is cheaper than {@link #find} for each route. */
    public static Uni<List<HeldRoute>> ofTable(
            Snapshot snapshot, TableId table, @Nullable Instant at, @Nullable RouteId after, int rows) {
        Arguments arguments = SqlFilter.of(RouteQuery.of(TableFilter.ALL, PrefixMatch.ALL))
                .after(after)
                .arguments()
                .with("table", table.value())
                .with("at", at)
                .with("rows", rows);
        return snapshot.list(OF_TABLE, arguments, row -> HeldRoute.of(row, Confederation.NONE));
    }
}
