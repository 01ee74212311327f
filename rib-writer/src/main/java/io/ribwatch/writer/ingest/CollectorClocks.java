package io.ribwatch.writer.ingest;

import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.RouterIdentity;
import java.time.Duration;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ObjLongConsumer;

/**
 * Compares each collector's clock with the writer's. No record can be from the future, so one that says so is moved back to
 * the present: else its peer's history would go on from there. A record from the past may only have been slow to come, so it
 * stays as it is, and a clock counts as behind only when several heartbeats in a row were that late.
 */
final class CollectorClocks {
    private static final long TOLERANCE = Micros.of(Duration.ofSeconds(10));
    private static final long REPORT_INTERVAL = Micros.of(Duration.ofMinutes(1));
    private static final int LATE_HEARTBEATS = 3;
    private static final int MAX_COLLECTORS = 1000;

    private static final class Seen {
        long lastLateAt;
        int late;
        long reportedAt;
        boolean wrong = true;
    }

    private final InstantSource clock;
    private final ObjLongConsumer<String> report;
    private final Map<String, Seen> collectors = new LinkedHashMap<>();

    /** @param report takes a collector and how many microseconds its clock is ahead; 0 if it is right */
    CollectorClocks(InstantSource clock, ObjLongConsumer<String> report) {
        this.clock = clock;
        this.report = report;
    }

    /** @param notInKafkaAt a time at which Kafka did not have the record yet, or 0 */
    BmpRecord correct(BmpRecord record, long notInKafkaAt) {
        RouterIdentity router = record.getConnection().getRouter();
        String collector = record.hasHeartbeat()
                ? record.getHeartbeat().getCollector()
                : record.getConnection().getCollector();
        if (collector.isEmpty() || router.getImported()) {
            return record;
        }
        long now = Micros.of(clock.instant());
        long ahead = record.getTimeMicros() - now;
        if (ahead > TOLERANCE) {
            note(collector, ahead, now);
            return movedBack(record, ahead);
        }
        if (record.hasHeartbeat() && ahead >= -TOLERANCE) {
            note(collector, 0, now);
        } else if (record.hasHeartbeat()
                && notInKafkaAt - record.getTimeMicros() > TOLERANCE
                && isLateAgain(collector, record.getTimeMicros())) {
            note(collector, record.getTimeMicros() - notInKafkaAt, now);
        }
        return record;
    }

    /** Every partition has a copy of each heartbeat. */
    private synchronized boolean isLateAgain(String collector, long time) {
        Seen seen = seen(collector);
        seen.late += time > seen.lastLateAt ? 1 : 0;
        seen.lastLateAt = Math.max(seen.lastLateAt, time);
        return seen.late >= LATE_HEARTBEATS;
    }

    private synchronized void note(String collector, long ahead, long now) {
        Seen seen = seen(collector);
        seen.late = ahead < 0 ? seen.late : 0;
        boolean wrong = ahead != 0;
        if (wrong != seen.wrong || (wrong && Math.abs(now - seen.reportedAt) >= REPORT_INTERVAL)) {
            report.accept(collector, ahead);
            seen.wrong = wrong;
            seen.reportedAt = now;
        }
    }

    private Seen seen(String collector) {
        if (collectors.size() >= MAX_COLLECTORS && !collectors.containsKey(collector)) {
            collectors.remove(collectors.keySet().iterator().next());
        }
        return collectors.computeIfAbsent(collector, absent -> new Seen());
    }

    private static BmpRecord movedBack(BmpRecord record, long by) {
        BmpRecord.Builder moved = record.toBuilder().setTimeMicros(record.getTimeMicros() - by);
        if (record.hasConnection()) {
            moved.getConnectionBuilder()
                    .setStartedMicros(Math.max(1, record.getConnection().getStartedMicros() - by));
        }
        if (record.hasPeer()) {
            moved.getPeerBuilder()
                    .getEventsBuilderList()
                    .forEach(event -> event.setTimeMicros(event.getTimeMicros() - by));
        } else if (record.hasHeartbeat()) {
            moved.getHeartbeatBuilder()
                    .getConnectionsBuilderList()
                    .forEach(live -> live.setBusyMicros(live.getBusyMicros() - by));
        }
        return moved.build();
    }
}
