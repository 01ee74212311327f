package io.ribwatch.ribpostgres.read;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a page of the global view. shown_pairs only proposes pairs: routes and history say which are real. */
public final class PrefixSearch {
    /** Sorts where the index puts a null origin: after every AS. */
    public static final long NO_ORIGIN = 1L << 32;

    private static final int MOST_TABLES = 20;

    private static final String PROPOSED = """
            WITH in_range AS NOT MATERIALIZED (
                SELECT * FROM shown_pairs(:filter)
                WHERE prefix >= :last_prefix::text::inet
                    AND CASE WHEN :wide THEN prefix BETWEEN (:lows::text[])[1]::inet AND (:highs::text[])[1]::inet
                             WHEN :longest THEN prefix = (
                                 SELECT max(asked.prefix) FROM unnest(:lows::inet[]) AS asked (prefix)
                                 CROSS JOIN LATERAL (SELECT FROM rib_routes_to(:filter, asked.prefix) LIMIT 1) held)
                             ELSE prefix = ANY (:lows::inet[]) END
            ), wanted AS NOT MATERIALIZED (
                SELECT * FROM in_range
                WHERE (:origin::bigint IS NULL OR origin_asn = :origin) AND (:held::text[] IS NULL OR prefix IN (SELECT unnest(:held)::inet))
                    AND (prefix > :last_prefix::text::inet OR coalesce(origin_asn, :no_origin::bigint) > :last_origin::bigint))
            SELECT coalesce(array_agg(prefix::text), '{}') AS prefixes, coalesce(array_agg(origin_asn), '{}') AS origins,
                coalesce(array_agg(to_micros(first_seen)), '{}') AS first_seen
            FROM ((SELECT * FROM wanted WHERE NOT :by_count ORDER BY prefix, origin_asn LIMIT (SELECT :most::integer))
                  UNION ALL
                  (SELECT pair.*
                   FROM (SELECT prefix FROM in_range GROUP BY prefix HAVING count(origin_asn) > 1 ORDER BY prefix OFFSET 0) several,
                       LATERAL (SELECT * FROM wanted WHERE prefix = several.prefix OFFSET 0) pair
                   WHERE :by_count ORDER BY several.prefix, pair.origin_asn LIMIT (SELECT :most::integer))) pair
            """;

    /** The prefixes that the chosen tables have or have had, if they are few. */
    private static final String HELD = """
            WITH held AS MATERIALIZED (
                SELECT v.destination FROM chosen_tables(:filter) chosen,
                    LATERAL (SELECT * FROM rib_internal_destinations(chosen.id, '-infinity') OFFSET 0) v
                LIMIT :most::integer + 1)
            SELECT CASE WHEN (SELECT count(*) FROM held) <= :most THEN ARRAY(
                SELECT (SELECT prefix::text FROM rib_internal_destination WHERE number = destination) FROM held GROUP BY destination) END
            """;

    private static final String PAIRS = """
            SELECT page.*, page.prefix::text AS prefix_text,
                (SELECT state FROM origin_validity(page.prefix, page.origin_asn, 'infinity')) AS rpki,
                (SELECT json_agg(name ORDER BY id) FROM unnest(page.table_ids) id, rib_table_name(id) name) AS tables
            FROM (
                SELECT pair.*, seen.*, last.last_seen
                FROM (SELECT prefix, origin_asn, from_micros(micros) AS first_seen, place
                      FROM unnest(:prefixes::text[]::inet[], :origins::bigint[], :first_seen::bigint[])
                          WITH ORDINALITY AS asked (prefix, origin_asn, micros, place)) pair
                CROSS JOIN LATERAL (
                    SELECT coalesce(array_agg(DISTINCT origin_asn) FILTER (WHERE origin_asn IS NOT NULL), '{}') AS origins,
                        count(DISTINCT peer_id) FILTER (WHERE ours) AS peer_count,
                        count(DISTINCT table_id) FILTER (WHERE ours) AS table_count,
                        coalesce(bool_and(stale) FILTER (WHERE ours), false) AS stale,
                        (array_agg(DISTINCT table_id) FILTER (WHERE ours))[1 : :most_tables] AS table_ids
                    FROM (SELECT v.table_id, v.stale, a.origin_asn, a.origin_asn IS NOT DISTINCT FROM pair.origin_asn AS ours, v.peer_id
                          FROM rib_routes_to(:filter, pair.prefix) v
                          CROSS JOIN LATERAL (SELECT shown_origin(:filter, origin_asn, as_path) AS origin_asn
                                              FROM rib_attributes WHERE id = v.attributes OFFSET 0) a OFFSET 0) held) seen
                CROSS JOIN LATERAL (
                    SELECT CASE WHEN seen.peer_count > 0 THEN now() WHEN NOT :several THEN (
                        SELECT max(v.ended) FROM rib_route_ends(:filter, pair.prefix) v
                        WHERE (SELECT shown_origin(:filter, origin_asn, as_path) IS NOT DISTINCT FROM pair.origin_asn
                               FROM rib_attributes WHERE id = v.attributes))
                    END AS last_seen OFFSET 0) last
                WHERE last.last_seen IS NOT NULL AND (NOT :several OR cardinality(seen.origins) > 1)
                ORDER BY pair.place LIMIT (SELECT :rows::integer)) page
            ORDER BY page.place
            """;

    /**
     * A unicast prefix with one of its origins, across the chosen tables.
     *
     * @param origins every origin that the prefix has now
     * @param lastSeen when the last route of the pair left its table, or the present while one has not
     * @param tables the first few of those that have such a route now
     */
    public record Found(
            Prefix prefix,
            @Nullable Long origin,
            List<Long> origins,
            @Nullable String rpki,
            boolean stale,
            Instant firstSeen,
            Instant lastSeen,
            long peerCount,
            long tableCount,
            List<NamedTable> tables) {

        private static Found of(Row row) {
            return new Found(
                    Prefix.parse(row.getString("prefix_text")),
                    row.getLong("origin_asn"),
                    List.of(row.getArrayOfLongs("origins")),
                    row.getString("rpki"),
                    row.getBoolean("stale"),
                    Columns.time(row, "first_seen"),
                    Columns.time(row, "last_seen"),
                    row.getLong("peer_count"),
                    row.getLong("table_count"),
                    Columns.objects(row, "tables", NamedTable::of));
        }
    }

    /** The last pair of a page, with {@link #NO_ORIGIN} for none. */
    public record Place(Prefix prefix, long origin) {}

    private final Snapshot snapshot;
    private final Arguments arguments;
    private final int rows;
    private final Effort effort;
    private final List<Found> items = new ArrayList<>();
    private Place reached;
    private int step;
    private int steps;

    private PrefixSearch(Snapshot snapshot, Arguments arguments, Place after, int rows, Effort effort) {
        this.snapshot = snapshot;
        this.arguments = arguments;
        this.rows = rows;
        this.effort = effort;
        reached = after;
        step = effort.firstStep(rows);
    }

    /**
     * @param query of its filters, those on tables, prefixes and the origin count
     * @param several only prefixes that have several origins now
     * @param after null for the first page
     */
    public static Uni<Findings<Found, Place>> find(
            Snapshot snapshot, RouteQuery query, boolean several, @Nullable Place after, int rows, Effort effort) {
        Long origin = query.attributes().origin();
        Arguments arguments = SqlFilter.of(query)
                .unicastOnly()
                .arguments()
                .with("origin", origin)
                .with("several", several)
                .with("by_count", several && origin == null)
                .with("held", null)
                .with("no_origin", NO_ORIGIN)
                .with("most_tables", MOST_TABLES);
        PrefixSearch search = new PrefixSearch(
                snapshot, arguments, requireNonNullElse(after, new Place(PrefixMatch.FIRST, -1)), rows, effort);
        return effort.repeat(search::advance).map(ended -> new Findings<>(search.items, ended ? null : search.reached));
    }

    /** Tells whether the search must go on. If two steps do not fill the page, the tables may have little, and are asked what. */
    private Uni<Boolean> advance() {
        Snapshot own = snapshot.within(Allowance.unlimited());
        Uni<?> narrowed = ++steps == 3
                ? own.one(HELD, arguments.with("most", effort.mostListed()))
                        .invoke(row -> arguments.with("held", row.getArrayOfStrings(0)))
                : Uni.createFrom().voidItem();
        return narrowed.chain(() -> own.one(
                        PROPOSED,
                        arguments
                                .with("last_prefix", reached.prefix().toString())
                                .with("last_origin", reached.origin())
                                .with("most", step)))
                .chain(this::judge);
    }

    private Uni<Boolean> judge(Row proposed) {
        String[] prefixes = proposed.getArrayOfStrings("prefixes");
        Long[] origins = proposed.getArrayOfLongs("origins");
        boolean more = prefixes.length == step;
        if (more) {
            reached = new Place(Prefix.parse(prefixes[step - 1]), requireNonNullElse(origins[step - 1], NO_ORIGIN));
            step = effort.stepAfter(step);
        }
        arguments
                .with("prefixes", prefixes)
                .with("origins", origins)
                .with("first_seen", proposed.getArrayOfLongs("first_seen"))
                .with("rows", rows - items.size());
        return snapshot.list(PAIRS, arguments, Found::of)
                .invoke(items::addAll)
                .map(found -> more && items.size() < rows);
    }
}
