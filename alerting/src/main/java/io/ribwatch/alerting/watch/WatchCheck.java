package io.ribwatch.alerting.watch;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.Watch;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.rpki.Peers;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Judges watched prefixes by the routes that the database has for them now. Stale routes count, so a reconnect changes nothing. */
public final class WatchCheck {
    /** Prefixes to a statement. */
    public static final int STEP = 200;

    private static final int MAX_PREFIXES = 500_000;

    private WatchCheck() {}

    /** Every condition of {@link WatchRules} that holds for exactly these prefixes. */
    public static List<Condition> check(Sql sql, Collection<Prefix> prefixes, Watchlist list, AlertFile file) {
        List<Sighting> sightings = routes(sql, prefixes);
        Peers peers = Sessions.read(sql, sightings);
        RpkiFacts rpki = RpkiFacts.read(sql, sightings);
        List<Condition> found = new ArrayList<>(WatchRules.judge(sightings, list, peers, rpki));
        Map<Prefix, List<Sighting>> byPrefix = sightings.stream().collect(Collectors.groupingBy(Sighting::prefix));
        List<Watchlist.Established> established = new ArrayList<>();
        for (Prefix prefix : prefixes) {
            WatchRules.lost(
                            prefix,
                            byPrefix.getOrDefault(prefix, List.of()),
                            list,
                            peers,
                            rpki,
                            file.of(Rule.PREFIX_LOST).number("min_peers"),
                            established::add)
                    .ifPresent(found::add);
        }
        established.forEach(list::establish);
        new Columns<>(established)
                .text(Watchlist.Established::watch)
                .text(known -> known.prefix().toString())
                .write(sql, """
                INSERT INTO watched_prefix AS w SELECT watch, prefix::inet, now() FROM unnest($1::text[], $2::text[]) u(watch, prefix)
                WHERE NOT EXISTS (SELECT FROM watched_prefix k WHERE k.watch = u.watch AND k.prefix = u.prefix::inet
                    AND k.seen_at > now() - interval '1 hour' OFFSET 0)
                ORDER BY 1, 2 ON CONFLICT (watch, prefix) DO UPDATE SET seen_at = now()
                """);
        return found;
    }

    /** Every prefix that a watch may be about. A learned one is forgotten after a week unseen. */
    public static List<Prefix> candidates(Sql sql, Watchlist list, AlertFile file) {
        sql.run(
                "DELETE FROM watched_prefix WHERE watch NOT IN (SELECT unnest($1::text[])) OR watch LIKE 'AS%' AND seen_at < now() - interval '7 days'",
                (Object) file.watch().stream().map(Watch::subject).toArray(String[]::new));
        Set<Prefix> prefixes =
                list.entries().stream().map(Watchlist.Entry::prefix).collect(Collectors.toCollection(TreeSet::new));
        sql.run(
                        """
                SELECT text(p.prefix) FROM unnest($1::text[]::inet[]) u(prefix), LATERAL (
                    SELECT prefix FROM rib_pair WHERE prefix > u.prefix AND prefix <= set_masklen(broadcast(u.prefix), -1) OFFSET 0) p
                UNION ALL SELECT text(prefix) FROM rib_pair WHERE origin_asn = ANY ($2) AND cardinality($2) > 0
                LIMIT $3
                """,
                        prefixes.stream().map(Prefix::toString).toArray(String[]::new),
                        list.asns().toArray(Long[]::new),
                        (long) MAX_PREFIXES)
                .forEach(row -> prefixes.add(Prefix.parse(row.getString(0))));
        return List.copyOf(prefixes);
    }

    private static List<Sighting> routes(Sql sql, Collection<Prefix> prefixes) {
        return sql.rows("""
                SELECT u.prefix, v.origin_asn, v.as_path, r.name, p.id, host(p.address), t.view, to_micros(v.since)
                FROM rib_table t JOIN peer p ON p.id = t.peer_id JOIN router r ON r.id = p.router_id, unnest($1::text[]) u(prefix),
                    LATERAL (SELECT a.origin_asn, a.as_path, v.since FROM rib_route v,
                            LATERAL (SELECT origin_asn, as_path FROM rib_attributes WHERE id = v.attributes OFFSET 0) a
                        WHERE v.table_id = t.id AND v.prefix = u.prefix::inet OFFSET 0) v
                WHERE t.routes > 0 AND NOT r.imported AND t.view IN ('in-pre', 'in-post', 'loc-rib') AND t.family = 'ipv' || family(u.prefix::inet) || '-unicast'
                """, (Object) prefixes.stream().map(Prefix::toString).toArray(String[]::new))
                .map(row -> new Sighting(
                        Prefix.parse(row.getString(0)),
                        row.getLong(1),
                        AsPath.parse(row.getString(2)),
                        row.getString(3),
                        row.getInteger(4),
                        row.getString(5),
                        View.parse(row.getString(6)),
                        row.getLong(7)))
                .toList();
    }
}
