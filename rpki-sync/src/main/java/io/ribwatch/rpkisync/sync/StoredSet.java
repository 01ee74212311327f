package io.ribwatch.rpkisync.sync;

import io.ribwatch.rpki.Vrp;
import io.ribwatch.rpkisync.data.Payload;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.Prefix;
import io.vertx.sqlclient.Row;
import java.util.List;
import java.util.stream.IntStream;

/** Reads the present VRPs and ASPAs from the database, and writes differences to it. */
final class StoredSet {
    static final int PAGE = 50_000;

    private StoredSet() {}

    static Payload load(Sql sql) {
        Payload.Builder payload = new Payload.Builder();
        sql.transaction(() -> {
            sql.script(
                    "DECLARE present CURSOR FOR SELECT text(prefix), max_length, asn FROM vrp WHERE until = 'infinity'");
            for (int fetched = PAGE; fetched == PAGE; ) {
                fetched = 0;
                for (Row row : sql.run("FETCH " + PAGE + " FROM present")) {
                    payload.add(new Vrp(Prefix.parse(row.getString(0)), row.getInteger(1), row.getLong(2), ""));
                    fetched++;
                }
            }
            return payload;
        });
        for (Row row : sql.run("SELECT customer, providers FROM aspa WHERE until = 'infinity'")) {
            payload.add(row.getLong(0), List.of(row.getArrayOfLongs(1)));
        }
        return payload.build();
    }

    static void write(Sql sql, Difference difference, long time) {
        for (List<Vrp> page : pages(difference.removed(), PAGE)) {
            columns(page, time).write(sql, """
                    UPDATE vrp SET until = from_micros(u.time)
                    FROM unnest($1::bigint[], $2::text[], $3::integer[], $4::bigint[]) u(time, prefix, max_length, asn)
                    WHERE vrp.prefix = u.prefix::inet AND vrp.asn = u.asn AND vrp.max_length = u.max_length AND until = 'infinity'
                    """);
        }
        for (List<Vrp> page : pages(difference.added(), PAGE)) {
            columns(page, time).text(Vrp::trustAnchor).write(sql, """
                    INSERT INTO vrp (since, until, prefix, max_length, asn, trust_anchor)
                    SELECT from_micros(time), 'infinity', prefix::inet, max_length, asn, anchor
                    FROM unnest($1::bigint[], $2::text[], $3::integer[], $4::bigint[], $5::text[]) u(time, prefix, max_length, asn, anchor)
                    """);
        }
        sql.forEach(
                difference.aspas().keySet(),
                "UPDATE aspa SET until = from_micros($1) WHERE customer = $2 AND until = 'infinity'",
                customer -> Sql.values(time, customer));
        sql.forEach(
                difference.aspas().entrySet().stream()
                        .filter(aspa -> !aspa.getValue().isEmpty())
                        .toList(),
                "INSERT INTO aspa (since, until, customer, providers) VALUES (from_micros($1), 'infinity', $2, $3)",
                aspa -> Sql.values(time, aspa.getKey(), aspa.getValue().toArray(Long[]::new)));
    }

    /** History is kept as long as the routes', and counts as long as the hourly rollups. */
    static void prune(Sql sql) {
        sql.script("""
                DELETE FROM vrp WHERE until < (SELECT now() - keep - interval '1 hour' FROM retention WHERE kind = 'history');
                DELETE FROM aspa WHERE until < (SELECT now() - keep - interval '1 hour' FROM retention WHERE kind = 'history');
                DELETE FROM rpki_verdict_change WHERE time < (SELECT now() - keep - interval '1 hour' FROM retention WHERE kind = 'history');
                DELETE FROM rpki_count c USING (
                    SELECT table_id, max(hour) AS hour FROM rpki_count
                    WHERE hour < (SELECT now() - keep - interval '1 hour' FROM retention WHERE kind = 'churn_hour')
                    GROUP BY table_id) carried
                WHERE c.table_id = carried.table_id AND c.hour < carried.hour;
                DELETE FROM rpki_invalid i
                WHERE NOT EXISTS (SELECT FROM rib_pair p WHERE p.prefix = i.prefix AND p.origin_asn IS NOT DISTINCT FROM i.origin_asn)
                """);
    }

    private static Columns<Vrp> columns(List<Vrp> vrps, long time) {
        return new Columns<>(vrps)
                .bigint(vrp -> time)
                .text(vrp -> vrp.prefix().toString())
                .integer(Vrp::maxLength)
                .bigint(Vrp::asn);
    }

    static <T> List<List<T>> pages(List<T> items, int size) {
        return IntStream.range(0, (items.size() + size - 1) / size)
                .mapToObj(page -> items.subList(page * size, Math.min(items.size(), (page + 1) * size)))
                .toList();
    }
}
