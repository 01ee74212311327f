package io.ribwatch.alerting.engine;

import static java.util.Objects.requireNonNull;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.alerting.alerts.Alert;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.alerting.alerts.AlertRows;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Enricher;
import io.ribwatch.alerting.custom.CustomRules;
import io.ribwatch.alerting.delivery.Delivery;
import io.ribwatch.alerting.delivery.DeliveryRows;
import io.ribwatch.alerting.delivery.Grouper;
import io.ribwatch.alerting.delivery.Notifier;
import io.ribwatch.alerting.delivery.Outbox;
import io.ribwatch.alerting.delivery.Pulse;
import io.ribwatch.alerting.delivery.Sender;
import io.ribwatch.alerting.outside.OutsideView;
import io.ribwatch.alerting.rib.CurrentNetwork;
import io.ribwatch.alerting.rules.Findings;
import io.ribwatch.alerting.rules.LeakEffects;
import io.ribwatch.alerting.rules.PeerLosses;
import io.ribwatch.alerting.rules.PipelineRules;
import io.ribwatch.alerting.rules.PrefixLimits;
import io.ribwatch.alerting.rules.RouterLosses;
import io.ribwatch.alerting.rules.SessionRules;
import io.ribwatch.alerting.rules.VolumeRules;
import io.ribwatch.events.Micros;
import io.ribwatch.network.Network;
import io.ribwatch.service.Cluster;
import io.ribwatch.store.Database;
import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The work under one version of the alert file. Alerts, the notifications that they cause and the Kafka offsets that
 * led to them are stored in one transaction, so a new evaluator goes on exactly where the last one ended.
 */
final class Evaluator implements AutoCloseable {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final long ROUND = Micros.of(Duration.ofSeconds(1));
    private static final long STORE_INTERVAL = Micros.of(Duration.ofSeconds(5));

    private final Sql sql;
    private final AlertFile file;
    private final AlertBook book;
    private final DeliveryRows rows;
    private final Map<String, Long> sentAt;
    private final Outbox outbox;
    private final Notifier notifier;
    private final Optional<Pulse> pulse;
    private final String externalUrl;
    private final Supplier<PipelineRules> newPipeline;
    private final Stalls stalls = new Stalls();
    private final LeakEffects leakEffects;
    private final SlowRules slowRules;
    private final Watcher watcher;
    private final CurrentNetwork currentNetwork = new CurrentNetwork();
    private final CustomRules customRules;
    private List<String> limitProblems = List.of();
    private Map<String, Long> storedSentAt;
    private PipelineRules pipeline;
    private Network network;
    private long roundAt;
    private long storedAt;
    private long roasCheckedAt;

    Evaluator(
            Sql sql,
            CurrentFile.Loaded loaded,
            Database database,
            Cluster cluster,
            Outbox outbox,
            Sender sender,
            OutsideView outside,
            String externalUrl) {
        this.sql = sql;
        this.outbox = outbox;
        this.externalUrl = externalUrl;
        file = loaded.file();
        book = new AlertBook(AlertRows.unsettled(sql));
        rows = new DeliveryRows(sql);
        sentAt = rows.sentAt();
        storedSentAt = Map.copyOf(sentAt);
        notifier = new Notifier(book, file, new Grouper(sentAt, externalUrl), outbox, rows::mutes);
        pulse = file.heartbeat().map(heartbeat -> new Pulse(heartbeat, sender::heartbeat));
        newPipeline = () -> new PipelineRules(cluster, outside::silence);
        pipeline = newPipeline.get();
        network = currentNetwork.read(sql);
        leakEffects = new LeakEffects(file);
        Row state = sql.one("SELECT offsets, to_micros(evaluated_at) FROM alerting_state");
        roasCheckedAt = state.getLong(1);
        watcher = new Watcher(sql, loaded, book, currentNetwork, cluster, state.getJsonObject(0));
        slowRules = new SlowRules(database, file, watcher.rules().watchlist(), roasCheckedAt);
        customRules = new CustomRules(database, file, currentNetwork::read);
        customRules.start();
    }

    AlertBook book() {
        return book;
    }

    /** What the rules cannot judge. */
    List<String> problems() {
        return Stream.of(
                        watcher.rules().problems(),
                        limitProblems,
                        customRules.problems(),
                        pulse.flatMap(Pulse::problem).stream().toList())
                .flatMap(List::stream)
                .toList();
    }

    /** Takes about a tenth of a second, or less if a watched route changes. */
    void step() throws InterruptedException {
        boolean urgent = watcher.listen(TICK);
        long now = Micros.now();
        if (urgent) {
            notifyAndStore(now);
        }
        watcher.rules().step();
        // A clock that is set back must not stop the rules.
        boolean round = Math.abs(now - roundAt) >= ROUND;
        if (round) {
            roundAt = now;
            evaluate(now);
            rows.tests(externalUrl).forEach(test -> outbox.add(test, null, now));
        }
        notifyAndStore(now);
        // Rules that judge routes which are out of date protect nobody.
        if (round && !book.isActive(PipelineRules.about(PipelineRules.WRITER_LAG, ""))) {
            pulse.ifPresent(beating -> beating.afterRound(now));
        }
    }

    /** Before a clean stop. */
    void finish() {
        long now = Micros.now();
        notifier.finish(now);
        store(now);
    }

    private void evaluate(long now) {
        network = currentNetwork.read(sql);
        leakEffects.note(book.all(), now);
        List<Condition> peersDown = file.of(Rule.PEER_DOWN).enabled()
                ? RouterLosses.explain(sql, SessionRules.peerDown(sql, network), book.all(), file, now)
                : List.of();
        reconcile(
                Rule.ROUTER_DOWN,
                settings -> RouterLosses.withLostSessions(SessionRules.routerDown(sql), peersDown),
                now);
        reconcile(Rule.PEER_DOWN, settings -> PeerLosses.withLostPrefixes(peersDown, book.all()), now);
        reconcile(Rule.PEER_FLAP, settings -> SessionRules.peerFlap(sql, network, settings), now);
        reconcile(Rule.PREFIX_COUNT, settings -> VolumeRules.prefixCount(sql, network, settings), now);
        reconcile(Rule.PIPELINE, this::pipeline, now);
        reconcile(Rule.PREFIX_LIMIT, this::prefixLimits, now);
        customRules.reconcile(sql, book, file, now);
        for (Rule rule : List.copyOf(slowRules.findings.keySet())) {
            roasCheckedAt = rule == Rule.ROA_CHANGED ? slowRules.roasCheckedAt() : roasCheckedAt;
            List<Condition> found = requireNonNull(slowRules.findings.remove(rule));
            reconcile(rule, settings -> rule == Rule.ROA_CHANGED ? withoutEnded(found) : found, now);
        }
        book.review(file, SessionRules.downRouters(sql), now);
    }

    private List<Condition> pipeline(RuleSettings settings) {
        if (stalls.wasHeldUp(Micros.now(), settings.period("writer_lag"))) {
            pipeline = newPipeline.get();
        }
        return pipeline.find(sql, settings);
    }

    private List<Condition> prefixLimits(RuleSettings settings) {
        Findings findings = PrefixLimits.find(sql, network, settings);
        limitProblems = findings.problems();
        return findings.conditions();
    }

    /** A longer window must not bring back a change that has been told of. */
    private List<Condition> withoutEnded(List<Condition> changes) {
        List<Condition> inactive =
                changes.stream().filter(change -> !book.isActive(change)).toList();
        return Stream.concat(changes.stream().filter(book::isActive), AlertRows.withoutRepeats(sql, inactive).stream())
                .toList();
    }

    private void reconcile(Rule rule, Function<RuleSettings, List<Condition>> finder, long now) {
        if (file.of(rule).enabled()) {
            List<Condition> found = finder.apply(file.of(rule));
            if (rule == Rule.PREFIX_COUNT || rule == Rule.CHURN_STORM) {
                found = withCauses(rule, found, now);
            }
            book.reconcile(alert -> alert.rule == rule, Enricher.addTo(sql, found), file, now);
        }
    }

    /** The rules about volume mostly see what a leak or a peer's loss does. */
    private List<Condition> withCauses(Rule rule, List<Condition> found, long now) {
        List<PeerLosses.Loss> losses = found.isEmpty()
                ? List.of()
                : PeerLosses.recent(sql, network, file.of(rule).period("window"), now);
        return leakEffects.holdBack(rule, found, condition -> PeerLosses.isInternal(condition, network), now).stream()
                .map(condition -> PeerLosses.explain(condition, losses, network, file))
                .toList();
    }

    private void notifyAndStore(long now) {
        notifier.prepare(now);
        store(now);
        notifier.send();
    }

    private void store(long now) {
        List<Alert> alerts = book.takeChanged();
        List<Delivery> deliveries = outbox.takeChanged();
        if (!alerts.isEmpty()
                || !deliveries.isEmpty()
                || !sentAt.equals(storedSentAt)
                || Math.abs(now - storedAt) >= STORE_INTERVAL) {
            sql.transaction(() -> {
                AlertRows.save(sql, alerts);
                rows.save(deliveries);
                rows.saveSentAt(storedSentAt, sentAt);
                return sql.run(
                        "UPDATE alerting_state SET offsets = $1, evaluated_at = from_micros($2)",
                        watcher.offsets(),
                        roasCheckedAt);
            });
            storedSentAt = Map.copyOf(sentAt);
            storedAt = now;
        }
    }

    @Override
    public void close() {
        customRules.close();
        slowRules.close();
        watcher.close();
    }
}
