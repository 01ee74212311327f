package io.ribwatch.ribpostgres.write;

import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.Churn;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import java.util.List;
import java.util.Objects;

/** Writes what a batch adds to the events, the statistics and the rollups. */
final class HistoryRows {
    private HistoryRows() {}

    static void write(Sql sql, Batch batch) {
        writeRedumps(sql, batch.redumps);
        writeEvents(sql, batch);
        writeChurn(sql, batch.churn.buckets());
    }

    /** A row of route_return that names no route marks the time from which all are stale until another row does. */
    private static void writeRedumps(Sql sql, List<Batch.Redump> redumps) {
        new Columns<>(redumps)
                .bigint(Batch.Redump::time)
                .integer(redump -> redump.table().value())
                .write(sql, """
                INSERT INTO route_return (time, since, table_id, shelf, firsts, counts, times)
                SELECT from_micros(time), from_micros(time), table_id, -1, '{}', '{}', '{}'
                FROM unnest($1::bigint[], $2::integer[]) u(time, table_id)
                """);
    }

    private static void writeEvents(Sql sql, Batch batch) {
        sql.forEach(
                batch.tableEvents,
                """
                INSERT INTO table_event (time, table_id, state, generation, visible_from, returning_since)
                VALUES (from_micros($1), $2, $3, $4, $5, from_micros($6))
                ON CONFLICT (table_id, time) DO UPDATE SET state = $3, generation = $4, visible_from = $5, returning_since = from_micros($6)
                """,
                event -> Sql.values(
                        event.time(),
                        event.table().value(),
                        event.status().state().toString(),
                        event.status().generation(),
                        event.status().visibleFrom(),
                        event.status().returningSince()));
        sql.forEach(
                batch.peerEvents,
                """
                INSERT INTO peer_event (time, peer_id, state, previous_state, reason, router_time, detail)
                VALUES (from_micros($1), $2, $3, $4, nullif($5, ''), from_micros($6), $7::text::jsonb)
                """,
                event -> Sql.values(
                        event.time(),
                        event.peer().value(),
                        event.state().toString(),
                        Objects.toString(event.previous(), null),
                        event.cause().reason(),
                        event.cause().routerTime(),
                        Objects.toString(event.cause().detail(), null)));
        sql.forEach(
                batch.routerEvents,
                """
                INSERT INTO router_event (time, router_id, state, previous_state, reason, collector)
                VALUES (from_micros($1), $2, $3, $4, $5, $6)
                """,
                event -> Sql.values(
                        event.time(),
                        event.router().value(),
                        event.state().toString(),
                        Objects.toString(event.previous(), null),
                        event.reason(),
                        event.connection().getCollector()));
        sql.forEach(
                batch.statistics,
                """
                INSERT INTO peer_statistics (time, peer_id, view, counters) VALUES (from_micros($1), $2, $3, $4::text::jsonb)
                """,
                report -> Sql.values(
                        report.time(),
                        report.peer().value(),
                        report.view(),
                        report.counters().toString()));
    }

    private static void writeChurn(Sql sql, List<Churn.Bucket> buckets) {
        new Columns<>(buckets)
                .bigint(bucket -> bucket.minute)
                .integer(bucket -> bucket.table.value())
                .bigint(bucket -> bucket.announcements)
                .bigint(bucket -> bucket.withdrawals)
                .bigint(bucket -> bucket.routes)
                .write(
                        sql,
                        """
                        WITH minutes AS (
                            SELECT from_micros(minute) AS time, table_id, announcements, withdrawals, routes
                            FROM unnest($1::bigint[], $2::integer[], $3::bigint[], $4::bigint[], $5::bigint[])
                                u(minute, table_id, announcements, withdrawals, routes)
                        ), stored AS (
                            SELECT * FROM minutes WHERE time < (SELECT at FROM churn_handover)
                        ), hours AS (
                        """ + addTo("churn_hour_stored", "hour", "stored") + "), days AS ("
                                + addTo("churn_day_stored", "day", "stored") + ") "
                                + addTo("churn_minute", "minute", "minutes"));
    }

    private static String addTo(String rollup, String unit, String source) {
        return """
                INSERT INTO %s AS c (time, table_id, announcements, withdrawals, routes)
                SELECT date_trunc('%s', time, 'UTC'), table_id, sum(announcements), sum(withdrawals),
                    (array_agg(routes ORDER BY time DESC))[1]
                FROM %s GROUP BY 1, 2
                ON CONFLICT (table_id, time) DO UPDATE SET announcements = c.announcements + excluded.announcements,
                    withdrawals = c.withdrawals + excluded.withdrawals, routes = excluded.routes
                """.formatted(rollup, unit, source);
    }
}
