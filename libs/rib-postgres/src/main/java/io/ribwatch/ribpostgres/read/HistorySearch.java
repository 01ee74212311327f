package io.ribwatch.ribpostgres.read;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a page of changes: the newest of each table, and of those the newest. A table's changes are looked up prefix by
 * prefix if the match or the {@link Shortlist} names the prefixes, and else read in order of time.
 */
public final class HistorySearch {
    /** Every listed prefix is looked up in every table, because any of them may have the newest change. */
    private static final int MOST_PAIRS = 1000;

    private static final String CHANGES = """
            SELECT page.table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex, name.*,
                page.time, page.cause, page.old_attributes, page.old_detail, page.new_attributes, page.new_detail,
                (SELECT to_json(a) FROM rib_attributes a WHERE a.id = page.old_attributes) AS old_set,
                (SELECT to_json(a) FROM rib_attributes a WHERE a.id = page.new_attributes) AS new_set
            FROM (
                SELECT v.*
                FROM chosen_tables(:filter) chosen
                -- Where the cursor cuts this table's own order. Tables with a lower ID still have rows at the cursor's time.
                CROSS JOIN LATERAL (
                    SELECT :last_time::timestamptz + CASE WHEN chosen.id < :last_table THEN interval '1 microsecond' ELSE '0' END AS time,
                        CASE WHEN chosen.id = :last_table THEN :last_prefix::text::inet ELSE '0.0.0.0/0' END AS prefix,
                        CASE WHEN chosen.id = :last_table THEN decode(:last_key, 'hex') ELSE '' END AS key,
                        NOT :wide::boolean OR :listed::text[] IS NOT NULL
                            AND (SELECT family IN ('ipv4-unicast', 'ipv6-unicast') FROM rib_table WHERE id = chosen.id) AS look_up
                    OFFSET 0) stop
                CROSS JOIN LATERAL (
                    WITH of_table AS NOT MATERIALIZED (
                        SELECT * FROM rib_change v WHERE v.table_id = chosen.id AND key_passes(:filter, v.prefix, v.key))
                    SELECT * FROM (
                        SELECT * FROM (
                            SELECT v.*, CASE WHEN :longest THEN max(masklen(v.prefix)) OVER (PARTITION BY route_rd(v.key)) END AS longest
                            FROM unnest(coalesce(:listed, :lows::text[])::inet[]) AS asked (prefix)
                            -- The period is obscured, or the planner may take it for narrow and read all of it once for each prefix.
                            CROSS JOIN LATERAL (
                                SELECT * FROM of_table
                                WHERE prefix = asked.prefix AND time >= (SELECT :from::timestamptz) AND (time <= :to) IS TRUE OFFSET 0) v) v
                        WHERE stop.look_up AND (NOT :longest OR masklen(prefix) = longest)
                            AND (time, prefix, key) < (stop.time, stop.prefix, stop.key) AND time <= :last_time
                            AND (NOT :by_attributes OR CASE
                                WHEN :sets::uuid[] IS NULL OR old_attributes IN (SELECT unnest(:sets)) OR new_attributes IN (SELECT unnest(:sets))
                                THEN (SELECT * FROM version_passes(:filter, prefix, old_attributes, time))
                                    OR (SELECT * FROM version_passes(:filter, prefix, new_attributes, time)) END)
                        ORDER BY time DESC, prefix DESC, key DESC LIMIT :rows) v
                    WHERE NOT :wide OR :listed IS NOT NULL
                    UNION ALL
                    SELECT * FROM (
                        SELECT *, NULL::integer FROM of_table
                        WHERE NOT stop.look_up AND time BETWEEN :from AND :to
                            AND (:prefix::text IS NULL OR prefix BETWEEN (:lows)[1]::inet AND (:highs::text[])[1]::inet)
                            AND (time, prefix, key) < (stop.time, stop.prefix, stop.key) AND time <= :last_time
                            AND (NOT :by_attributes OR CASE
                                WHEN :sets IS NULL OR old_attributes IN (SELECT unnest(:sets)) OR new_attributes IN (SELECT unnest(:sets))
                                THEN (SELECT * FROM version_passes(:filter, prefix, old_attributes, time))
                                    OR (SELECT * FROM version_passes(:filter, prefix, new_attributes, time)) END)
                        ORDER BY time DESC, prefix DESC, key DESC LIMIT :rows) v
                    WHERE :wide) v
                ORDER BY v.time DESC, v.table_id DESC, v.prefix DESC, v.key DESC LIMIT :rows) page
            CROSS JOIN LATERAL rib_table_name(page.table_id) name
            ORDER BY page.time DESC, page.table_id DESC, page.prefix DESC, page.key DESC
            """;

    /** Sorts before every route. */
    private static final RouteId NO_ROUTE = new RouteId(new TableId(0), PrefixMatch.FIRST, RouteKey.EMPTY);

    /** The last change of a page. */
    public record Place(RouteId route, Instant time) {}

    private HistorySearch() {}

    /**
     * The changes from {@code from} to {@code to}, both included. A filter on attributes needs only one of a change's versions.
     *
     * @param after null for the first page
     */
    public static Uni<List<RouteChange>> find(
            Snapshot snapshot, RouteQuery query, Instant from, Instant to, @Nullable Place after, int rows) {
        Place last = requireNonNullElse(after, new Place(NO_ROUTE, to.plus(1, ChronoUnit.MICROS)));
        Arguments arguments = SqlFilter.of(query)
                .arguments()
                .with("from", from)
                .with("to", to)
                .with("last_time", last.time())
                .with("last_table", last.route().table().value())
                .with("last_prefix", Columns.prefixText(last.route()))
                .with("last_key", last.route().key().hex())
                .with("rows", rows);
        return Shortlist.of(snapshot, query, MOST_PAIRS)
                .chain(listed ->
                        listed.search(snapshot, CHANGES, arguments, row -> RouteChange.of(row, query.confederation())));
    }
}
