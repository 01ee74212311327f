package io.ribwatch.alerting.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Receiver;
import io.ribwatch.alertfile.Routing;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.alerting.alerts.Alert;
import io.ribwatch.alerting.delivery.Grouper;
import io.ribwatch.alerting.delivery.Notification;
import io.ribwatch.alerting.delivery.Outbox;
import io.ribwatch.alerting.rules.PipelineRules;
import io.ribwatch.events.Micros;
import io.ribwatch.store.DatabaseFailure;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The one alert that cannot live in the database: that it is away. It goes straight to the receivers, with retries in
 * memory, and joins the history when the database is back.
 *
 * <p>From before its first notification until its end is delivered, a note of it lies on a shelf. Whichever process is next
 * responsible takes it up from there. The IDs of its first and its last notification follow from the alert's, so one that two
 * processes send is the same to its receiver. Without the shelf all else still works.
 */
final class Outage {
    private static final Logger LOG = Logger.getLogger(Outage.class);

    private final Outbox outbox;
    private final OutageNote.Shelf shelf;
    private final Consumer<Alert> history;
    private final String externalUrl;

    /** When each receiver was last told of the present outage. */
    private final Map<String, Long> toldAt = new HashMap<>();

    private final Stalls stalls = new Stalls();
    private long awaySince;

    /** The latest, which may have ended. */
    private @Nullable Alert alert;

    private boolean recalled;
    private Optional<OutageNote> shelved = Optional.empty();

    Outage(Outbox outbox, OutageNote.Shelf shelf, Consumer<Alert> history, String externalUrl) {
        this.outbox = outbox;
        this.shelf = shelf;
        this.history = history;
        this.externalUrl = externalUrl;
    }

    /**
     * @param problem why the database cannot be used now, if it cannot
     * @param responsible false in an instance that was the standby when the database went
     */
    void check(AlertFile file, Optional<String> problem, boolean responsible, long now) {
        RuleSettings settings = file.of(Rule.PIPELINE);
        Duration allowed = settings.period("database_away").plus(settings.delay());
        boolean anew = stalls.wasHeldUp(now, allowed) || awaySince == 0;
        awaySince = problem.isEmpty() ? 0 : anew ? now : awaySince;
        recalled &= responsible;
        if (responsible && !recalled && !isOpen()) {
            recall(file, now);
        }
        if (!isOpen() && awaySince != 0 && responsible && settings.enabled() && now - awaySince >= Micros.of(allowed)) {
            String summary = "No route is stored and no other rule is evaluated: " + problem.orElseThrow();
            open(new OutageNote(UUID.randomUUID(), summary, awaySince, now, 0, false), file, now);
        }
        if (alert != null && alert.endsAt == 0) {
            if (awaySince == 0) {
                end(alert, now, now);
            } else {
                remind(alert, file, now);
            }
        }
        outbox.collect(file, now);
        outbox.takeChanged();
        shelve(file);
        outbox.turns(file, now).forEach(outbox::start);
    }

    private boolean isOpen() {
        return alert != null && alert.endsAt == 0;
    }

    private void recall(AlertFile file, long now) {
        try {
            shelved = shelf.read();
            recalled = true;
            shelved.filter(note -> alert == null || !alert.id.equals(note.id()))
                    .ifPresent(note -> open(note, file, now));
        } catch (IOException e) {
            LOG.debugf(e, "The note of an earlier outage cannot be read yet");
        }
    }

    private void open(OutageNote note, AlertFile file, long now) {
        Alert opened = Alert.start(
                note.id(),
                PipelineRules.about(PipelineRules.DATABASE, note.summary()).since(note.startsAt()),
                file.of(Rule.PIPELINE).severity(),
                now);
        opened.firedAt = note.firedAt();
        alert = opened;
        recalled = true;
        toldAt.clear();
        Routing routing = file.route(opened.labels());
        for (String receiver : routing == null ? List.<String>of() : routing.receivers()) {
            toldAt.put(receiver, now);
            if (!note.delivered() && note.endsAt() == 0) {
                tell(receiver, opened, "firing", now);
            }
        }
        if (note.endsAt() != 0) {
            end(opened, note.endsAt(), now);
        }
    }

    /** Also tells a receiver that the routing has come to name. */
    private void remind(Alert current, AlertFile file, long now) {
        Routing routing = file.route(current.labels());
        for (Receiver receiver : file.receivers()) {
            if (routing != null
                    && routing.receivers().contains(receiver.name())
                    && outbox.waitingFor(receiver.name()) == 0
                    && now - toldAt.getOrDefault(receiver.name(), 0L)
                            >= Micros.of(Grouper.repeatInterval(receiver, routing.timers(current.label("severity"))))) {
                toldAt.put(receiver.name(), now);
                tell(receiver.name(), current, "reminder " + now, now);
            }
        }
    }

    private void end(Alert current, long endsAt, long now) {
        current.endsAt = endsAt;
        current.settled = true;
        toldAt.keySet().forEach(receiver -> tell(receiver, current, "resolved", now));
        try {
            history.accept(current);
        } catch (DatabaseFailure e) {
            LOG.warnf("The database's outage is missing from the alert history: %s", e.getMessage());
        }
    }

    private void tell(String receiver, Alert current, String occasion, long now) {
        List<Notification.Item> items = List.of(new Notification.Item(current, current.labels(), current.endsAt));
        UUID id = UUID.nameUUIDFromBytes((current.id + " " + occasion + " " + receiver).getBytes(UTF_8));
        outbox.add(
                new Notification(
                        id,
                        receiver,
                        Notification.of(receiver, "database", items, 1, externalUrl)
                                .body()),
                null,
                now);
    }

    private void shelve(AlertFile file) {
        boolean delivered = file.receivers().stream().allMatch(receiver -> outbox.waitingFor(receiver.name()) == 0);
        Optional<OutageNote> note = Optional.ofNullable(alert)
                .filter(latest -> latest.endsAt == 0 || !delivered)
                .map(latest -> new OutageNote(
                        latest.id, latest.summary, latest.startsAt, latest.firedAt, latest.endsAt, delivered));
        if (!note.equals(shelved)) {
            try {
                shelf.write(note);
                shelved = note;
            } catch (IOException e) {
                LOG.debugf(e, "The note of the database's outage cannot be written yet");
            }
        }
    }
}
