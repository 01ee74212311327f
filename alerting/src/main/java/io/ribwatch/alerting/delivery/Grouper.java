package io.ribwatch.alerting.delivery;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Receiver;
import io.ribwatch.alertfile.Routing;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Alert;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.alerting.alerts.Stage;
import io.ribwatch.alerting.alerts.Told;
import io.ribwatch.events.Micros;
import io.ribwatch.wire.bytes.Digest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;

/**
 * Decides when the alerts of a group go to a receiver, as Alertmanager's three timers do.
 *
 * <p>Each pass compares the alerts with what each receiver is known to have heard, and whatever differs is news. A group has
 * one notification on its way at a time, so a receiver that comes back gets that one and then the present state. An alert is
 * settled when it has ended and nobody is owed anything about it.
 *
 * <p>An alert that grows has a new {@link Stage}, which is routed like a new alert. Its earlier stage stays in the groups that
 * heard of it, where it causes no reminders, but keeps the group firing until the alert ends.
 */
public final class Grouper {
    /** Alertmanager resolves an alert that is not sent again. */
    static final Duration ALERTMANAGER_REPEAT = Duration.ofMinutes(1);

    /** Longer ones would not fit the index of their table. */
    private static final int MAX_KEY = 600;

    private record Group(Receiver receiver, String key) {
        String name() {
            String name = receiver.name() + " " + key;
            return name.length() <= MAX_KEY ? name : Digest.hex(name);
        }
    }

    private final Map<String, Long> sentAt;
    private final String externalUrl;

    /** @param sentAt when each group last went out. It is kept up to date */
    public Grouper(Map<String, Long> sentAt, String externalUrl) {
        this.sentAt = sentAt;
        this.externalUrl = externalUrl;
    }

    /**
     * Makes the notifications that are due. Their alerts await them, until {@link Receipts} has the outcome.
     *
     * @param busy whether a receiver can take no notification of a group now
     * @param due takes each, with its group
     */
    void group(
            AlertBook book,
            AlertFile file,
            Mutes mutes,
            BiPredicate<String, String> busy,
            BiConsumer<Notification, String> due,
            long now) {
        Set<String> names = new HashSet<>();
        groups(book, file, mutes).forEach((group, members) -> {
            names.add(group.name());
            members.removeIf(member -> member.told().awaited() != null);
            List<Member> reminded = toRemindOf(group, members, mutes, now);
            if (!reminded.isEmpty() || members.stream().anyMatch(member -> isDue(group, member, now))) {
                if (busy.test(group.receiver.name(), group.key)) {
                    return;
                }
                sentAt.put(group.name(), now);
                new Telling(book, group.receiver, group.key, externalUrl, now)
                        .of(members, reminded)
                        .forEach(notification -> due.accept(notification, group.key));
            } else if (members.stream().anyMatch(member -> !member.isNews())) {
                sentAt.putIfAbsent(group.name(), now);
            }
        });
        sentAt.keySet().retainAll(names);
    }

    private static Map<Group, List<Member>> groups(AlertBook book, AlertFile file, Mutes mutes) {
        Map<Rule, Integer> ended = new EnumMap<>(Rule.class);
        book.all().stream()
                .filter(alert -> alert.endsAt != 0)
                .forEach(alert -> ended.merge(alert.rule, 1, Integer::sum));
        Map<Group, List<Member>> groups = new LinkedHashMap<>();
        for (Alert alert : List.copyOf(book.all())) {
            if (alert.firedAt == 0) {
                continue;
            }
            // While a receiver is away, the alerts that come and go must not pile up without end.
            boolean surplus = alert.endsAt != 0 && ended.merge(alert.rule, -1, Integer::sum) >= AlertBook.MAX_PER_RULE;
            boolean hidden = surplus || mutes.hides(alert);
            boolean owed = false;
            for (Stage stage : alert.stages()) {
                Routing routing = alert.routing(stage, file);
                for (Receiver receiver : file.receivers()) {
                    boolean routed = routing != null && routing.receivers().contains(receiver.name());
                    if (!routed && !stage.told().containsKey(receiver.name())) {
                        continue;
                    }
                    Member member = new Member(alert, stage, receiver.name(), routed ? routing : null);
                    if (member.told().isOpen() && member.told().group().isEmpty()) {
                        member.set(member.told()
                                .in(new Member(alert, stage, receiver.name(), routing).groupInFirstRelease(), "", 0));
                        book.touch(alert);
                    }
                    if (isOwed(member, hidden, book)) {
                        groups.computeIfAbsent(
                                        new Group(receiver, member.group(receiver.type())), absent -> new ArrayList<>())
                                .add(member);
                        owed = true;
                    }
                }
            }
            if (alert.endsAt != 0 && !owed) {
                book.settle(alert);
            }
        }
        return groups;
    }

    /** Whoever heard that an alert fires hears that it has ended, hidden or not, and hears of it again when it is hidden no more. */
    private static boolean isOwed(Member member, boolean hidden, AlertBook book) {
        Told told = member.told();
        if (told.awaited() != null || (told.isOpen() && (member.hasEnded() || !hidden))) {
            return true;
        }
        if (told.state() == Told.State.FIRING) {
            member.set(told.again());
            book.touch(member.alert());
        }
        return !hidden && told.state() == Told.State.UNHEARD && member.mustHearThatItFires();
    }

    private boolean isDue(Group group, Member member, long now) {
        if (!member.isNews() || now < member.told().retryAt()) {
            return false;
        }
        Long sent = sentAt.get(group.name());
        // A rule may have read the clock later than this step did.
        return sent == null
                ? Math.max(0, now - member.alert().firedAt)
                        >= Micros.of(member.timers().groupWait())
                : now - sent >= Micros.of(member.timers().groupInterval());
    }

    private List<Member> toRemindOf(Group group, List<Member> members, Mutes mutes, long now) {
        boolean alertmanager = group.receiver.type() == Receiver.Type.ALERTMANAGER;
        long quiet = now - sentAt.getOrDefault(group.name(), now);
        return members.stream()
                .filter(member -> member.routing() != null
                        && (alertmanager
                                || (member.isCurrent() && !mutes.acknowledged().contains(member.alert().id))))
                .filter(member -> quiet >= Micros.of(repeatInterval(group.receiver, member.timers())))
                .toList();
    }

    public static Duration repeatInterval(Receiver receiver, Routing.Timers timers) {
        return receiver.type() == Receiver.Type.ALERTMANAGER
                ? Collections.min(List.of(ALERTMANAGER_REPEAT, timers.repeatInterval()))
                : timers.repeatInterval();
    }
}
