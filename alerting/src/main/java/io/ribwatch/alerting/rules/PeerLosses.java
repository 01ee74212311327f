package io.ribwatch.alerting.rules;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Routing;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.alerting.alerts.Alert;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Wording;
import io.ribwatch.events.Micros;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.bmp.View;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * One cause is one page. When a session goes down or comes back, its routes also leave or enter the Loc-RIBs, the iBGP sessions
 * and what we announce, on any router. The alerts about that follow from its peer-down, and are suppressed.
 *
 * <p>Some peer is always flapping, so a change follows only from losses that are large enough to explain it.
 */
public final class PeerLosses {
    /** How many times a route may change while the routers settle on its new path. */
    private static final int CHANGES_PER_ROUTE = 4;
    /** The share of a change in size that the losses must account for. */
    private static final double EXPLAINED = 0.9;
    /** For the routers to converge, and for the rules, which look back to a sample or to the start of a minute. */
    private static final Duration SLACK = Duration.ofMinutes(5);

    private static final Duration CONVERGENCE = Duration.ofMinutes(2);
    private static final Duration LONGEST_DUMP = Duration.ofMinutes(30);

    /**
     * The routes of one address family that a peer has taken away or brought back.
     *
     * @param times how often it has done either
     * @param away it is down, or its routes may still be on their way back
     * @param up it is back
     */
    public record Loss(Session session, String family, long routes, long times, boolean away, boolean up) {}

    private PeerLosses() {}

    /**
     * Whether this session's peer-down may be sent in the place of a condition: it is no less urgent, and somebody hears of it. For
     * a critical condition that must be everybody who would have heard of that.
     */
    public static boolean standsFor(Session session, Condition consequence, AlertFile file) {
        return session.isMonitored()
                && !session.peer().isRetired()
                && standsFor(Rule.PEER_DOWN, Subjects.peer(session), consequence, file);
    }

    /** The same for the alert of any rule with these labels. */
    static boolean standsFor(Rule rule, Map<String, String> labels, Condition consequence, AlertFile file) {
        RuleSettings cause = file.of(rule);
        String severity = consequence.severity(file.of(consequence.rule()));
        List<String> told = receivers(file, rule, cause.severity(), labels);
        return cause.enabled()
                && RuleSettings.SEVERITIES.indexOf(cause.severity()) <= RuleSettings.SEVERITIES.indexOf(severity)
                && (file.receivers().isEmpty() || !told.isEmpty())
                && (!severity.equals("critical")
                        || told.containsAll(receivers(file, consequence.rule(), severity, consequence.labels())));
    }

    private static List<String> receivers(AlertFile file, Rule rule, String severity, Map<String, String> labels) {
        Map<String, String> all = new HashMap<>(labels);
        all.putAll(Map.of("alertname", rule.toString(), "severity", severity));
        Routing routing = file.route(all);
        return routing == null ? List.of() : routing.receivers();
    }

    /** Those that a rule with this window can still see. A return lasts until its dump has ended. */
    public static List<Loss> recent(Sql sql, Network network, Duration window, long now) {
        long start = now - Micros.of(window.multipliedBy(11).dividedBy(10).plus(SLACK));
        return sql.rows("""
                SELECT t.peer_id, t.family, e.times, p.state = 'up',
                    max(greatest(t.routes + rib_hidden_routes(t.cuts), (SELECT max(routes) FROM table_sample WHERE table_id = t.id))),
                    bool_or(t.state IN ('down', 'syncing') OR t.since > from_micros($3))
                FROM peer p JOIN rib_table t ON t.peer_id = p.id AND t.view IN ('in-pre', 'in-post', 'loc-rib'),
                    LATERAL (SELECT count(*) AS times FROM peer_event
                        WHERE peer_id = p.id AND time > from_micros($2) AND 'down' IN (state, previous_state)
                            AND 'up' IN (state, previous_state)) e
                WHERE p.since > from_micros($2) AND p.last_down_at IS NOT NULL AND e.times > 0
                    AND (t.state = 'syncing' OR greatest(p.since, t.since) > from_micros($1))
                GROUP BY 1, 2, 3, 4
                """, start, start - Micros.of(LONGEST_DUMP), now - Micros.of(CONVERGENCE))
                .flatMap(row -> network
                        .session(row.getInteger(0))
                        .map(session -> new Loss(
                                session,
                                row.getString(1),
                                row.getLong(4),
                                row.getLong(2),
                                row.getBoolean(5),
                                row.getBoolean(3)))
                        .stream())
                .toList();
    }

    /** Whether its table gets its routes from our own routers, and so changes when any of their peers does. */
    public static boolean isInternal(Condition condition, Network network) {
        return View.parse(Optional.ofNullable(condition.labels().get("view"))
                                .orElseGet(() -> condition.evidence().getString("view")))
                        .isOutbound()
                || network.session(peerOf(condition))
                        .filter(session -> session.kind() != Session.Kind.EXTERNAL)
                        .isPresent();
    }

    static int peerOf(Condition condition) {
        return condition.evidence().getInteger("peer_id");
    }

    /** @param condition of prefix-count or churn-storm */
    public static Condition explain(Condition condition, List<Loss> losses, Network network, AlertFile file) {
        boolean churn = condition.rule() == Rule.CHURN_STORM;
        boolean internal = isInternal(condition, network);
        // A peer that comes back with fewer routes is news, but not that it comes back with other ones.
        List<Loss> causes = losses.stream()
                .filter(loss -> loss.session.id() == peerOf(condition) ? churn : internal)
                .filter(loss -> churn || couldResize(loss, condition, network))
                .filter(loss -> loss.routes > 0 && standsFor(loss.session, condition, file))
                .toList();
        double needed = churn
                ? (condition.evidence().getLong("per_minute")
                                - condition.evidence().getLong("usual_per_minute"))
                        * Math.max(1, file.of(Rule.CHURN_STORM).period("window").toSeconds() / 60.0)
                : EXPLAINED
                        * Math.abs(condition.evidence().getLong("routes")
                                - condition.evidence().getLong("before"));
        long explained = causes.stream()
                .mapToLong(loss -> churn ? CHANGES_PER_ROUTE * loss.times * loss.routes : loss.routes)
                .sum();
        return explained < needed
                ? condition
                : condition.following(
                        causes.stream().map(loss -> loss.session.id()).collect(Collectors.toSet()));
    }

    /**
     * A table shrinks with a peer that is away, and grows with one that is back. Over iBGP it may also be the other way round,
     * as a router starts or stops offering its own path. The routes of private VRFs travel in other families, and stay among those.
     */
    private static boolean couldResize(Loss loss, Condition size, Network network) {
        String family = size.labels().getOrDefault("family", "");
        boolean grew = size.evidence().getLong("routes") > size.evidence().getLong("before");
        return network.session(peerOf(size))
                .filter(session -> session.kind() == Session.Kind.INTERNAL || (grew ? loss.up : loss.away))
                .filter(session -> isOfInternet(session, family) == isOfInternet(loss.session, loss.family)
                        && family.startsWith("ipv6") == loss.family.startsWith("ipv6"))
                .isPresent();
    }

    private static boolean isOfInternet(Session session, String family) {
        return session.internet() && family.matches("ipv[46]-unicast");
    }

    /** Adds to each peer-down the watched prefixes that are lost with its peer, since nothing else tells of them. */
    public static List<Condition> withLostPrefixes(List<Condition> peersDown, Collection<Alert> alerts) {
        Map<Integer, Set<String>> lost = new HashMap<>();
        alerts.stream()
                .filter(alert -> alert.rule == Rule.PREFIX_LOST && alert.endsAt == 0)
                .forEach(alert -> alert.causes.forEach(peer ->
                        lost.computeIfAbsent(peer, absent -> new TreeSet<>()).add(alert.label("prefix"))));
        return peersDown.stream()
                .map(down -> Optional.ofNullable(lost.get(peerOf(down)))
                        .map(prefixes ->
                                down.withSummary(down.summary() + ". Watched prefixes are lost with it, such as "
                                        + Wording.list(prefixes.stream().limit(3))))
                        .orElse(down))
                .toList();
    }
}
