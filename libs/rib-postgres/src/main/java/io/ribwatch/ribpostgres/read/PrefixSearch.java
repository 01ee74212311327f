package io.ribwatch.ribpostgres.read;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a page of the global view. shown_pairs only proposes pairs: routes and history say which are real. */
public final class PrefixSearch {
    /** Sorts where the index puts a null origin: after every AS. */
    public static final long NO_ORIGIN = 1L << 32;

    private static final int MOST_TABLES = 20;

    private static final String PAIRS = """
            SELECT page.*, page.prefix::text AS prefix_text,
                (SELECT state FROM origin_validity(page.prefix, page.origin_asn, 'infinity')) AS rpki,
                (SELECT json_agg(name ORDER BY id) FROM unnest(page.table_ids) id, rib_table_name(id) name) AS tables
            FROM (
                SELECT pair.*, seen.*, last.last_seen
                FROM (SELECT prefix, origin_asn, first_seen FROM shown_pairs(:filter) o
                      WHERE CASE WHEN :wide THEN prefix BETWEEN (:lows::text[])[1]::inet AND (:highs::text[])[1]::inet
                                 WHEN :longest THEN prefix = (
                                     SELECT max(asked.prefix) FROM unnest(:lows::inet[]) AS asked (prefix)
                                     CROSS JOIN LATERAL (SELECT FROM rib_routes_to(:filter, asked.prefix) LIMIT 1) held)
                                 ELSE prefix = ANY (:lows::inet[]) END
                          AND (:origin::bigint IS NULL OR origin_asn = :origin) AND prefix >= :last_prefix::text::inet
                          AND (prefix > :last_prefix::text::inet OR coalesce(origin_asn, :no_origin::bigint) > :last_origin::bigint)
                          AND (NOT :several::boolean OR (SELECT count(origin_asn) > 1 FROM shown_pairs(:filter) WHERE prefix = o.prefix))
                      ORDER BY prefix, origin_asn OFFSET 0) pair
                CROSS JOIN LATERAL (
                    SELECT coalesce(array_agg(DISTINCT origin_asn) FILTER (WHERE origin_asn IS NOT NULL), '{}') AS origins,
                        count(DISTINCT peer_id) FILTER (WHERE ours) AS peer_count,
                        count(DISTINCT table_id) FILTER (WHERE ours) AS table_count,
                        coalesce(bool_and(stale) FILTER (WHERE ours), false) AS stale,
                        (array_agg(DISTINCT table_id) FILTER (WHERE ours))[1 : :most_tables] AS table_ids
                    FROM (SELECT v.table_id, v.stale, a.origin_asn, a.origin_asn IS NOT DISTINCT FROM pair.origin_asn AS ours,
                              (SELECT peer_id FROM rib_table WHERE id = v.table_id) AS peer_id
                          FROM rib_routes_to(:filter, pair.prefix) v
                          CROSS JOIN LATERAL (SELECT shown_origin(:filter, origin_asn, as_path) AS origin_asn
                                              FROM rib_attributes WHERE id = v.attributes OFFSET 0) a OFFSET 0) held) seen
                CROSS JOIN LATERAL (
                    SELECT CASE WHEN seen.peer_count > 0 THEN now() WHEN NOT :several THEN (
                        SELECT max(v.ended) FROM chosen_tables(:filter) chosen
                        CROSS JOIN LATERAL (
                            SELECT attributes, ended FROM rib_route_end WHERE table_id = chosen.id AND prefix = pair.prefix OFFSET 0) v
                        WHERE (SELECT shown_origin(:filter, origin_asn, as_path) IS NOT DISTINCT FROM pair.origin_asn
                               FROM rib_attributes WHERE id = v.attributes))
                    END AS last_seen OFFSET 0) last
                WHERE last.last_seen IS NOT NULL AND (NOT :several OR cardinality(seen.origins) > 1)
                ORDER BY pair.prefix, pair.origin_asn LIMIT (SELECT :rows::integer)) page
            ORDER BY page.prefix, page.origin_asn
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

    private PrefixSearch() {}

    /**
     * @param query of its filters, those on tables, prefixes and the origin count
     * @param several only prefixes that have several origins now
     * @param after null for the first page
     */
    public static Uni<List<Found>> find(
            Snapshot snapshot, RouteQuery query, boolean several, @Nullable Place after, int rows) {
        Place last = requireNonNullElse(after, new Place(PrefixMatch.FIRST, -1));
        Arguments arguments = SqlFilter.of(query)
                .unicastOnly()
                .arguments()
                .with("origin", query.attributes().origin())
                .with("several", several)
                .with("last_prefix", last.prefix().toString())
                .with("last_origin", last.origin())
                .with("no_origin", NO_ORIGIN)
                .with("most_tables", MOST_TABLES)
                .with("rows", rows);
        return snapshot.list(PAIRS, arguments, Found::of);
    }
}
