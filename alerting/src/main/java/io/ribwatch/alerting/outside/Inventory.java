package io.ribwatch.alerting.outside;

import io.ribwatch.events.Micros;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.vertx.sqlclient.Row;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What the database holds of the view from outside.
 *
 * @param originated prefixes outside the watched ones, each with a watched AS that a route gives as its origin
 * @param unwatched routes of prefixes that nothing watches
 * @param expired routes that have been stale for too long
 */
record Inventory(Set<RisPeer> peers, Map<Prefix, Long> originated, List<Route> unwatched, List<Route> expired) {
    private static final long MAX_ROUTES = 20_000;

    private static final String PEERS = """
            SELECT p.distinguisher, host(p.address) FROM peer p JOIN router r ON r.id = p.router_id
            WHERE r.outside AND p.state <> 'retired'
            """;
    private static final String PREFIXES = """
            SELECT text(prefix), min(origin) FILTER (WHERE origin = ANY ($1))
            FROM (SELECT prefix, (SELECT origin_asn FROM rib_attributes WHERE id = v.attributes) AS origin FROM rib_outside_route v) v
            GROUP BY prefix
            """;
    private static final String UNWATCHED = """
            SELECT p.distinguisher, host(p.address), text(v.prefix) FROM rib_outside_route v JOIN peer p ON p.id = v.peer_id
            WHERE v.prefix IN (SELECT unnest($1::text[])::inet) LIMIT $2
            """;
    private static final String EXPIRED = """
            SELECT p.distinguisher, host(p.address), text(v.prefix) FROM rib_outside_route v JOIN peer p ON p.id = v.peer_id
            WHERE v.since < from_micros($1) AND v.unconfirmed_since < from_micros($1) LIMIT $2
            """;

    record Route(RisPeer peer, Prefix prefix) {}

    static Inventory read(Sql sql, WatchedRanges watched, Duration keepStale, long now) {
        Map<Prefix, Long> originated = new HashMap<>();
        List<String> unwatched = new ArrayList<>();
        for (Row row : sql.run(PREFIXES, (Object) watched.asns().toArray(Long[]::new))) {
            Prefix prefix = Prefix.parse(row.getString(0));
            if (watched.covers(prefix)) {
                continue;
            }
            if (row.getLong(1) != null && originated.size() < Scope.MAX_ORIGINATED) {
                originated.put(prefix, row.getLong(1));
            } else {
                unwatched.add(row.getString(0));
            }
        }
        return new Inventory(
                sql.rows(PEERS).map(Inventory::peer).collect(Collectors.toSet()),
                originated,
                unwatched.isEmpty() ? List.of() : routes(sql, UNWATCHED, unwatched.toArray(String[]::new)),
                routes(sql, EXPIRED, now - Micros.of(keepStale)));
    }

    private static List<Route> routes(Sql sql, String query, Object which) {
        return sql.rows(query, which, MAX_ROUTES)
                .map(row -> new Route(peer(row), Prefix.parse(row.getString(2))))
                .toList();
    }

    private static RisPeer peer(Row row) {
        return new RisPeer(row.getString(0), IpAddress.parse(row.getString(1)));
    }

    /** Whether there may be more routes to give up than it lists. */
    boolean isPartial() {
        return unwatched.size() == MAX_ROUTES || expired.size() == MAX_ROUTES;
    }
}
