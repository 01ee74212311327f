package io.ribwatch.alerting.delivery;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Receiver;
import io.ribwatch.alertfile.Routing;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Alert;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.events.Micros;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides when the alerts of a rule go to a receiver, as Alertmanager's three timers do. */
public final class Grouper {
    private static final int MAX_ALERTS = 1000;

    /** Alertmanager resolves an alert that is not sent again. */
    static final Duration ALERTMANAGER_REPEAT = Duration.ofMinutes(1);

    /**
     * What people have said.
     *
     * @param backedUp receivers with notifications waiting, which get no reminders on top
     */
    public record Mutes(List<Map<String, String>> silences, Set<UUID> acknowledged, Set<String> backedUp) {
        boolean hides(Alert alert) {
            return alert.suppressed
                    || silences.stream()
                            .anyMatch(matchers -> alert.labels.entrySet().containsAll(matchers.entrySet()));
        }
    }

    private record Group(Receiver receiver, Routing routing, Rule rule, String severity) {
        String key() {
            return routing.match() + ":{alertname=\"" + rule + "\", severity=\"" + severity + "\"}";
        }
    }

    private final Map<String, Long> sentAt;
    private final String externalUrl;

    /** @param sentAt when each group last went out. It is kept up to date */
    public Grouper(Map<String, Long> sentAt, String externalUrl) {
        this.sentAt = sentAt;
        this.externalUrl = externalUrl;
    }

    /** The notifications that are due. The alerts are marked as told, and settled when nobody is left to tell. */
    public List<Notification> due(AlertBook book, AlertFile file, Mutes mutes, long now) {
        Map<Group, List<Alert>> groups = new LinkedHashMap<>();
        for (Alert alert : List.copyOf(book.all())) {
            List<Group> audience = alert.firedAt == 0 ? List.of() : audience(alert, file, mutes);
            audience.forEach(group ->
                    groups.computeIfAbsent(group, absent -> new ArrayList<>()).add(alert));
            if (alert.endsAt != 0 && audience.isEmpty()) {
                book.settle(alert);
            }
        }
        List<Notification> due = new ArrayList<>();
        Set<String> keys = new HashSet<>();
        groups.forEach((group, alerts) -> {
            String key = group.receiver.name() + " " + group.key();
            keys.add(key);
            if (isDue(group, alerts, sentAt.get(key), mutes, now)) {
                sentAt.put(key, now);
                due.add(tell(group, alerts, book));
            }
        });
        sentAt.keySet().retainAll(keys);
        return due;
    }

    /** Whoever heard that an alert fires hears that it is resolved, silenced or not. */
    private static List<Group> audience(Alert alert, AlertFile file, Mutes mutes) {
        Routing routing = file.route(alert.labels);
        if (routing == null) {
            return List.of();
        }
        boolean hidden = mutes.hides(alert);
        return routing.receivers().stream()
                .filter(name -> alert.told.containsKey(name)
                        ? alert.told.getOrDefault(name, false) && (alert.endsAt != 0 || !hidden)
                        : !hidden)
                .flatMap(name -> file.receiver(name).stream())
                .map(receiver -> new Group(receiver, routing, alert.rule, alert.label("severity")))
                .toList();
    }

    private static boolean isDue(Group group, List<Alert> alerts, @Nullable Long sent, Mutes mutes, long now) {
        String name = group.receiver.name();
        Routing.Timers timers = group.routing.timers(group.severity);
        OptionalLong news = alerts.stream()
                .filter(alert -> !alert.told.containsKey(name) || alert.endsAt != 0)
                .mapToLong(alert -> alert.firedAt)
                .min();
        if (sent == null) {
            // A group without news is one whose silence or suppression has ended.
            return news.isEmpty() || now - news.getAsLong() >= Micros.of(timers.groupWait());
        }
        boolean alertmanager = group.receiver.type() == Receiver.Type.ALERTMANAGER;
        Duration repeat = alertmanager
                ? Collections.min(List.of(ALERTMANAGER_REPEAT, timers.repeatInterval()))
                : timers.repeatInterval();
        boolean wanted = !mutes.backedUp.contains(name)
                && (alertmanager || alerts.stream().anyMatch(alert -> !mutes.acknowledged.contains(alert.id)));
        return (news.isPresent() && now - sent >= Micros.of(timers.groupInterval()))
                || (wanted && now - sent >= Micros.of(repeat));
    }

    /** An alert that was over before anybody heard of it is still sent as firing first. */
    private Notification tell(Group group, List<Alert> alerts, AlertBook book) {
        String name = group.receiver.name();
        Set<Alert> firing = alerts.stream()
                .filter(alert -> alert.endsAt == 0 || !alert.told.containsKey(name))
                .collect(Collectors.toSet());
        // New alerts go first, so that they are not cut off. Of two spells of one thing, the later is shown.
        Map<String, Alert> latest = new LinkedHashMap<>();
        alerts.forEach(alert -> latest.put(alert.fingerprint, alert));
        List<Alert> shown = latest.values().stream()
                .sorted(Comparator.comparing(alert -> alert.told.containsKey(name)))
                .toList();
        for (Alert alert : alerts) {
            boolean staysFiring = firing.contains(alert) && alert.equals(latest.get(alert.fingerprint));
            if (!Objects.equals(alert.told.put(name, staysFiring), staysFiring)) {
                book.touch(alert);
            }
        }
        int max = group.receiver.type() == Receiver.Type.ALERTMANAGER ? AlertBook.MAX_PER_RULE : MAX_ALERTS;
        return Notification.of(name, group.key(), shown, firing::contains, max, externalUrl);
    }
}
