package io.ribwatch.alerting.engine;

import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.alerting.alerts.AlertRows;
import io.ribwatch.alerting.alerts.Enricher;
import io.ribwatch.alerting.alerts.Intake;
import io.ribwatch.alerting.rib.ChangeReader;
import io.ribwatch.alerting.rib.CurrentNetwork;
import io.ribwatch.alerting.rib.SqlRib;
import io.ribwatch.alerting.watch.SqlMemory;
import io.ribwatch.events.Micros;
import io.ribwatch.service.Cluster;
import io.ribwatch.store.Sql;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Connects the rules about routes to the database and to Kafka. */
final class Watcher implements AutoCloseable {
    private final RouteRules rules;
    private final Cluster cluster;
    private final JsonObject offsets;
    private @Nullable ChangeReader reader;

    /** Since when changes have mattered, or last did not. */
    private long since;

    Watcher(
            Sql sql,
            CurrentFile.Loaded loaded,
            AlertBook book,
            CurrentNetwork network,
            Cluster cluster,
            JsonObject offsets) {
        this.cluster = cluster;
        this.offsets = offsets;
        since = loaded.since();
        Intake intake = new Intake(
                book,
                loaded.file(),
                found -> Enricher.addTo(sql, found),
                found -> AlertRows.withoutRepeats(sql, found));
        rules = new RouteRules(loaded.file(), new SqlRib(sql, network), new SqlMemory(sql), intake, Micros::now);
    }

    RouteRules rules() {
        return rules;
    }

    JsonObject offsets() {
        return offsets;
    }

    /** Waits for changes for at most {@code wait}. Tells whether they raised anything. */
    boolean listen(Duration wait) throws InterruptedException {
        if (!rules.needChanges()) {
            close();
            offsets.clear();
            since = Micros.now();
            Thread.sleep(wait.toMillis());
            return false;
        }
        if (reader == null) {
            reader = new ChangeReader(cluster, offsets, since);
        }
        return rules.take(reader.poll(wait, rules::skip));
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
            reader = null;
        }
    }
}
