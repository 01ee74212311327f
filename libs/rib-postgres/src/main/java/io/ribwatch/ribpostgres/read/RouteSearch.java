package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.query.AttributeFilter;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.wire.attribute.Confederation;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds a page of routes, now or at a past moment, by a {@link RouteScan}. */
public final class RouteSearch {
    // The longest prefix is chosen first: a filter on attributes must not make a shorter one look like the match.
    private static final String JUDGE = """
            SELECT page.table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex, page.name,
                page.since, page.stale, page.detail, (%1$s WHERE a.id = page.attributes) AS set
            FROM (
                SELECT asked.table_id, asked.turn, t.name, found.*
                FROM unnest(:tables::integer[], :firsts::integer[], :lasts::integer[]) WITH ORDINALITY AS asked (table_id, first, last, turn)
                CROSS JOIN LATERAL (
                    SELECT snapshot, (SELECT to_json(name)::text FROM rib_table_name(asked.table_id) name) AS name
                    FROM rib_table_at(asked.table_id, :at::timestamptz) OFFSET 0) t
                CROSS JOIN LATERAL (
                    SELECT * FROM (
                        SELECT held.*, d.*, CASE WHEN :longest THEN max(masklen(prefix)) OVER (PARTITION BY route_rd(key)) END AS longest
                        FROM (SELECT c.*, v.*
                              FROM unnest((:destinations::integer[])[asked.first : asked.last]) WITH ORDINALITY AS c (destination, place),
                                  LATERAL (SELECT * FROM rib_internal_route(t.snapshot, :at, c.destination, :destinations) OFFSET 0) v
                              WHERE (:longest OR NOT :by_sets OR (SELECT * FROM set_passes(:filter, :groups::bigint[], v.attributes)))
                                  AND (:link_state_type::text IS NULL OR v.detail -> 'nlri' ->> 'type' = :link_state_type)
                              ORDER BY c.place OFFSET 0) held,
                            LATERAL (SELECT prefix, key FROM rib_internal_destination WHERE number = held.destination OFFSET 0) d
                        ORDER BY held.place OFFSET 0) v
                    WHERE (NOT :longest OR masklen(prefix) = longest
                            AND (asked.table_id, prefix, key) > (:last_table::integer, :last_prefix::text::inet, decode(:last_key, 'hex')))
                        AND (NOT (:by_rpki OR :longest AND :by_sets)
                            OR (SELECT * FROM version_passes(:filter, prefix, attributes, coalesce(:at, 'infinity'))))
                    ORDER BY place LIMIT (SELECT :rows::integer)) found
                ORDER BY asked.turn, found.place LIMIT (SELECT :rows::integer)) page
            ORDER BY page.turn, page.place
            """.formatted(SetColumns.SELECT);

    // The present, with no filter on attributes: what an export asks for. Its rows go out as they are found.
    private static final String DIRECT = """
            SELECT :table::integer AS table_id, v.prefix::text AS prefix_text, encode(v.key, 'hex') AS key_hex,
                CASE WHEN row_number() OVER () = 1 THEN (SELECT to_json(name)::text FROM rib_table_name(:table::integer) name) END AS name,
                v.since, v.stale, v.detail, (%s WHERE a.id = v.attributes) AS set
            FROM (SELECT snapshot FROM rib_table_at(:table::integer, NULL) LIMIT 1) t, LATERAL (
                SELECT d.prefix, d.key, v.*
                FROM (%s) d, LATERAL (SELECT * FROM rib_internal_route(t.snapshot, NULL, d.number, NULL) OFFSET 0) v
                WHERE key_passes(:filter, d.prefix, d.key) ORDER BY d.prefix, d.key LIMIT (SELECT :rows::integer)) v
            """.formatted(SetColumns.SELECT, Candidates.STRETCH);

    // A filter on attributes is tried once for each version of a block, and not for each route.
    private static final String GATHER = """
            SELECT v.destination FROM rib_table_at(asked.id, :at::timestamptz) t, LATERAL (
                SELECT destination FROM rib_internal_stored(asked.id)
                WHERE NOT :by_sets AND rib_is_visible(generation, (t.snapshot).visible_from) AND (:at IS NULL OR since <= :at)
                UNION ALL
                SELECT number FROM (
                    SELECT generate_series(block << 6, block << 6 | 63) AS number, slots, place
                    FROM (SELECT block, slots, unnest(attributes) AS id, generate_series(1, cardinality(attributes)) AS place
                          FROM rib_internal_block WHERE table_id = asked.id) version
                    WHERE (SELECT * FROM set_passes(:filter, :groups::bigint[], version.id))) slot
                WHERE :by_sets AND rib_internal_place(slots, number) = place
                UNION ALL
                SELECT destination FROM rib_internal_change
                WHERE table_id = asked.id AND time > :at AND old_since <= :at
                    AND (NOT :by_sets OR (SELECT * FROM set_passes(:filter, :groups, old_attributes)))
                OFFSET 0) v
            WHERE t.state <> 'down'
            """;

    public record Found(NamedTable table, HeldRoute route) {}

    private RouteSearch() {}

    /**
     * @param linkStateType the type that a BGP-LS route's NLRI must have, or null for any route
     * @param after the last route of the page before, or null
     */
    public static Uni<Findings<Found, RouteId>> find(
            Snapshot snapshot,
            RouteQuery query,
            @Nullable String linkStateType,
            @Nullable RouteId after,
            int rows,
            Effort effort) {
        SqlFilter filter = SqlFilter.of(query);
        Arguments arguments = (query.at() == null ? filter.withoutRetired() : filter)
                .arguments()
                .with("link_state_type", linkStateType);
        Function<Row, NamedTable> names = NamedTable.reader();
        return scan(
                snapshot,
                query,
                arguments,
                linkStateType == null,
                after,
                rows,
                effort,
                row -> new Found(names.apply(row), HeldRoute.of(row, query.confederation())));
    }

    /**
     * A page of all that one table holds at a moment, where null is now.
     *
     * @param reader gets each route as it arrives, while the database looks for the next
     */
    public static <T> Uni<List<T>> ofTable(
            Snapshot snapshot,
            TableId table,
            @Nullable Instant at,
            @Nullable RouteId after,
            int rows,
            Function<HeldRoute, T> reader) {
        RouteQuery query = new RouteQuery(TableFilter.ALL, PrefixMatch.ALL, List.of(), AttributeFilter.ALL, at);
        Arguments arguments = SqlFilter.of(query)
                .arguments()
                .with("only_table", table.value())
                .with("link_state_type", null);
        return scan(
                        snapshot,
                        query,
                        arguments,
                        true,
                        after,
                        rows,
                        Effort.UNLIMITED,
                        row -> reader.apply(HeldRoute.of(row, Confederation.NONE)))
                .map(Findings::items);
    }

    private static <T> Uni<Findings<T, RouteId>> scan(
            Snapshot snapshot,
            RouteQuery query,
            Arguments arguments,
            boolean anyType,
            @Nullable RouteId after,
            int rows,
            Effort effort,
            Function<Row, T> reader) {
        boolean plain = anyType && query.at() == null && query.attributes().equals(AttributeFilter.ALL);
        RouteScan.Search<T> search =
                new RouteScan.Search<>(RouteScan.Kind.ROUTES, JUDGE, GATHER, plain ? DIRECT : null, query.at(), reader);
        return RouteScan.run(snapshot, search, query, arguments.with("at", query.at()), after, rows, effort);
    }

    /** For a search that judges the present routes by a statement of its own. */
    static <T> RouteScan.Search<T> ofPresentRoutes(String judge, Function<Row, T> reader) {
        return new RouteScan.Search<>(RouteScan.Kind.ROUTES, judge, GATHER, null, null, reader);
    }
}
