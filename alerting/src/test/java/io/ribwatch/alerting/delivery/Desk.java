package io.ribwatch.alerting.delivery;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Receiver;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.TestFiles;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.alerting.alerts.Condition;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;

/** Alerts on their way to receivers that answer as they are told to, on a fake clock that counts seconds. */
final class Desk {
    static final String RECEIVERS = """
            receivers:
            - {name: hook, type: webhook, url: 'http://127.0.0.1/'}
            - {name: pager, type: pagerduty, routing_key: k, url: 'http://127.0.0.1/'}
            - {name: am, type: alertmanager, url: 'http://127.0.0.1/'}
            - {name: mail, type: email, url: 'smtp://127.0.0.1', from: r@example.net, to: [a@example.net, b@example.net]}
            routing:
            """;
    static final Outcome AWAY = new Outcome("HTTP 503", false, Duration.ZERO);
    static final Outcome REFUSED = new Outcome("HTTP 404", true, Duration.ZERO);
    static final Outcome UNANSWERED = new Outcome("no answer in time", false, Duration.ZERO, true, Set.of(), Set.of());

    final AlertBook book = new AlertBook(List.of());
    final List<Notification> arrived = new ArrayList<>();
    final List<Map<String, String>> silences = new ArrayList<>();
    final Set<UUID> acknowledged = new HashSet<>();
    Function<List<String>, Outcome> answer = to -> Outcome.DELIVERED;
    int attempts;

    private final Map<String, Long> sentAt = new HashMap<>();
    private final List<String> heard = new ArrayList<>();
    private final Outbox outbox = new Outbox(this::attempt, Duration.ofHours(24));
    private AlertFile file;
    private Notifier notifier;
    private long second;

    Desk(String routing) {
        route(routing);
    }

    void route(String routing) {
        file = TestFiles.alertFile(RECEIVERS + routing);
        notifier = new Notifier(book, file, new Grouper(sentAt, ""), outbox, () -> new Mutes(silences, acknowledged));
    }

    private CompletableFuture<Outcome> attempt(Receiver receiver, Notification notification, List<String> to) {
        attempts++;
        Outcome outcome = answer.apply(to);
        List<String> reached = outcome.error() == null ? to : List.copyOf(outcome.accepted());
        if (!reached.isEmpty()) {
            arrived.add(notification);
            heard.add((receiver.type() == Receiver.Type.EMAIL ? String.join(" ", reached) : receiver.name()) + " "
                    + notification.alerts().stream()
                            .limit(5)
                            .map(Notification::line)
                            .toList());
        }
        return CompletableFuture.completedFuture(outcome);
    }

    static Condition hijack(String name) {
        return Condition.of(Rule.WRONG_ORIGIN, name, Map.of("prefix", name), name, new JsonObject());
    }

    /** From now on just these hijacks hold. */
    Desk holding(String... names) {
        return holding(Stream.of(names).map(Desk::hijack).toList());
    }

    Desk holding(List<Condition> conditions) {
        book.reconcile(alert -> true, conditions, file, now());
        return this;
    }

    /** The same, found by a rule that has read the clock after the step did. */
    Desk holdingAMomentLater(String name) {
        book.reconcile(alert -> true, List.of(hijack(name)), file, now() + 1);
        return this;
    }

    private long now() {
        return (1_700_000_000 + second) * 1_000_000;
    }

    /** What arrives in so many seconds. */
    List<String> heardIn(long seconds) {
        heard.clear();
        for (long end = second + seconds; second < end; second++) {
            book.review(file, Set.of(), now());
            notifier.prepare(now());
            book.takeChanged();
            outbox.takeChanged();
            notifier.send();
        }
        return List.copyOf(heard);
    }
}
