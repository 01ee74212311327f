package io.ribwatch.alerting.custom;

import static java.util.Objects.requireNonNull;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Enricher;
import io.ribwatch.alerting.rules.Findings;
import io.ribwatch.alerting.rules.RouterStates;
import io.ribwatch.events.Micros;
import io.ribwatch.network.Network;
import io.ribwatch.settings.Durations;
import io.ribwatch.store.Database;
import io.ribwatch.store.Sql;
import io.vertx.pgclient.PgException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * Evaluates the custom rules, on a thread and a connection of their own: a user's filter may be slow, and no other rule may
 * wait for it. A rule rests ten times as long as it ran, and all together work at most half of the time.
 */
public final class CustomRules implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(CustomRules.class);
    private static final long MIN_REST = Micros.of(Duration.ofSeconds(1));

    private final Database database;
    private final Function<Sql, Network> network;
    private final List<CustomCheck> checks;
    private final Thread thread = new Thread(this::run, "custom-rules");

    /** By rule, until they are taken. */
    private final Map<String, List<Condition>> found = new ConcurrentHashMap<>();

    private final Map<String, List<String>> problems = new ConcurrentSkipListMap<>();

    public CustomRules(Database database, AlertFile file, Function<Sql, Network> network) {
        this.database = database;
        this.network = network;
        checks = file.custom().stream()
                .filter(rule -> rule.settings().enabled())
                .map(CustomCheck::new)
                .toList();
        thread.setDaemon(true);
    }

    public void start() {
        if (!checks.isEmpty()) {
            thread.start();
        }
    }

    /** Gives the book what has been found since the last call. A rule that cannot be evaluated leaves its alert as it is. */
    public void reconcile(Sql sql, AlertBook book, AlertFile file, long now) {
        for (String name : List.copyOf(found.keySet())) {
            book.reconcile(
                    alert -> alert.rule == Rule.CUSTOM
                            && alert.label("alertname").equals(name),
                    Enricher.addTo(sql, requireNonNull(found.remove(name))),
                    file,
                    now);
        }
    }

    public List<String> problems() {
        return problems.values().stream().flatMap(List::stream).toList();
    }

    @Override
    public void close() {
        thread.interrupt();
    }

    private void run() {
        long[] restUntil = new long[checks.size()];
        while (!thread.isInterrupted()) {
            for (int i = 0; i < checks.size() && !thread.isInterrupted(); i++) {
                long start = Micros.now();
                if (start >= restUntil[i]) {
                    evaluate(checks.get(i));
                    long took = Micros.now() - start;
                    restUntil[i] = start + Math.max(MIN_REST, 11 * took);
                    LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(took));
                }
            }
            LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
        }
    }

    private void evaluate(CustomCheck check) {
        String name = check.rule().name();
        try {
            Findings findings = database.withConnection(RouteCounter.PATIENCE, sql -> {
                Network present = network.apply(sql);
                return sql.transaction(() -> {
                    RouteCount count = RouteCounter.count(sql, present, check.rule());
                    return check.judge(present, count, RouterStates.read(sql));
                });
            });
            found.put(name, findings.conditions());
            problems.put(name, findings.problems());
        } catch (RuntimeException e) {
            boolean slow = Stream.of(e, e.getCause())
                    .anyMatch(cause -> cause instanceof PgException refusal && "57014".equals(refusal.getSqlState()));
            String problem = "The custom rule " + name + " cannot be evaluated: "
                    + (slow
                            ? "its search takes over " + Durations.format(RouteCounter.TIMEOUT)
                                    + ". Narrow it with router, peer, view or prefix"
                            : e.getMessage())
                    + ".";
            if (!thread.isInterrupted() && !List.of(problem).equals(problems.put(name, List.of(problem)))) {
                LOG.warn(problem);
            }
        }
    }
}
