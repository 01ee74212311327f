package io.ribwatch.alerting.engine;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.rib.CurrentNetwork;
import io.ribwatch.alerting.rules.InvalidRoutes;
import io.ribwatch.alerting.rules.VolumeRules;
import io.ribwatch.alerting.watch.RoaChanges;
import io.ribwatch.alerting.watch.Watchlist;
import io.ribwatch.events.Micros;
import io.ribwatch.store.Database;
import io.ribwatch.store.DatabaseFailure;
import io.ribwatch.store.Sql;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jboss.logging.Logger;

/**
 * Evaluates what reads much, on a thread and a connection of its own, so that a hijack never waits for it. Each part
 * rests between its steps, for a multiple of the time that a step took.
 */
final class SlowRules implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(SlowRules.class);
    private static final Duration PATIENCE = Duration.ofMinutes(30);
    private static final long MIN_REST = Micros.of(Duration.ofSeconds(1));

    /** What a step has come to. */
    private enum Outcome {
        COMPLETE(10, MIN_REST),
        UNFINISHED(5, 0),
        /** Unfinished, and in the way of a mass dump. */
        YIELDING(30, 0);

        private final int times;
        private final long least;

        Outcome(int times, long least) {
            this.times = times;
            this.least = least;
        }

        long rest(long took) {
            return Math.max(least, times * took);
        }
    }

    /** The latest findings by rule, until they are taken. */
    final Map<Rule, List<Condition>> findings = new ConcurrentHashMap<>();

    private final Database database;
    private final AlertFile file;
    private final Thread thread = new Thread(this::run, "slow-rules");
    private final Map<String, Long> restUntil = new ConcurrentHashMap<>();
    private final InvalidRoutes invalids = new InvalidRoutes();
    private final CurrentNetwork currentNetwork = new CurrentNetwork();
    private final Watchlist watchlist;
    private volatile long roasCheckedAt;

    SlowRules(Database database, AlertFile file, Watchlist watchlist, long roasCheckedAt) {
        this.database = database;
        this.file = file;
        this.watchlist = watchlist;
        this.roasCheckedAt = roasCheckedAt;
        thread.setDaemon(true);
        thread.start();
    }

    /** Until when ROA changes have been found. */
    long roasCheckedAt() {
        return roasCheckedAt;
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void run() {
        while (!thread.isInterrupted()) {
            if (file.of(Rule.RPKI_INVALID).enabled()) {
                stepIfRested(Rule.RPKI_INVALID.toString(), this::countInvalids);
            }
            part(
                    Rule.CHURN_STORM,
                    sql -> VolumeRules.churnStorm(sql, currentNetwork.read(sql), file.of(Rule.CHURN_STORM)));
            if (!findings.containsKey(Rule.ROA_CHANGED)) {
                part(Rule.ROA_CHANGED, this::roaChanges);
            }
            LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
        }
    }

    private void part(Rule rule, Function<Sql, List<Condition>> finder) {
        if (file.of(rule).enabled()) {
            ifRested(rule.toString(), sql -> findings.put(rule, finder.apply(sql)));
        }
    }

    private void ifRested(String part, Consumer<Sql> work) {
        stepIfRested(part, sql -> {
            work.accept(sql);
            return Outcome.COMPLETE;
        });
    }

    private void stepIfRested(String part, Function<Sql, Outcome> step) {
        long start = Micros.now();
        if (start < restUntil.getOrDefault(part, 0L)) {
            return;
        }
        restUntil.put(part, start);
        Outcome outcome = Outcome.COMPLETE;
        try {
            outcome = database.withConnection(PATIENCE, step);
        } catch (RuntimeException e) {
            if (!thread.isInterrupted()) {
                LOG.warnf(
                        e instanceof DatabaseFailure ? null : e,
                        "Evaluating %s failed and is tried again: %s",
                        part,
                        e.getMessage());
            }
        }
        long end = Micros.now();
        restUntil.replace(part, end + outcome.rest(end - start));
    }

    private Outcome countInvalids(Sql sql) {
        Optional<List<Condition>> found = invalids.step(sql, currentNetwork.read(sql), file.of(Rule.RPKI_INVALID));
        if (found.isEmpty()) {
            return InvalidRoutes.shouldYield(sql) ? Outcome.YIELDING : Outcome.UNFINISHED;
        }
        findings.put(Rule.RPKI_INVALID, found.get());
        return Outcome.COMPLETE;
    }

    /** Reaches back over any time in which the service was away. */
    private List<Condition> roaChanges(Sql sql) {
        long now = Micros.now();
        long since = Math.min(
                now - Micros.of(file.of(Rule.ROA_CHANGED).period("window")), roasCheckedAt == 0 ? now : roasCheckedAt);
        List<Condition> found = watchlist.isEmpty() ? List.of() : RoaChanges.find(sql, watchlist, since);
        roasCheckedAt = now;
        return found;
    }
}
