package io.ribwatch.alerting.alerts;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.events.Micros;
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

/** The alerts that are not settled, and how conditions move them from pending through firing to resolved. */
public final class AlertBook {
    /** Bounds what a leak of a whole table can raise. A condition past it waits for room. */
    public static final int MAX_PER_RULE = 5000;

    private final Map<UUID, Alert> unsettled = new LinkedHashMap<>();
    private final Map<String, Alert> active = new HashMap<>();
    private final Map<Rule, Integer> counts = new EnumMap<>(Rule.class);
    private final Set<Alert> changed = new LinkedHashSet<>();

    public AlertBook(Collection<Alert> stored) {
        stored.forEach(this::add);
    }

    public Collection<Alert> all() {
        return unsettled.values();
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
        for (Alert alert : List.copyOf(active.values())) {
            if (scope.test(alert) && !held.contains(alert.fingerprint)) {
                end(alert, now);
            }
        }
        holding.forEach(condition -> raise(condition, file, now));
    }

    /** Takes a condition that holds, or did a moment ago. If it is worse than its open alert says, that alert grows. */
    public void raise(Condition condition, AlertFile file, long now) {
        RuleSettings settings =
                file.inForce(condition.rule(), condition.labels()).orElse(null);
        if (settings == null) {
            return;
        }
        String severity = condition.minor() && settings.severity().equals("critical") ? "warning" : settings.severity();
        Alert alert = active.get(condition.fingerprint());
        if (alert == null) {
            if (condition.doubtful() || counts.getOrDefault(condition.rule(), 0) >= MAX_PER_RULE) {
                return;
            }
            alert = Alert.start(condition, severity, now);
            add(alert);
            changed.add(alert);
        }
        boolean grown = !condition.doubtful() && alert.grow(condition, severity);
        if (grown || !alert.summary.equals(condition.summary()) || condition.seenAt() > alert.seenAt) {
            alert.summary = condition.summary();
            alert.evidence = condition.evidence();
            alert.seenAt = Math.max(alert.seenAt, condition.seenAt());
            changed.add(alert);
        }
        // Only a rule's fresh word fires an alert: after a restart, its time may have passed and its cause too.
        if (alert.firedAt == 0 && !condition.doubtful() && now - alert.startsAt >= Micros.of(settings.delay())) {
            alert.firedAt = now;
            changed.add(alert);
        }
    }

    /** Notes one more route change behind an alert, so that its repeat cannot start another. */
    public void see(Condition condition) {
        Alert alert = active.get(condition.fingerprint());
        if (alert != null && condition.seenAt() > alert.seenAt) {
            alert.seenAt = condition.seenAt();
            changed.add(alert);
        }
    }

    /** Ends the alerts of rules that are off or gone, and suppresses those of routers that are down. */
    public void review(AlertFile file, Set<Integer> downRouters, long now) {
        for (Alert alert : List.copyOf(active.values())) {
            boolean suppressed = file.of(Rule.ROUTER_DOWN).enabled() && downRouters.contains(alert.routerId);
            if (file.inForce(alert.rule, alert.labels()).isEmpty()) {
                end(alert, now);
            } else if (suppressed != alert.suppressed) {
                alert.suppressed = suppressed;
                changed.add(alert);
            }
        }
    }

    public void touch(Alert alert) {
        changed.add(alert);
    }

    public void settle(Alert alert) {
        alert.settled = true;
        unsettled.remove(alert.id);
        counts.merge(alert.rule, -1, Integer::sum);
        changed.add(alert);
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
        counts.merge(alert.rule, 1, Integer::sum);
        if (alert.endsAt == 0) {
            active.put(alert.fingerprint, alert);
        }
    }

    private void end(Alert alert, long now) {
        active.remove(alert.fingerprint);
        alert.endsAt = now;
        changed.add(alert);
        if (alert.firedAt == 0) {
            settle(alert);
        }
    }
}
