package io.ribwatch.alerting.delivery;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Receiver;
import io.ribwatch.alertfile.Routing;
import io.ribwatch.alerting.alerts.Alert;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.alerting.alerts.Stage;
import io.ribwatch.events.Micros;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the alerts of a rule go to a receiver, as Alertmanager's three timers do.
 *
 * <p>An alert that grows has a new {@link Stage}, which is routed like a new alert. Its earlier stage stays in the groups that
 * heard of it, where it causes no reminders, but keeps the group firing until the alert ends. It leaves sooner only where
 * the new stage takes its place: in the same group, or anywhere in Alertmanager, which is told that the old labels have ended.
 */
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
        boolean hides(Member member) {
            return member.alert.suppressed
                    || silences.stream()
                            .anyMatch(
                                    matchers -> member.stage.labels().entrySet().containsAll(matchers.entrySet()));
        }
    }

    private record Group(Receiver receiver, Routing routing, String rule, String severity) {
        String key() {
            return routing.match() + ":{alertname=\"" + rule + "\", severity=\"" + severity + "\"}";
        }

        boolean isAlertmanager() {
            return receiver.type() == Receiver.Type.ALERTMANAGER;
        }
    }

    private record Member(Alert alert, Stage stage) {
        boolean isCurrent() {
            return stage.labels().equals(alert.labels());
        }

        boolean isNewTo(String receiver) {
            return isCurrent() && !stage.told().containsKey(receiver);
        }

        boolean isOwedTo(String receiver) {
            return isNewTo(receiver) || stage.isFiringAt(receiver);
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
        Map<Group, List<Member>> groups = new LinkedHashMap<>();
        for (Alert alert : List.copyOf(book.all())) {
            boolean heard = false;
            for (Member member : members(alert)) {
                for (Group group : audience(member, file, mutes)) {
                    groups.computeIfAbsent(group, absent -> new ArrayList<>()).add(member);
                    heard = true;
                }
            }
            if (alert.endsAt != 0 && !heard) {
                book.settle(alert);
            }
        }
        List<Notification> due = new ArrayList<>();
        Set<String> keys = new HashSet<>();
        groups.forEach((group, members) -> {
            String key = group.receiver.name() + " " + group.key();
            keys.add(key);
            // Another group may just have replaced some.
            members.removeIf(member -> !member.isOwedTo(group.receiver.name()));
            if (!members.isEmpty() && isDue(group, members, sentAt.get(key), mutes, now)) {
                sentAt.put(key, now);
                due.add(tell(group, members, book, now));
            }
        });
        sentAt.keySet().retainAll(keys);
        return due;
    }

    private static List<Member> members(Alert alert) {
        return alert.firedAt == 0
                ? List.of()
                : Stream.concat(alert.earlier().stream(), Stream.of(alert.current()))
                        .map(stage -> new Member(alert, stage))
                        .toList();
    }

    /** Whoever heard that an alert fires hears that it is resolved, silenced or not. */
    private static List<Group> audience(Member member, AlertFile file, Mutes mutes) {
        Stage stage = member.stage;
        Routing routing = file.route(stage.labels());
        if (routing == null) {
            return List.of();
        }
        boolean hidden = mutes.hides(member);
        return routing.receivers().stream()
                .filter(name ->
                        member.isOwedTo(name) && (!hidden || (stage.isFiringAt(name) && member.alert.endsAt != 0)))
                .flatMap(name -> file.receiver(name).stream())
                .map(receiver -> new Group(receiver, routing, stage.label("alertname"), stage.label("severity")))
                .toList();
    }

    private static boolean isDue(Group group, List<Member> members, @Nullable Long sent, Mutes mutes, long now) {
        String name = group.receiver.name();
        Routing.Timers timers = group.routing.timers(group.severity);
        OptionalLong news = members.stream()
                .filter(member -> member.isNewTo(name) || member.alert.endsAt != 0)
                .mapToLong(member -> member.alert.firedAt)
                .min();
        if (sent == null) {
            // A group without news is one whose silence or suppression has ended.
            return news.isEmpty() || now - news.getAsLong() >= Micros.of(timers.groupWait());
        }
        Duration repeat = group.isAlertmanager()
                ? Collections.min(List.of(ALERTMANAGER_REPEAT, timers.repeatInterval()))
                : timers.repeatInterval();
        boolean wanted = !mutes.backedUp.contains(name)
                && (group.isAlertmanager()
                        || members.stream()
                                .anyMatch(
                                        member -> member.isCurrent() && !mutes.acknowledged.contains(member.alert.id)));
        return (news.isPresent() && now - sent >= Micros.of(timers.groupInterval()))
                || (wanted && now - sent >= Micros.of(repeat));
    }

    /** An alert that was over before anybody heard of it is still sent as firing first. */
    private Notification tell(Group group, List<Member> members, AlertBook book, long now) {
        String name = group.receiver.name();
        List<Notification.Item> replaced = group.isAlertmanager() ? replace(members, name, now) : List.of();
        // Of two spells or stages that the receiver takes for one thing, the later is shown.
        Map<Object, Member> latest = new LinkedHashMap<>();
        members.stream()
                .filter(member -> member.isOwedTo(name))
                .forEach(member ->
                        latest.put(group.isAlertmanager() ? member.stage.labels() : member.alert.fingerprint, member));
        // New alerts go first, so that they are not cut off.
        List<Member> shown = latest.values().stream()
                .sorted(Comparator.comparing(member -> !member.isNewTo(name)))
                .toList();
        Set<Stage> firing = Collections.newSetFromMap(new IdentityHashMap<>());
        List<Notification.Item> items = new ArrayList<>();
        for (Member member : shown) {
            long endsAt = member.isNewTo(name) ? 0 : member.alert.endsAt;
            if (endsAt == 0) {
                firing.add(member.stage);
            }
            items.add(new Notification.Item(
                    member.alert, group.isAlertmanager() ? member.stage.labels() : member.alert.labels(), endsAt));
        }
        items.addAll(replaced);
        for (Member member : members) {
            boolean staysFiring = firing.contains(member.stage);
            if (!Objects.equals(member.stage.told().put(name, staysFiring), staysFiring)) {
                book.touch(member.alert);
            }
        }
        return Notification.of(
                name, group.key(), items, group.isAlertmanager() ? items.size() : MAX_ALERTS, externalUrl);
    }

    /** Ends the old labels of the open alerts whose new ones Alertmanager is about to hear. */
    private static List<Notification.Item> replace(List<Member> members, String name, long now) {
        List<Notification.Item> ended = new ArrayList<>();
        for (Member member : members) {
            for (Stage stage : member.alert.earlier()) {
                if (member.isNewTo(name) && member.alert.endsAt == 0 && stage.isFiringAt(name)) {
                    stage.told().put(name, false);
                    ended.add(new Notification.Item(member.alert, stage.labels(), now));
                }
            }
        }
        return ended;
    }
}
