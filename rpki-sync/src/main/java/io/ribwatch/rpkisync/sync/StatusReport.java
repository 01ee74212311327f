package io.ribwatch.rpkisync.sync;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.ribwatch.events.Micros;
import io.ribwatch.rpkisync.sources.Delivery;
import io.ribwatch.rpkisync.sources.Feed;
import io.ribwatch.store.Sql;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Tells readers and Prometheus how the sources and the set are doing. */
@Singleton
final class StatusReport {
    private static final Logger LOG = Logger.getLogger(StatusReport.class);
    private static final Duration HEARTBEAT = Duration.ofSeconds(5);

    private record Figures(long vrps, long aspas, long freshAt, long expiresAt, long failing, boolean refused) {}

    private volatile Figures figures = new Figures(0, 0, 0, 0, 0, false);
    private List<Object> written = List.of();
    private Instant writtenAt = Instant.EPOCH;
    private String lastRefused = "";

    StatusReport(MeterRegistry registry) {
        Gauge.builder("ribwatch.rpki.vrps", () -> figures.vrps).register(registry);
        Gauge.builder("ribwatch.rpki.aspas", () -> figures.aspas).register(registry);
        Gauge.builder(
                        "ribwatch.rpki.age.seconds",
                        () -> figures.freshAt == 0 ? Double.NaN : (Micros.now() - figures.freshAt) / 1e6)
                .register(registry);
        Gauge.builder("ribwatch.rpki.expired", () -> figures.expiresAt != 0 && figures.expiresAt < Micros.now() ? 1 : 0)
                .register(registry);
        Gauge.builder("ribwatch.rpki.sources.failing", () -> figures.failing).register(registry);
        Gauge.builder("ribwatch.rpki.refused", () -> figures.refused ? 1 : 0).register(registry);
    }

    void write(
            Sql sql,
            List<Feed.Reading> readings,
            Chooser.Choice choice,
            @Nullable Delivery applied,
            Optional<String> slurmProblem) {
        JsonArray sources = new JsonArray();
        List<String> problems = new ArrayList<>();
        for (int i = 0; i < readings.size(); i++) {
            Feed.Reading reading = readings.get(i);
            sources.add(new JsonObject()
                    .put("source", reading.source())
                    .put("state", choice.states().get(i))
                    .put("problem", reading.problem()));
            if (reading.problem() != null) {
                problems.add("The RPKI source " + reading.source() + " cannot be used: " + reading.problem()
                        + ". Any set already in use stays.");
            }
        }
        long failing = problems.size();
        Chooser.Refusal refusal = choice.refusal();
        String refusedId = refusal == null ? "" : refusal.counts().id();
        if (refusal != null) {
            String problem =
                    "The set from the RPKI source " + refusal.counts().source() + " is refused: " + refusal.reason()
                            + ". Any set already in use stays. If the new one is right, POST /api/v1/rpki/accept.";
            problems.add(problem);
            if (!refusedId.equals(lastRefused)) {
                LOG.warn(problem);
            }
        }
        lastRefused = refusedId;
        slurmProblem.ifPresent(problems::add);
        long freshAt = applied == null ? 0 : Micros.of(applied.freshAt());
        List<Object> report = List.of(sources, problems, refusedId, freshAt);
        if (report.equals(written) && Instant.now().isBefore(writtenAt.plus(HEARTBEAT))) {
            return;
        }
        Row row = sql.one(
                """
                UPDATE rpki_state SET alive_at = now(), sources = $1, problems = $2, refused_id = nullif($3, ''), refused_reason = $4,
                    fresh_at = coalesce(from_micros($5), fresh_at), expires_at = coalesce(from_micros($6), expires_at)
                RETURNING vrps, aspas, to_micros(fresh_at), to_micros(expires_at)
                """,
                sources,
                problems.toArray(String[]::new),
                refusedId,
                refusal == null ? null : refusal.reason(),
                freshAt,
                applied == null ? 0 : Micros.of(applied.expiresAt()));
        figures = new Figures(row.getLong(0), row.getLong(1), row.getLong(2), row.getLong(3), failing, refusal != null);
        written = report;
        writtenAt = Instant.now();
    }
}
