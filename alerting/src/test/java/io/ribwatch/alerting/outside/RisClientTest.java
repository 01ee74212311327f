package io.ribwatch.alerting.outside;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.testing.RisLive;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The client's decisions, with a socket in memory. */
class RisClientTest extends ClientCase {
    private static final RisPeer STORED = new RisPeer("rrc00", IpAddress.parse("192.0.2.1"));

    private enum Service {
        WORKS,
        MUTE,
        REFUSES,
        HANGS_UP
    }

    private final List<Instant> attempts = new ArrayList<>();
    private final List<String> requests = new ArrayList<>();
    private final Deque<String> inbox = new ArrayDeque<>();
    private Service service = Service.WORKS;

    private final class Socket implements RisSocket {
        @Override
        public boolean hasOpened() {
            return service != Service.REFUSES;
        }

        @Override
        public void send(String message) {
            JsonObject request = new JsonObject(message);
            JsonObject data = request.getJsonObject("data");
            if (data != null) {
                requests.add((request.getString("type").equals("ris_subscribe") ? "+" : "-")
                        + data.getString("prefix", data.getString("path", data.getString("type")))
                        + (data.getBoolean("moreSpecific", true) ? "" : " exactly"));
            } else if (service != Service.MUTE) {
                inbox.add("{\"type\":\"pong\",\"data\":null}");
            }
        }

        @Override
        public String receive(Duration wait) throws IOException {
            if (inbox.isEmpty() && (service == Service.REFUSES || service == Service.HANGS_UP)) {
                throw new IOException("it is away");
            }
            return inbox.poll();
        }

        @Override
        public void close() {
            inbox.clear();
        }
    }

    @BeforeEach
    void create() {
        start(URI.create("ws://127.0.0.1/?key=secret"), url -> {
            attempts.add(now);
            return new Socket();
        });
    }

    private void pass(int seconds) throws InterruptedException {
        for (int i = 0; i < seconds; i++) {
            client.step(Duration.ZERO);
            now = now.plusSeconds(1);
        }
    }

    private void receive(String... messages) throws InterruptedException {
        inbox.addAll(List.of(messages));
        pass(2);
    }

    private Optional<Condition> silence() {
        return client.standing().silence(Micros.of(now));
    }

    private List<String> problems() {
        return client.standing().problems(Micros.of(now));
    }

    @Test
    void aQuietDayOnWhichPingsAreAnsweredIsNoSilence() throws Exception {
        pass(86_400);

        assertThat(silence()).isEmpty();
        assertThat(problems()).isEmpty();
        assertThat(told()).containsExactly("opened");
        assertThat(records).filteredOn(BmpRecord::hasHeartbeat).hasSize(86_400 / 5 - 1);
    }

    @Test
    void aMuteConnectionIsReplacedBeforeAnybodyIsTold() throws Exception {
        pass(30);
        service = Service.MUTE;
        pass(41);
        service = Service.WORKS;
        for (int i = 0; i < 200; i++) {
            pass(1);
            assertThat(silence()).isEmpty();
        }

        assertThat(told()).containsExactly("opened", "closed: it does not answer", "opened");
    }

    @Test
    void aServiceThatIsAwayIsAskedLessAndLessOftenAndIsReportedUntilItWorks() throws Exception {
        pass(21);
        service = Service.REFUSES;
        pass(118);
        assertThat(silence()).isEmpty();

        pass(200);
        assertThat(silence().orElseThrow().doubtful()).isFalse();
        assertThat(silence().orElseThrow().labels()).containsEntry("cause", "outside-silent");
        assertThat(problems()).singleElement().asString().contains("silent for over 2m", "ws://127.0.0.1/: it is away");
        assertThat(IntStream.range(2, attempts.size())
                        .mapToObj(i -> Duration.between(attempts.get(i - 1), attempts.get(i))
                                .toSeconds()))
                .startsWith(2L, 4L, 8L, 16L, 32L, 60L, 60L);

        service = Service.WORKS;
        pass(71);
        assertThat(silence()).isEmpty();
        assertThat(problems()).isEmpty();
    }

    @Test
    void aServiceThatAnswersOnceAndHangsUpIsSilentToo() throws Exception {
        service = Service.HANGS_UP;
        pass(121);

        assertThat(silence().orElseThrow().doubtful()).isFalse();
        assertThat(attempts).hasSize(7);
    }

    @Test
    void afterARestartAnAlertNeitherStartsNorEndsUntilTheViewHasWorked() throws Exception {
        pass(5);
        assertThat(silence().orElseThrow().doubtful()).isTrue();
        assertThat(problems()).isEmpty();

        pass(6);
        assertThat(silence()).isEmpty();
    }

    @Test
    void routesThatKafkaRefusesAreASilenceWithThatCause() throws Exception {
        kafka = CompletableFuture.failedFuture(new IllegalStateException("Not authorized to access topics"));
        pass(130);

        assertThat(problems()).singleElement().asString().contains("Kafka refuses its routes", "Not authorized");
    }

    @Test
    void whileKafkaIsAwayItsBacklogIsBoundedAndNoSecondOneStarts() throws Exception {
        kafka = new CompletableFuture<>();
        String[] many = IntStream.range(0, 4096)
                .mapToObj(i -> "10.1." + i / 16 + "." + i % 16 * 16 + "/28")
                .toArray(String[]::new);
        while (records.stream().noneMatch(BmpRecord::hasClosed)) {
            receive(NORTH.announce("64510", many));
        }
        inbox.clear();
        pass(300);

        assertThat(records.stream().mapToLong(BmpRecord::getSerializedSize).sum())
                .isLessThan(OutsideRouter.MAX_UNACKNOWLEDGED_BYTES + (1 << 20));
        assertThat(attempts).hasSize(1);
        assertThat(problems()).singleElement().asString().contains("Kafka does not take its routes");

        kafka.complete(null);
        pass(12);
        assertThat(silence()).isEmpty();
    }

    @Test
    void anEditKeepsTheConnectionAndStartsSubscriptionsBeforeItEndsAny() throws Exception {
        pass(1);
        assertThat(requests).containsExactly("+RIS_PEER_STATE", "+10.1.0.0/16", "+64520$");
        requests.clear();

        watch("[{prefix: 10.0.0.0/15, origins: 64510}, {asn: 64520}]", "10.1.1.0/24", "2001:db8::/32");
        pass(1);

        assertThat(requests).containsExactly("+10.0.0.0/15", "+2001:db8::/32", "-10.1.0.0/16");
        assertThat(attempts).hasSize(1);
    }

    @Test
    void aLateCopyOfAnAnnouncementDoesNotUndoItsWithdrawal() throws Exception {
        String announcement = NORTH.announce("64666", "10.1.0.0/24");
        receive(announcement, NORTH.withdraw("10.1.0.0/24"), announcement);

        assertThat(told()).containsExactly("opened", "rrc00 +10.1.0.0/24 64496 64666", "rrc00 -10.1.0.0/24");
    }

    @Test
    void aDefaultRouteOfAWatchedAsIsNeitherKeptNorSubscribedTo() throws Exception {
        receive(NORTH.announce("64520", "0.0.0.0/0", "172.16.0.0/12"));

        assertThat(told()).containsExactly("opened", "rrc00 +172.16.0.0/12 64496 64520");
        assertThat(requests).last().isEqualTo("+172.16.0.0/12 exactly");
        assertThat(requests).hasSize(4);
    }

    @Test
    void aRestartGoesOnWithTheStoredPeersAndPrefixes() throws Exception {
        client.restore(
                new Inventory(Set.of(STORED), Map.of(Prefix.parse("172.16.0.0/24"), 64520L), List.of(), List.of()));
        receive(SOUTH.state("down"), NORTH.state("connected"), NORTH.state("down"));

        assertThat(requests).contains("+172.16.0.0/24 exactly");
        assertThat(told()).containsExactly("opened", "rrc00 DOWN");
    }

    @Test
    void aPeerThatWasHeardBeforeAGapCanGoDownAfterIt() throws Exception {
        receive(NORTH.announce("64666", "10.1.0.0/16"));
        client.close("a gap");
        pass(2);
        receive(NORTH.state("down"));

        assertThat(told()).endsWith("closed: a gap", "opened", "rrc00 DOWN");
    }

    @Test
    void aPrefixThatAWatchedAsHasLeftIsLetGoOnceTheWriterMustHaveItsRoutes() throws Exception {
        Inventory empty = new Inventory(Set.of(), Map.of(), List.of(), List.of());
        receive(NORTH.announce("64520", "172.16.0.0/24"));
        client.restore(empty);
        pass(3600);
        assertThat(requests).doesNotContain("-172.16.0.0/24 exactly");

        client.restore(empty);
        pass(1);
        assertThat(requests).contains("-172.16.0.0/24 exactly");
    }

    @Test
    void routesAreGivenUpWithTheirCauseUnlessTheirPrefixIsWatchedAgain() throws Exception {
        List<Inventory.Route> routes = Stream.of("10.1.0.0/16", "10.2.0.0/16")
                .map(prefix -> new Inventory.Route(STORED, Prefix.parse(prefix)))
                .toList();
        client.restore(new Inventory(Set.of(STORED), Map.of(), routes, routes.subList(0, 1)));
        pass(2);

        assertThat(told())
                .containsExactly(
                        "opened",
                        "rrc00 -10.2.0.0/16 the prefix is not watched any more",
                        "rrc00 -10.1.0.0/16 not announced again within 168h after a gap");
        assertThat(records.get(1).getPeer().getEventsList())
                .map(event -> event.getWithdrawn().getOnlyUnconfirmed())
                .containsExactly(false, true);
    }

    @Test
    void anUnreadableMessageOfAPeerIsAGapInItsSequence() throws Exception {
        receive(NORTH.announce("64510", "10.1.0.0/16"), "<html>", NORTH.withdraw("10.1.0.0/99"));

        assertThat(records)
                .filteredOn(BmpRecord::hasPeer)
                .map(record -> record.getPeer().getSequence())
                .containsExactly(1L, 3L);
        assertThat(meters.malformed.count()).isEqualTo(2);
    }

    @Test
    void aRefusedSubscriptionIsAProblemAndAnErrorExplainsAnEnd() throws Exception {
        String accepted = "{\"type\":\"ris_subscribe_ok\",\"data\":{}}";
        receive(accepted, accepted, RisLive.error("too\nmany"));
        assertThat(problems()).containsExactly("RIS Live has not accepted 1 of the subscriptions: too many.");

        service = Service.HANGS_UP;
        pass(1);
        assertThat(told()).last().isEqualTo("closed: it is away, after the error: too many");
    }

    @Test
    void aConnectionOutranksTheLastEvenIfThatInstancesClockWasAhead() throws Exception {
        long ahead = Micros.of(now.plusSeconds(600));
        client.noteRouter(false, ahead);
        pass(1);
        assertThat(records.get(0).getConnection().getStartedMicros()).isGreaterThan(ahead);

        client.noteRouter(true, ahead + 5);
        pass(2);
        assertThat(told()).containsExactly("opened", "closed: its router was retired", "opened");
    }
}
