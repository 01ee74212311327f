package io.ribwatch.alerting.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Receiver;
import io.ribwatch.alerting.TestFiles;
import io.ribwatch.alerting.alerts.Alert;
import io.ribwatch.alerting.delivery.Notification;
import io.ribwatch.alerting.delivery.Outbox;
import io.ribwatch.alerting.delivery.Outcome;
import io.ribwatch.service.TestCluster;
import io.ribwatch.testing.TestKafka;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** The alert that the database is away, through restarts and freezes of alerting, on a clock that counts seconds. */
class OutageTest implements OutageNote.Shelf {
    private static final AlertFile FILE =
            TestFiles.alertFile("receivers: [{name: hook, type: webhook, url: 'http://127.0.0.1/'}]");
    private static final Optional<String> AWAY = Optional.of("no answer");
    private static final Optional<String> WELL = Optional.empty();

    /** What has reached the receiver, by {@code webhook-id}. */
    private final Map<UUID, String> heard = new LinkedHashMap<>();

    private final List<UUID> attempts = new ArrayList<>();
    private final Map<UUID, Alert> history = new HashMap<>();
    private Optional<OutageNote> note = Optional.empty();
    private boolean kafkaAway;
    private boolean receiverAway;
    private boolean answersLost;
    private boolean responsible = true;
    private long second = 1_700_000_000;
    private Outage outage = start();

    @Override
    public Optional<OutageNote> read() throws IOException {
        if (kafkaAway) {
            throw new IOException("no Kafka");
        }
        return note;
    }

    @Override
    public void write(Optional<OutageNote> next) throws IOException {
        read();
        note = next;
    }

    private Outage start() {
        return new Outage(
                new Outbox(this::attempt, Duration.ofDays(1)), this, alert -> history.put(alert.id, alert), "");
    }

    private CompletableFuture<Outcome> attempt(Receiver receiver, Notification notification, List<String> to) {
        attempts.add(notification.id());
        if (!receiverAway) {
            heard.put(notification.id(), notification.body().getString("status"));
        }
        return CompletableFuture.completedFuture(new Outcome(
                receiverAway || answersLost ? "HTTP 503" : null, false, Duration.ZERO, false, Set.of(), Set.of()));
    }

    private void pass(int seconds, Optional<String> database) {
        for (int n = 0; n < seconds; n++) {
            outage.check(FILE, database, responsible, second++ * 1_000_000);
        }
    }

    private void assertToldOnceAndEnded() {
        assertThat(heard.values()).containsExactly("firing", "resolved");
        assertThat(history.values())
                .singleElement()
                .matches(alert -> alert.state().equals("resolved"));
        assertThat(note).isEmpty();
    }

    @Test
    void aRestartDuringTheOutageSendsNothingAgain() {
        pass(70, AWAY);
        outage = start();
        pass(100, AWAY);
        pass(5, WELL);

        assertToldOnceAndEnded();
        assertThat(attempts).hasSize(2);
    }

    @Test
    void anOutageThatEndedWhileAlertingWasAwayIsEndedByTheNextProcess() {
        pass(70, AWAY);
        outage = start();
        kafkaAway = true;
        pass(5, WELL);
        kafkaAway = false;
        pass(5, WELL);

        assertToldOnceAndEnded();
    }

    @Test
    void aStandbyEndsItOnceItHasTakenOver() {
        pass(70, AWAY);
        outage = start();
        responsible = false;
        pass(100, AWAY);
        pass(5, WELL);
        assertThat(heard.values()).containsExactly("firing");
        responsible = true;
        pass(5, WELL);

        assertToldOnceAndEnded();
    }

    @Test
    void whatWasOnItsWayAtARestartComesAgainUnderItsId() {
        answersLost = true;
        pass(70, AWAY);
        outage = start();
        answersLost = false;
        pass(5, AWAY);
        receiverAway = true;
        pass(5, WELL);
        outage = start();
        receiverAway = false;
        pass(5, WELL);

        assertToldOnceAndEnded();
    }

    @Test
    void itIsSentAndRemindedOfAndEndedWhileKafkaIsAwayToo() {
        kafkaAway = true;
        pass(70 + 4 * 3600, AWAY);
        pass(5, WELL);

        assertThat(heard.values()).containsExactly("firing", "firing", "resolved");
    }

    @Test
    void aProbeThatFailsBeforeAFreezeAndOneThatTheFreezeTimedOutAreNoOutage() {
        pass(1, AWAY);
        second += 600;
        pass(1, AWAY);
        pass(5, WELL);

        assertThat(attempts).isEmpty();
    }

    @Test
    void aRealKafkaKeepsTheLargestNote() throws Exception {
        Optional<OutageNote> large = Optional.of(new OutageNote(UUID.randomUUID(), "\1".repeat(9000), 1, 2, 3, true));
        try (TestKafka kafka = new TestKafka();
                TestCluster service = new TestCluster(kafka.address.toString())) {
            KafkaShelf shelf = new KafkaShelf(service.cluster);
            Wait.until(() -> assertThat(shelf.read()).isEmpty());
            Wait.until(() -> shelf.write(large));
            Wait.until(() -> assertThat(shelf.read()).isEqualTo(large));
            Wait.until(() -> shelf.write(Optional.empty()));
            Wait.until(() -> assertThat(shelf.read()).isEmpty());
        }
    }
}
