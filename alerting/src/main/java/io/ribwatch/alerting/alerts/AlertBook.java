package io.ribwatch.alerting.alerts;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.events.Micros;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The alerts that are not settled, and how conditions move them from pending through firing to resolved. */
public final class AlertBook {
    /** Bounds what a leak of a whole table can raise. Past it, a critical alert is folded and any other waits for room. */
    public static final int MAX_PER_RULE = 5000;

    /** What only follows from a peer's loss leaves the rest of the room to news. */
    private static final int MAX_FOLLOWING = 1000;

    /** How long after an alert the Peer Down that it follows from may be reported. */
    private static final long CAUSE_LAG = Micros.of(Duration.ofMinutes(2));

    private final Map<UUID, Alert> unsettled = new LinkedHashMap<>();
    /** By fingerprint, with those that are folded. */
    private final Map<String, Alert> active = new HashMap<>();
    /** Of the stored alerts that have not ended, folds aside. */
    private final Map<Rule, Integer> counts = new EnumMap<>(Rule.class);

    private final Set<Alert> changed = new LinkedHashSet<>();
    private final Folds folds = new Folds(
            fold -> {
                add(fold);
                touch(fold);
            },
            this::touch);

    /** Until the first review, those that the stored alerts show. */
    private Set<Integer> lostRouters;

    public AlertBook(Collection<Alert> stored) {
        stored.forEach(this::add);
        lostRouters = open().filter(alert -> alert.suppressed && alert.causes.isEmpty() && alert.lostRouter() == 0)
                .map(alert -> alert.routerId)
                .collect(Collectors.toSet());
        active.values().stream().filter(Folds::isFold).forEach(folds::restore);
    }

    /** Those that are stored and sent, oldest first. */
    public Collection<Alert> all() {
        return unsettled.values();
    }

    public Optional<Alert> get(UUID id) {
        return Optional.ofNullable(unsettled.get(id));
    }

    /** Those that the rules have to keep up or end. */
    Stream<Alert> open() {
        return active.values().stream().filter(alert -> !Folds.isFold(alert));
    }

    public boolean isActive(Condition condition) {
        return active.containsKey(condition.fingerprint());
    }

    Optional<Alert> active(Condition condition) {
        return Optional.ofNullable(active.get(condition.fingerprint()));
    }

    public List<Rule> fullRules() {
        return counts.keySet().stream()
                .filter(rule -> counts.getOrDefault(rule, 0) >= MAX_PER_RULE)
                .toList();
    }

    /** Takes all conditions that hold within a scope: its other alerts end. */
    public void reconcile(Predicate<Alert> scope, Collection<Condition> holding, AlertFile file, long now) {
        Set<String> held = holding.stream().map(Condition::fingerprint).collect(Collectors.toSet());
        open().filter(alert -> scope.test(alert) && !held.contains(alert.fingerprint))
                .toList()
                .forEach(alert -> end(alert, now));
        holding.forEach(condition -> raise(condition, file, now));
    }

    /** Takes a condition that holds, or did a moment ago. If it is worse than its open alert says, that alert grows. */
    public void raise(Condition condition, AlertFile file, long now) {
        // It ended and began again while nobody looked, so its delay begins again too.
        active(condition)
                .filter(alert -> alert.firedAt == 0 && condition.span().confirmedAt() != 0)
                .filter(alert -> condition.since() > alert.startsAt && condition.since() <= now)
                .ifPresent(alert -> end(alert, now));
        file.inForce(condition.rule(), condition.labels())
                .ifPresent(settings -> active(condition)
                        .or(() -> start(condition, condition.severity(settings), file, now))
                        .ifPresent(alert -> update(alert, condition, settings, file, now)));
    }

    private Optional<Alert> start(Condition condition, String severity, AlertFile file, long now) {
        int open = counts.getOrDefault(condition.rule(), 0);
        boolean follows = !condition.causes().isEmpty();
        boolean room = open < (follows ? MAX_FOLLOWING : MAX_PER_RULE);
        if (condition.doubtful() || (!room && !severity.equals("critical"))) {
            return Optional.empty();
        }
        if (!room && follows) {
            condition.causes().forEach(peer -> hasten(Rule.PEER_DOWN, peer, now));
            return Optional.empty();
        }
        Alert alert = Alert.start(condition, severity, now);
        if (room) {
            add(alert);
            touch(alert);
        } else if (folds.hold(alert, file, now)) {
            active.put(alert.fingerprint, alert);
        } else {
            return Optional.empty();
        }
        return Optional.of(alert);
    }

    private void update(Alert alert, Condition condition, RuleSettings settings, AlertFile file, long now) {
        boolean grown = !condition.doubtful() && alert.grow(condition, condition.severity(settings));
        if (grown || !alert.summary.equals(condition.summary()) || condition.seenAt() > alert.seenAt) {
            alert.summary = condition.summary();
            alert.evidence = condition.evidence();
            alert.seenAt = Math.max(alert.seenAt, condition.seenAt());
            touch(alert);
        }
        // Until it is sent, a router that saw it for a moment counts too.
        Places places = alert.isTold() ? condition.places() : condition.places().andRoutersOf(alert.places);
        // A loss that comes later is not the cause of what was there before it.
        boolean older = alert.causes.isEmpty() && (alert.isTold() || now - alert.startsAt > CAUSE_LAG);
        Set<Integer> causes = older ? Set.of() : condition.causes();
        if (!places.equals(alert.places) || !causes.equals(alert.causes)) {
            alert.places = places;
            alert.causes = causes;
            touch(alert);
        }
        suppress(alert);
        // Only a rule's fresh word fires an alert: after a restart, its time may have passed and its cause too.
        long delay = Micros.of(settings.delay());
        if (alert.firedAt == 0
                && !condition.doubtful()
                && now - alert.startsAt >= delay
                && !condition.span().isUnconfirmedFor(delay)) {
            alert.firedAt = now;
            touch(alert);
        }
        if (folds.holds(alert)) {
            alert.evidence = new JsonObject();
            if (grown) {
                folds.leave(alert);
            }
            folds.place(alert, file, now);
        }
    }

    /** Notes one more route change behind an alert, so that its repeat cannot start another. */
    public void see(Condition condition) {
        Alert alert = active.get(condition.fingerprint());
        if (alert != null && condition.seenAt() > alert.seenAt) {
            alert.seenAt = condition.seenAt();
            touch(alert);
        }
    }

    /** Ends the alerts of rules that are off or gone, and suppresses those of routers that are down. */
    public void review(AlertFile file, Set<Integer> downRouters, long now) {
        lostRouters = file.of(Rule.ROUTER_DOWN).enabled() ? downRouters : Set.of();
        for (Alert alert : List.copyOf(active.values())) {
            if (file.inForce(alert.rule, alert.labels()).isEmpty()) {
                end(alert, now);
                continue;
            }
            if (!Folds.isFold(alert)) {
                suppress(alert);
            }
            if (alert.firedAt != 0 && alert.label("severity").equals("critical")) {
                alert.causes.forEach(peer -> hasten(Rule.PEER_DOWN, peer, now));
            }
            if (alert.firedAt != 0 && alert.lostRouter() != 0) {
                hasten(Rule.ROUTER_DOWN, alert.lostRouter(), now);
            }
            if (folds.holds(alert)) {
                folds.place(alert, file, now);
            }
        }
        folds.review(now).forEach(fold -> end(fold, now));
    }

    private void suppress(Alert alert) {
        boolean suppressed = !alert.causes.isEmpty() || alert.lostRouter() != 0 || lostRouters.contains(alert.routerId);
        if (suppressed != alert.suppressed) {
            alert.suppressed = suppressed;
            touch(alert);
        }
    }

    /** A peer-down or a router-down that is sent in the place of another alert does not wait for its own delay. */
    private void hasten(Rule rule, int subject, long now) {
        Alert cause = active.get(Condition.fingerprint(rule, Integer.toString(subject)));
        if (cause != null && cause.firedAt == 0) {
            cause.firedAt = now;
            touch(cause);
        }
    }

    public void touch(Alert alert) {
        if (!folds.holds(alert)) {
            changed.add(alert);
        }
    }

    public void settle(Alert alert) {
        alert.settled = true;
        unsettled.remove(alert.id);
        touch(alert);
    }

    public boolean hasChanged() {
        return !changed.isEmpty();
    }

    /** What must be stored, with ended alerts before those that follow them. */
    public List<Alert> takeChanged() {
        List<Alert> taken = changed.stream()
                .sorted(Comparator.comparing(alert -> alert.endsAt == 0))
                .toList();
        changed.clear();
        return taken;
    }

    private void add(Alert alert) {
        unsettled.put(alert.id, alert);
        if (alert.endsAt == 0) {
            active.put(alert.fingerprint, alert);
            counts.merge(alert.rule, Folds.isFold(alert) ? 0 : 1, Integer::sum);
        }
    }

    private void end(Alert alert, long now) {
        active.remove(alert.fingerprint);
        alert.endsAt = now;
        if (folds.holds(alert)) {
            folds.release(alert);
            return;
        }
        if (Folds.isFold(alert)) {
            folds.close(alert);
        } else {
            counts.merge(alert.rule, -1, Integer::sum);
        }
        touch(alert);
        if (alert.firedAt == 0) {
            settle(alert);
        }
    }
}
