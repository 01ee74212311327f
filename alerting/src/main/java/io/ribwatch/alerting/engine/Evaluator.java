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
import io.ribwatch.alerting.delivery.Dispatch;
import io.ribwatch.alerting.delivery.Grouper;
import io.ribwatch.alerting.delivery.Notification;
import io.ribwatch.alerting.outside.OutsideView;
import io.ribwatch.alerting.rib.CurrentNetwork;
import io.ribwatch.alerting.rules.Findings;
import io.ribwatch.alerting.rules.LeakEffects;
import io.ribwatch.alerting.rules.PipelineRules;
import io.ribwatch.alerting.rules.PrefixLimits;
import io.ribwatch.alerting.rules.SessionRules;
import io.ribwatch.alerting.rules.VolumeRules;
import io.ribwatch.events.Micros;
import io.ribwatch.network.Network;
import io.ribwatch.service.Cluster;
import io.ribwatch.store.Database;
import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The work under one version of the alert file. Alerts, the notifications that they cause and the Kafka offsets that
 * led to them are stored in one transaction, so a new evaluator goes on exactly where the last one ended.
 */
final class Evaluator implements AutoCloseable {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final long ROUND = Micros.of(Duration.ofSeconds(1));
    private static final long HEARTBEAT = Micros.of(Duration.ofSeconds(5));

    private final Sql sql;
    private final AlertFile file;
    private final AlertBook book;
    private final Map<String, Long> sentAt = new HashMap<>();
    private final Grouper grouper;
    private final Dispatch dispatch;
    private final PipelineRules pipeline;
    private final LeakEffects leakEffects;
    private final SlowRules slowRules;
    private final Watcher watcher;
    private final CurrentNetwork currentNetwork = new CurrentNetwork();
    private final CustomRules customRules;
    private List<String> limitProblems = List.of();
    private Map<String, Long> storedSentAt;
    private Grouper.Mutes mutes = new Grouper.Mutes(List.of(), Set.of(), Set.of());
    private long roundAt;
    private long storedAt;
    private long roasCheckedAt;

    Evaluator(
            Sql sql,
            CurrentFile.Loaded loaded,
            Database database,
            Cluster cluster,
            Dispatch dispatch,
            OutsideView outside,
            String externalUrl) {
        this.sql = sql;
        this.dispatch = dispatch;
        file = loaded.file();
        book = new AlertBook(AlertRows.unsettled(sql));
        sql.run("SELECT key, to_micros(sent_at) FROM alert_group")
                .forEach(row -> sentAt.put(row.getString(0), row.getLong(1)));
        storedSentAt = Map.copyOf(sentAt);
        grouper = new Grouper(sentAt, externalUrl);
        pipeline = new PipelineRules(cluster, outside::silence);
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
        return Stream.of(watcher.rules().problems(), limitProblems, customRules.problems())
                .flatMap(List::stream)
                .toList();
    }

    /** Takes about a tenth of a second, or less if a watched route changes. */
    void step() throws InterruptedException {
        boolean urgent = watcher.listen(TICK);
        long now = Micros.now();
        if (urgent) {
            mutes = readMutes();
            notifyAndStore(now);
        }
        watcher.rules().step();
        if (now - roundAt >= ROUND) {
            roundAt = now;
            evaluate(now);
            dispatch.tidy(file);
            mutes = readMutes();
        }
        notifyAndStore(now);
    }

    private void evaluate(long now) {
        Network network = currentNetwork.read(sql);
        leakEffects.note(book.all(), now);
        reconcile(Rule.ROUTER_DOWN, settings -> SessionRules.routerDown(sql), now);
        reconcile(Rule.PEER_DOWN, settings -> SessionRules.peerDown(sql, network), now);
        reconcile(Rule.PEER_FLAP, settings -> SessionRules.peerFlap(sql, network, settings), now);
        reconcile(Rule.PREFIX_COUNT, settings -> VolumeRules.prefixCount(sql, network, settings), now);
        reconcile(Rule.PIPELINE, settings -> pipeline.find(sql, settings), now);
        reconcile(Rule.PREFIX_LIMIT, settings -> prefixLimits(network, settings), now);
        customRules.reconcile(sql, book, file, now);
        for (Rule rule : List.copyOf(slowRules.findings.keySet())) {
            roasCheckedAt = rule == Rule.ROA_CHANGED ? slowRules.roasCheckedAt() : roasCheckedAt;
            List<Condition> found = requireNonNull(slowRules.findings.remove(rule));
            reconcile(rule, settings -> rule == Rule.ROA_CHANGED ? withoutEnded(found) : found, now);
        }
        book.review(file, SessionRules.downRouters(sql), now);
    }

    private List<Condition> prefixLimits(Network network, RuleSettings settings) {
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
            List<Condition> found = leakEffects.holdBack(rule, finder.apply(file.of(rule)), now);
            book.reconcile(alert -> alert.rule == rule, Enricher.addTo(sql, found), file, now);
        }
    }

    private Grouper.Mutes readMutes() {
        List<Map<String, String>> silences = new ArrayList<>();
        sql.run("SELECT matchers FROM silence WHERE starts_at <= now() AND ends_at > now()")
                .forEach(row -> silences.add(AlertRows.texts(row.getJsonObject(0))));
        Set<UUID> acknowledged = new HashSet<>();
        sql.run("SELECT id FROM alert JOIN alert_acknowledgement ON alert_id = id WHERE NOT settled")
                .forEach(row -> acknowledged.add(row.getUUID(0)));
        return new Grouper.Mutes(silences, acknowledged, dispatch.backedUp());
    }

    private void notifyAndStore(long now) {
        List<Notification> due = grouper.due(book, file, mutes, now);
        List<Alert> changed = book.takeChanged();
        if (!changed.isEmpty() || !sentAt.equals(storedSentAt) || now - storedAt >= HEARTBEAT) {
            sql.transaction(() -> {
                AlertRows.save(sql, changed);
                dispatch.enqueue(due);
                if (!sentAt.equals(storedSentAt)) {
                    sql.script("DELETE FROM alert_group");
                    sql.forEach(
                            sentAt.entrySet(),
                            "INSERT INTO alert_group VALUES ($1, from_micros($2))",
                            group -> Sql.values(group.getKey(), group.getValue()));
                }
                return sql.run(
                        "UPDATE alerting_state SET offsets = $1, evaluated_at = from_micros($2)",
                        watcher.offsets(),
                        roasCheckedAt);
            });
            storedSentAt = Map.copyOf(sentAt);
            storedAt = now;
        }
        dispatch.advance(file);
    }

    @Override
    public void close() {
        customRules.close();
        slowRules.close();
        watcher.close();
    }
}
