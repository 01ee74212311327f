package io.ribwatch.ribpostgres.read;

import com.google.protobuf.ByteString;
import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.RouteChanged;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableId;
import io.ribwatch.wire.attribute.Confederation;
import io.smallrye.mutiny.Uni;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;

/** Gives changes from the topic the form that they have in the history. */
public final class TopicChanges {
    // The topic lacks the detail of the version before, which only the history has.
    private static final String CHANGES = """
            SELECT c.table_id, c.prefix::text AS prefix_text, c.key AS key_hex, name.*,
                c.time, h.cause, c.old_attributes, h.old_detail, c.new_attributes, c.detail::jsonb AS new_detail,
                (%1$s WHERE a.digest = c.old_attributes) AS old_set,
                (%1$s WHERE a.digest = c.new_attributes) AS new_set
            FROM unnest(:times::text[]::timestamptz[], :tables::integer[], :prefixes::text[]::inet[], :keys::text[],
                    :olds::text[]::uuid[], :news::text[]::uuid[], :details::text[])
                WITH ORDINALITY AS c (time, table_id, prefix, key, old_attributes, new_attributes, detail, place)
            LEFT JOIN LATERAL (
                SELECT old_detail, cause FROM rib_internal_change h
                WHERE c.old_attributes IS NOT NULL AND h.table_id = c.table_id AND h.time = c.time
                    AND h.destination = (SELECT number FROM rib_internal_destination WHERE prefix = c.prefix AND key = decode(c.key, 'hex'))
                LIMIT 1) h ON true
            CROSS JOIN LATERAL rib_table_name(c.table_id) name
            ORDER BY c.place
            """.formatted(SetColumns.SELECT);

    private TopicChanges() {}

    /** One result for each route change, in the same order. */
    public static Uni<List<RouteChange>> describe(Snapshot snapshot, List<Change> changes, Confederation ours) {
        List<RouteChanged> routes = changes.stream().map(Change::getRoute).toList();
        Arguments arguments = new Arguments()
                .with(
                        "times",
                        changes.stream()
                                .map(change -> Micros.toTime(change.getTimeMicros())
                                        .toInstant()
                                        .toString())
                                .toArray(String[]::new))
                .with("tables", routes.stream().map(RouteChanged::getTableId).toArray(Integer[]::new))
                .with("prefixes", column(routes, route -> Columns.prefixText(id(route))))
                .with(
                        "keys",
                        routes.stream().map(route -> id(route).key().hex()).toArray(String[]::new))
                .with("olds", column(routes, route -> route.getChange().equals("return") ? "" : hex(route.getBefore())))
                .with("news", column(routes, route -> hex(route.getAfter())))
                .with("details", column(routes, route -> route.getRoute().getDetailJson()));
        return snapshot.list(CHANGES, arguments, row -> RouteChange.of(row, ours));
    }

    /** Empty text becomes NULL. */
    private static String[] column(List<RouteChanged> routes, Function<RouteChanged, String> value) {
        return routes.stream()
                .map(value)
                .map(text -> text.isEmpty() ? null : text)
                .toArray(String[]::new);
    }

    private static RouteId id(RouteChanged route) {
        return RouteId.of(new TableId(route.getTableId()), route.getRoute());
    }

    private static String hex(ByteString id) {
        return HexFormat.of().formatHex(id.toByteArray());
    }
}
