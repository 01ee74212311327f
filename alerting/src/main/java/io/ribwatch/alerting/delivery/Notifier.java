package io.ribwatch.alerting.delivery;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.events.Micros;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Takes alerts to their receivers, in two steps. {@link #prepare} decides, and changes only the book and the outbox. The caller
 * stores both in one transaction, and only then lets {@link #send} start the attempts. So whatever a receiver may have heard is
 * stored, and a crash at any point repeats a notification at worst.
 */
public final class Notifier {
    /** How often the timers and the silences are looked at while no alert changes. */
    private static final long INTERVAL = Micros.of(Duration.ofSeconds(1));

    private final AlertBook book;
    private final AlertFile file;
    private final Grouper grouper;
    private final Outbox outbox;
    private final Supplier<Mutes> currentMutes;
    private final List<Outbox.Turn> leaving = new ArrayList<>();
    private Mutes mutes = Mutes.NONE;
    private long mutesReadAt;
    private long groupedAt;

    public Notifier(AlertBook book, AlertFile file, Grouper grouper, Outbox outbox, Supplier<Mutes> currentMutes) {
        this.book = book;
        this.file = file;
        this.grouper = grouper;
        this.outbox = outbox;
        this.currentMutes = currentMutes;
    }

    public void prepare(long now) {
        collect(now);
        if (book.hasChanged() || Math.abs(now - groupedAt) >= INTERVAL) {
            groupedAt = now;
            readMutes(now);
            grouper.group(
                    book,
                    file,
                    mutes,
                    outbox::isBusy,
                    (notification, group) -> outbox.add(notification, group, now),
                    now);
        }
        for (Outbox.Turn turn : outbox.turns(file, now)) {
            readMutes(now);
            withoutHidden(turn).ifPresent(leaving::add);
        }
    }

    public void send() {
        leaving.forEach(outbox::start);
        leaving.clear();
    }

    /** The last step before a clean stop. What it changes must be stored too. */
    public void finish(long now) {
        outbox.linger();
        collect(now);
    }

    private void readMutes(long now) {
        if (mutesReadAt != now) {
            mutesReadAt = now;
            mutes = currentMutes.get();
        }
    }

    private void collect(long now) {
        for (Delivery delivery : outbox.collect(file, now)) {
            if (delivery.hasArrived()) {
                receipts(delivery).arrived();
            } else {
                receipts(delivery).failed(delivery.unsure, now - outbox.giveUpAfter(), now);
            }
        }
    }

    private Receipts receipts(Delivery delivery) {
        return new Receipts(book, delivery.receiver, delivery.id);
    }

    /** Takes out the firing alerts that a silence or a suppression has come to cover while the notification waited. */
    private Optional<Outbox.Turn> withoutHidden(Outbox.Turn turn) {
        Delivery delivery = turn.delivery();
        Predicate<JsonObject> hidden = item -> Notification.isFiring(item)
                && Notification.alertId(item)
                        .flatMap(book::get)
                        .filter(mutes::hides)
                        .isPresent();
        Set<String> subjects = turn.notification().alerts().stream()
                .filter(hidden)
                .map(item -> item.getString("fingerprint"))
                .collect(Collectors.toSet());
        if (subjects.isEmpty()) {
            return Optional.of(turn);
        }
        // Its earlier spells and stages were to end by giving way to it, so they go back to their group too.
        Optional<Notification> rest = turn.notification()
                .without(delivery.group == null ? hidden : item -> subjects.contains(item.getString("fingerprint")));
        receipts(delivery).withdrawn(alert -> rest.isEmpty() || subjects.contains(alert.fingerprint), delivery.unsure);
        if (rest.isEmpty()) {
            delivery.group = null;
            outbox.fail(delivery, "withdrawn, because its alerts are silenced or suppressed");
            return Optional.empty();
        }
        outbox.rewrite(delivery, rest.get());
        return Optional.of(new Outbox.Turn(turn.receiver(), delivery, turn.to(), rest.get()));
    }
}
