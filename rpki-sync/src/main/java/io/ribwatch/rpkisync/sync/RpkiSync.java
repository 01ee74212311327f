package io.ribwatch.rpkisync.sync;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.ribwatch.rpkisync.RpkiSettings;
import io.ribwatch.rpkisync.data.Slurm;
import io.ribwatch.rpkisync.sources.Feed;
import io.ribwatch.rpkisync.sources.Network;
import io.ribwatch.rpkisync.sources.Source;
import io.ribwatch.service.Health;
import io.ribwatch.service.Publisher;
import io.ribwatch.store.Database;
import io.ribwatch.store.Leader;
import io.ribwatch.store.Sql;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/** Follows the sources, and in the active instance applies what they deliver. */
@Readiness
@Singleton
final class RpkiSync implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(RpkiSync.class);
    private static final Duration TICK = Duration.ofMillis(250);
    private static final Duration PRUNE_INTERVAL = Duration.ofHours(1);

    private final RpkiSettings settings;
    private final Database database;
    private final Publisher publisher;
    private final StatusReport status;
    private final Leader leader;
    private final SlurmFile exceptions;
    private final Semaphore news = new Semaphore(0);
    private final List<Feed> feeds = new ArrayList<>();
    private NeighborRoles roles = new NeighborRoles(Map.of(), Optional.empty());

    RpkiSync(
            RpkiSettings settings,
            Database database,
            Publisher publisher,
            StatusReport status,
            MeterRegistry registry) {
        this.settings = settings;
        this.database = database;
        this.publisher = publisher;
        this.status = status;
        exceptions = new SlurmFile(settings.slurm().orElse(null));
        leader = new Leader(database, "rpki-sync", this::lead);
        Gauge.builder("ribwatch.rpki.active", () -> leader.isLeading() ? 1 : 0).register(registry);
    }

    void start(@Observes StartupEvent event) {
        try {
            roles = NeighborRoles.of(settings);
            Network network = Network.of(settings.caFile().orElse(null), settings.timeout());
            for (String text : new LinkedHashSet<>(settings.sources().orElse(List.of()))) {
                feeds.add(new Feed(
                        Source.parse(text.strip(), network, settings.refresh(), settings.maxAge()), news::release));
            }
        } catch (IllegalArgumentException e) {
            LOG.errorf("Bad settings: %s", e.getMessage());
            Quarkus.asyncExit(1);
            return;
        }
        feeds.forEach(Feed::start);
        leader.start();
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        feeds.forEach(Feed::stop);
        leader.stop(Duration.ZERO);
    }

    /** A source that fails is a problem in /status, and no reason to hold the service back. */
    @Override
    public HealthCheckResponse call() {
        return Health.of("database", database.schemaProblem());
    }

    private void lead(Sql sql) throws InterruptedException {
        roles.store(sql);
        Synchronizer synchronizer = new Synchronizer(sql, publisher, settings.countPercent());
        Chooser chooser = new Chooser(settings.maxShrinkPercent(), settings.failoverAfter());
        Instant pruneAt = Instant.now().plus(Duration.ofMinutes(1));
        while (true) {
            news.drainPermits();
            follow(sql, synchronizer, chooser);
            if (Instant.now().isAfter(pruneAt)) {
                StoredSet.prune(sql);
                pruneAt = Instant.now().plus(PRUNE_INTERVAL);
            }
            if (!synchronizer.tidy() && news.tryAcquire(TICK.toMillis(), TimeUnit.MILLISECONDS)) {
                LOG.trace("A source has news");
            }
        }
    }

    private void follow(Sql sql, Synchronizer synchronizer, Chooser chooser) {
        List<Feed.Reading> readings = feeds.stream().map(Feed::reading).toList();
        Chooser.Choice choice = chooser.choose(readings, synchronizer.counts(), Set.of(), Instant.now());
        if (choice.refusal() != null) {
            choice = chooser.choose(readings, synchronizer.counts(), accepted(sql), Instant.now());
        }
        Slurm slurm = exceptions.current();
        Chooser.Offer offer = choice.offer();
        if (offer != null && slurm != null) {
            synchronizer.apply(offer, slurm);
        }
        status.write(
                sql, readings, choice, offer == null || slurm == null ? null : offer.delivery(), exceptions.problem());
    }

    /** An acceptance holds once: the same collapse next month is refused again. */
    private static Set<String> accepted(Sql sql) {
        return sql.rows("""
                SELECT a.refused_id FROM rpki_acceptance a, rpki_state s
                WHERE a.refused_id = s.refused_id AND a.accepted_at > now() - interval '5 minutes'
                    AND a.accepted_at > coalesce(s.changed_at, '-infinity')
                """).map(row -> row.getString(0)).collect(Collectors.toSet());
    }
}
