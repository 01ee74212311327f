package io.ribwatch.alerting.engine;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.alerting.alerts.AlertRows;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Enricher;
import io.ribwatch.alerting.watch.ChangeReader;
import io.ribwatch.alerting.watch.WatchCheck;
import io.ribwatch.alerting.watch.WatchRules;
import io.ribwatch.events.Micros;
import io.ribwatch.service.Cluster;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Feeds the alert book from the watched routes: at once from Kafka, and soon after from the database. */
final class Watcher implements AutoCloseable {
    private static final long RECHECK_INTERVAL = Micros.of(Duration.ofMillis(250));
    private static final long ALERTS_INTERVAL = Micros.of(Duration.ofSeconds(2));

    /** The slow rules find what does not fit. */
    private static final int MAX_WAITING = 100_000;

    private final Sql sql;
    private final AlertFile file;
    private final SlowRules slowRules;
    private final @Nullable ChangeReader reader;
    private final Set<Prefix> waiting = new LinkedHashSet<>();
    private long recheckedAt;
    private long alertsQueuedAt;

    Watcher(Sql sql, CurrentFile.Loaded loaded, SlowRules slowRules, Cluster cluster, JsonObject offsets) {
        this.sql = sql;
        this.slowRules = slowRules;
        file = loaded.file();
        reader = file.watch().isEmpty() ? null : new ChangeReader(cluster, offsets, loaded.since());
    }

    JsonObject offsets() {
        return reader == null ? new JsonObject() : reader.offsets();
    }

    /** Waits for changes for at most {@code wait}. Tells whether they raised anything. */
    boolean listen(AlertBook book, Duration wait) throws InterruptedException {
        if (reader == null) {
            Thread.sleep(wait.toMillis());
            return false;
        }
        ChangeReader.News news = reader.poll(sql, slowRules.watchlist(), wait);
        Map<Boolean, List<Condition>> known =
                news.conditions().stream().collect(Collectors.partitioningBy(book::isActive));
        long now = Micros.now();
        known.getOrDefault(true, List.of()).forEach(book::see);
        List<Condition> fresh = AlertRows.withoutRepeats(sql, known.getOrDefault(false, List.of()));
        Enricher.addTo(sql, fresh).forEach(condition -> book.raise(condition, file, now));
        news.touched().stream().limit(Math.max(0, MAX_WAITING - waiting.size())).forEach(waiting::add);
        if (news.tableWentDown()) {
            slowRules.hurryWatches();
        }
        return !fresh.isEmpty();
    }

    /** Judges some prefixes anew. Only this ends an alert, so what a late or repeated event says cannot. */
    void recheck(AlertBook book, long now) {
        if (now - recheckedAt < RECHECK_INTERVAL) {
            return;
        }
        recheckedAt = now;
        slowRules.suspects.removeIf(
                prefix -> waiting.size() < MAX_WAITING && (waiting.add(prefix) || waiting.contains(prefix)));
        if (now - alertsQueuedAt >= ALERTS_INTERVAL) {
            alertsQueuedAt = now;
            book.all().stream()
                    .filter(alert -> alert.endsAt == 0 && WatchRules.RULES.contains(alert.rule))
                    .forEach(alert -> waiting.add(Prefix.parse(alert.label("prefix"))));
        }
        List<Prefix> prefixes = waiting.stream().limit(WatchCheck.STEP).toList();
        if (!prefixes.isEmpty()) {
            prefixes.forEach(waiting::remove);
            Set<String> scope = prefixes.stream().map(Prefix::toString).collect(Collectors.toSet());
            book.reconcile(
                    alert -> WatchRules.RULES.contains(alert.rule) && scope.contains(alert.label("prefix")),
                    Enricher.addTo(sql, WatchCheck.check(sql, prefixes, slowRules.watchlist(), file)),
                    file,
                    now);
        }
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
        }
    }
}
