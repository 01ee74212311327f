package io.ribwatch.alerting.rules;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.events.Micros;
import io.ribwatch.service.Cluster;
import io.ribwatch.settings.Durations;
import io.ribwatch.store.Sql;
import io.vertx.core.json.JsonObject;
import io.vertx.sqlclient.Row;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;

/** The rule about Ribwatch's own health. */
public final class PipelineRules {
    public static final String WRITER_LAG = "writer-lag";
    public static final String DATABASE = "database";

    private final Cluster cluster;
    private final Supplier<Optional<Condition>> outsideSilence;
    private CompletableFuture<Map<Integer, Long>> ends = CompletableFuture.completedFuture(Map.of());

    private final WriterLag lag = new WriterLag(System::nanoTime);

    public PipelineRules(Cluster cluster, Supplier<Optional<Condition>> outsideSilence) {
        this.outsideSilence = outsideSilence;
        this.cluster = cluster;
    }

    public static Condition about(String cause, String summary) {
        return Condition.of(Rule.PIPELINE, cause, Map.of("cause", cause), summary, new JsonObject());
    }

    public List<Condition> find(Sql sql, RuleSettings settings) {
        long now = Micros.now();
        List<Condition> found = new ArrayList<>();
        outsideSilence.get().ifPresent(found::add);
        Duration maxLag = settings.period("writer_lag");
        measureLag(sql, maxLag);
        // An alert lasts until a whole measurement has been short enough, also through a restart.
        boolean proven = lag.exceeds(maxLag);
        if (proven || !lag.keepsUp()) {
            found.add(about(
                            WRITER_LAG,
                            "Routes are out of date: "
                                    + cluster.problem()
                                            .orElse("rib-writer is more than " + Durations.format(maxLag)
                                                    + " behind Kafka"))
                    .doubtfulIf(!proven));
        }
        for (Row row : sql.run("""
                SELECT coalesce(to_char(fresh_at AT TIME ZONE 'UTC', 'YYYY-MM-DD HH24:MI "UTC"'), 'never') FROM rpki_state
                WHERE sources <> '[]' AND (expires_at < now()
                    OR coalesce(fresh_at, (SELECT min(installed_on) FROM flyway_schema_history)) < from_micros($1))
                """, now - Micros.of(settings.period("rpki_age")))) {
            found.add(about("rpki-old", "The RPKI data is old. It was last fresh: " + row.getString(0)));
        }
        for (Row row : sql.run("SELECT " + Subjects.ROUTER + """
                , count(*) AS tables FROM rib_table t JOIN peer p ON p.id = t.peer_id JOIN router r ON r.id = p.router_id
                WHERE t.state = 'stale' AND NOT r.imported AND NOT r.outside
                    AND t.since < from_micros($1) AND (r.state <> 'up' OR r.since < from_micros($1)) GROUP BY r.id
                """, now - Micros.of(settings.period("stale_table")))) {
            Map<String, String> labels = Subjects.router(row);
            labels.put("cause", "table-stale");
            String summary = "Router " + row.getString("router") + " has had " + row.getLong("tables")
                    + " stale tables for over " + Durations.format(settings.period("stale_table"));
            found.add(Condition.of(
                            Rule.PIPELINE,
                            "stale " + row.getInteger("router_id"),
                            labels,
                            summary,
                            new JsonObject().put("tables", row.getLong("tables")))
                    .ofRouter(row.getInteger("router_id")));
        }
        sql.run("SELECT " + Subjects.ROUTER + " FROM router r JOIN router_dumps_stopped s ON s.router_id = r.id")
                .forEach(row -> found.add(dumpsStopped(row)));
        return found;
    }

    private static Condition dumpsStopped(Row router) {
        Map<String, String> labels = Subjects.router(router);
        labels.put("cause", "dumps-stopped");
        return Condition.of(
                Rule.PIPELINE,
                "dumps " + router.getInteger("router_id"),
                labels,
                "Router " + router.getString("router")
                        + " is no longer made to dump again, because that did not help. It has stale tables or no standby until its BMP session is reset",
                new JsonObject());
    }

    /** Kafka is asked in one round, and its answer is used in a later one, so no round waits for it. */
    private void measureLag(Sql sql, Duration maxLag) {
        if (!ends.isDone()) {
            return;
        }
        Map<Integer, Long> told = ends.exceptionally(failure -> Map.of()).join();
        if (!told.isEmpty()) {
            Map<Integer, Long> applied = new HashMap<>();
            // An offset in an earlier Kafka says nothing about this one.
            sql.run(
                            "SELECT partition, next_offset FROM writer_partition WHERE topic_id = $1",
                            cluster.bmpTopic().id())
                    .forEach(row -> applied.put(row.getInteger(0), row.getLong(1)));
            lag.compare(told, applied, maxLag);
        }
        ends = cluster.problem().isPresent()
                ? CompletableFuture.completedFuture(Map.of())
                : cluster.offsets(
                        IntStream.range(0, cluster.bmpTopic().partitions())
                                .boxed()
                                .toList(),
                        OffsetSpec.latest());
    }
}
