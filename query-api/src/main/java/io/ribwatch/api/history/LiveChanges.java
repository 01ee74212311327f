package io.ribwatch.api.history;

import com.google.protobuf.ByteString;
import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.database.Database;
import io.ribwatch.api.verdicts.Verdicts;
import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.RouteChanged;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;

/** Gives changes from the topic the form that they have in the history. */
@Singleton
public final class LiveChanges {
    // The topic lacks the detail of the version before, which only the history has.
    private static final String PAGE = """
        SELECT c.place, c.time, c.table_id, c.prefix, decode(c.key, 'hex') AS key, c.old_attributes, c.new_attributes,
               h.old_detail, c.detail::jsonb AS new_detail, h.cause
        FROM unnest(:times::text[]::timestamptz[], :tables::integer[], :prefixes::text[]::inet[], :keys::text[],
                    :olds::text[]::uuid[], :news::text[]::uuid[], :details::text[])
             WITH ORDINALITY AS c (time, table_id, prefix, key, old_attributes, new_attributes, detail, place)
        LEFT JOIN LATERAL (
          SELECT old_detail, cause FROM route_history h
          WHERE c.old_attributes IS NOT NULL AND h.table_id = c.table_id AND h.prefix = c.prefix
            AND h.key = decode(c.key, 'hex') AND h.time = c.time LIMIT 1) h ON true
        """;

    private final Database database;

    LiveChanges(Database database) {
        this.database = database;
    }

    /** One result for each route change, in the same order. A replica could still lack their attributes. */
    public Uni<List<Change>> describe(List<io.ribwatch.events.v1.Change> changes) {
        List<RouteChanged> routes =
                changes.stream().map(change -> change.getRoute()).toList();
        Arguments arguments = new Arguments()
                .with(
                        "times",
                        changes.stream()
                                .map(change -> Micros.toTime(change.getTimeMicros())
                                        .toInstant()
                                        .toString())
                                .toArray(String[]::new))
                .with("tables", routes.stream().map(RouteChanged::getTableId).toArray(Integer[]::new))
                .with(
                        "prefixes",
                        column(
                                routes,
                                route -> route.getRoute().getPrefix().isEmpty()
                                        ? RouteKey.NO_PREFIX
                                        : route.getRoute().getPrefix()))
                .with(
                        "keys",
                        routes.stream().map(route -> key(route.getRoute())).toArray(String[]::new))
                .with("olds", column(routes, route -> route.getChange().equals("return") ? "" : hex(route.getBefore())))
                .with("news", column(routes, route -> hex(route.getAfter())))
                .with("details", column(routes, route -> route.getRoute().getDetailJson()));
        String sql = Difference.select(PAGE, List.of("time", "cause"), "page.place");
        return database.readPrimary(snapshot -> snapshot.list(sql, arguments, row -> row)
                .chain(rows -> Verdicts.read(
                                snapshot,
                                rows.stream().flatMap(Change::subjects).toList())
                        .map(verdicts -> rows.stream()
                                .map(row -> Change.of(row, verdicts))
                                .toList())));
    }

    /** Empty text becomes NULL. */
    private static String[] column(List<RouteChanged> routes, Function<RouteChanged, String> value) {
        return routes.stream()
                .map(value)
                .map(text -> text.isEmpty() ? null : text)
                .toArray(String[]::new);
    }

    private static String key(io.ribwatch.events.v1.RouteName name) {
        return RouteKey.of(
                        Integer.toUnsignedLong(name.getPathId()),
                        name.hasRd() ? new RouteDistinguisher(name.getRd()) : null,
                        name.getKey().toByteArray())
                .hex();
    }

    private static String hex(ByteString id) {
        return HexFormat.of().formatHex(id.toByteArray());
    }
}
