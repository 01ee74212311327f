package io.ribwatch.alerting.outside;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Outside;
import io.ribwatch.events.Micros;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.Prefix;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what the client needs of the database. The inventory reads every outside route, and so is taken rarely. */
final class StoredView {
    private static final long INVENTORY_PAUSE = Micros.of(Duration.ofHours(1));

    /** More than can be followed, since some of them cover others. */
    private static final long MAX_LEARNED = 10L * WatchedRanges.MAX_RANGES;

    private static final String LEARNED =
            "SELECT text(prefix) FROM watched_prefix WHERE source IS NOT NULL GROUP BY prefix ORDER BY prefix LIMIT $1";

    /** @param since its last change of state, in microseconds; 0 if there has never been such a router */
    record StoredRouter(boolean retired, long since) {}

    /** @param inventory null if none was due */
    record Reading(
            Outside settings,
            WatchedRanges watched,
            @Nullable Inventory inventory) {}

    private @Nullable WatchedRanges lastWatched;

    private @Nullable Outside lastSettings;
    private boolean due;
    private long takenAt;
    private long notBefore;

    static StoredRouter router(Sql sql) {
        return sql.rows("SELECT state = 'retired', to_micros(since) FROM router WHERE outside")
                .findFirst()
                .map(row -> new StoredRouter(row.getBoolean(0), row.getLong(1)))
                .orElse(new StoredRouter(true, 0));
    }

    Reading read(Sql sql, AlertFile file, Outside settings) {
        List<Prefix> learned = sql.rows(LEARNED, MAX_LEARNED)
                .map(row -> Prefix.parse(row.getString(0)))
                .toList();
        WatchedRanges watched = WatchedRanges.of(file.watch(), learned);
        long now = Micros.now();
        due |= lastWatched == null
                || !watched.includes(lastWatched)
                || !settings.equals(lastSettings)
                || now - takenAt >= Math.min(INVENTORY_PAUSE, Micros.of(settings.keepStale()));
        lastWatched = watched;
        lastSettings = settings;
        if (!due || now < notBefore) {
            return new Reading(settings, watched, null);
        }
        Inventory inventory = Inventory.read(sql, watched, settings.keepStale(), now);
        due = inventory.isPartial();
        takenAt = Micros.now();
        // It gets a tenth of the time at most, however often learned prefixes come and go.
        notBefore = takenAt + 9 * (takenAt - now);
        return new Reading(settings, watched, inventory);
    }
}
