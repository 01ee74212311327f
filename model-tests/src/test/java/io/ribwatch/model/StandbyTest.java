package io.ribwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.events.v1.RedumpCommand;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.RouterState;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A router with connections to two collectors, where those do not tell the same story. */
class StandbyTest {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final String TABLE = "198.51.100.1 in-pre";
    private static final String A = "10.1.0.0/16";
    private static final String B = "10.2.0.0/16";
    private static final byte[] END = PEER.monitor(UpdateWriter.endOfRib(Family.IPV4_UNICAST));

    private Instant now = Instant.parse("2020-01-01T00:00:00Z");
    private final MemoryRib rib = new MemoryRib();
    private final Pipeline pipeline = new Pipeline(rib, () -> now, new Random(1));

    /** Those that their collectors' heartbeats name. */
    private final List<RouterSession> live = new ArrayList<>();

    private static byte[] announce(String prefix, long origin) {
        return PEER.monitor(
                UpdateWriter.path(64501, origin).announce("192.0.2.1", prefix).toBytes());
    }

    private static byte[] withdraw(String prefix) {
        return PEER.monitor(new UpdateWriter().withdraw(prefix).toBytes());
    }

    private RouterSession connect(String collector, byte[]... dump) {
        RouterSession session = pipeline.accept(collector);
        live.add(session);
        send(session, BmpWriter.initiation("edge", ""));
        send(session, dump);
        return session;
    }

    private RouterSession dumped(String collector) {
        return connect(collector, PEER.upFrom(50_000, 64500), announce(A, 1), announce(B, 1), END);
    }

    private void send(RouterSession session, byte[]... messages) {
        for (byte[] message : messages) {
            now = now.plusMillis(1);
            pipeline.send(session, message);
        }
        pipeline.sweep();
    }

    private void close(RouterSession session) {
        live.remove(session);
        pipeline.close(session);
        pipeline.sweep();
    }

    private void pass(int seconds) {
        for (int passed = 0; passed < seconds; passed += 5) {
            now = now.plusSeconds(5);
            live.forEach(session -> pipeline.heartbeat(List.of(session), Instant.EPOCH));
            pipeline.tick();
            pipeline.sweep();
        }
    }

    private Stream<String> routes() {
        return rib.routes(null).entrySet().stream()
                .map(route -> route.getKey().substring(TABLE.length() + 1) + " "
                        + route.getValue().origin() + (route.getValue().stale() ? " stale" : ""));
    }

    private RouterState router() {
        return pipeline.publishedRouterState;
    }

    private Stream<Long> closedOnRequest() {
        return pipeline.commands.stream().map(RedumpCommand::getConnectionId).distinct();
    }

    @Test
    void theDumpOfANewConnectionCorrectsWhatAHalfOpenOneMissed() {
        RouterSession halfOpen = dumped("one");
        pass(600);

        connect("two", PEER.upFrom(50_000, 64500), announce(A, 2), END);
        pass(10);

        assertThat(routes()).containsExactly(A + " 2");
        assertThat(closedOnRequest()).isEmpty();
        pass(40);
        assertThat(closedOnRequest()).containsExactly(halfOpen.connection().getId());
        assertThat(pipeline.everPublished).doesNotContain(RouterState.DOWN, TableState.STALE);
    }

    @Test
    void aHalfOpenSocketDoesNotTakeOver() {
        RouterSession halfOpen = dumped("one");
        RouterSession real = dumped("two");
        pass(15);
        send(real, withdraw(B));

        close(real);

        assertThat(routes()).containsExactly(A + " 1 stale");
        pass(5);
        assertThat(routes()).containsExactly(A + " 1 stale");
        assertThat(closedOnRequest()).containsExactly(halfOpen.connection().getId());
        close(halfOpen);
        assertThat(router()).isEqualTo(RouterState.DOWN);
    }

    @Test
    void aStandbyThatWentHalfOpenLaterDoesNotTakeOverEither() {
        RouterSession real = dumped("one");
        dumped("two");
        pass(600);
        send(real, withdraw(B));
        pass(10);

        close(real);

        assertThat(routes()).containsExactly(A + " 1 stale");
        assertThat(router()).isEqualTo(RouterState.DOWN);
    }

    @Test
    void aQuietRouterStaysUpWhenItsNewerConnectionEnds() {
        dumped("one");
        close(dumped("two"));
        pass(120);

        assertThat(routes()).containsExactly(A + " 1", B + " 1");
        assertThat(pipeline.everPublished).doesNotContain(RouterState.DOWN, TableState.STALE);
        assertThat(closedOnRequest()).isEmpty();
    }

    @Test
    void aRouterThatRestartsAndReachesAnotherCollectorIsFollowedAtOnce() {
        dumped("one");
        pass(600);

        RouterSession restarted = connect("two", PEER.upFrom(50_001, 64500), announce(A, 2));
        assertThat(routes()).containsExactly(A + " 2", B + " 1 stale");
        send(restarted, END);
        pass(5);

        assertThat(routes()).containsExactly(A + " 2");
    }

    @Test
    void aStandbyThatTakesOverWithinItsDumpFinishesItAndIsNotAskedForAnother() {
        RouterSession first = dumped("one");
        RouterSession second = connect("two", PEER.upFrom(50_000, 64500), announce(A, 1));
        assertThat(routes()).containsExactly(A + " 1", B + " 1");
        Instant before = now.plusNanos(500_000);
        now = now.plusSeconds(1);

        close(first);

        assertThat(routes()).containsExactly(A + " 1", B + " 1 stale");
        assertThat(rib.routes(now.plusMillis(1))).isEqualTo(rib.routes(null));
        assertThat(rib.routes(before).values()).noneMatch(Model.Route::stale);
        send(second, announce(B, 1), END);
        assertThat(routes()).containsExactly(A + " 1", B + " 1");
        assertThat(rib.tableStates(null)).containsEntry(TABLE, TableState.SYNCED);
        assertThat(rib.history()).isEmpty();
        pass(120);
        assertThat(closedOnRequest()).isEmpty();
        assertThat(pipeline.everPublished).doesNotContain(RouterState.DOWN);
    }

    @Test
    void aStandbyWithoutEndOfRibIsCompleteOnceItIsQuiet() {
        RouterSession first = dumped("one");
        connect("two", PEER.upFrom(50_000, 64500), announce(A, 1), announce(B, 1));
        pass(70);

        close(first);

        assertThat(routes()).containsExactly(A + " 1", B + " 1");
        assertThat(rib.tableStates(null)).containsEntry(TABLE, TableState.SYNCED);
    }

    @Test
    void aChangeThatTheRouterSkippedForOneCollectorIsNotReplayedByTheOther() {
        RouterSession fast = dumped("one");
        RouterSession slow = dumped("two");
        pass(15);

        send(fast, announce(A, 3));
        send(slow, announce(A, 2), announce(A, 3));
        pass(60);

        assertThat(rib.history()).isEqualTo(Map.of(TABLE + " " + A, List.of("1 3")));
        assertThat(rib.discrepancyCount()).isZero();
        assertThat(closedOnRequest()).isEmpty();
    }

    @Test
    void theLastWordOfTheSurvivorCountsThoughItLookedLikeAnEcho() {
        RouterSession first = dumped("one");
        RouterSession second = dumped("two");
        pass(15);
        send(first, announce(A, 2), announce(A, 1));
        send(second, announce(B, 1));
        close(first);

        send(second, announce(A, 2));
        pass(10);

        assertThat(routes()).containsExactly(A + " 2", B + " 1");
    }

    @Test
    void aConnectionThatLosesARecordMakesWayForTheOtherAndNoRouteIsStale() {
        RouterSession first = dumped("one");
        RouterSession second = dumped("two");
        pass(15);

        pipeline.lose(first, announce(A, 2));
        send(first, announce(B, 2));
        send(second, announce(A, 2), announce(B, 2));
        pass(5);

        assertThat(routes()).containsExactly(A + " 2", B + " 2");
        assertThat(pipeline.everPublished).doesNotContain(TableState.STALE);
        assertThat(closedOnRequest()).containsExactly(first.connection().getId());
    }

    @Test
    void theRouterIsDownOnlyWhileBothCollectorsAreSilent() {
        RouterSession first = dumped("one");
        RouterSession second = dumped("two");
        pass(15);
        live.clear();
        pass(40);
        assertThat(router()).isEqualTo(RouterState.DOWN);

        live.add(second);
        pass(5);
        live.add(first);
        pass(60);

        assertThat(router()).isEqualTo(RouterState.UP);
        assertThat(routes()).containsExactly(A + " 1", B + " 1");
        assertThat(closedOnRequest()).isEmpty();
    }

    @Test
    void aPeerThatOnlyTheHalfOpenConnectionHasGoesDown() {
        dumped("one");
        pass(600);

        connect("two", BmpWriter.peer("198.51.100.2", 64502).up(64500));
        pass(200);

        assertThat(routes()).isEmpty();
        assertThat(rib.peerStates()).containsEntry("198.51.100.1", PeerState.DOWN);
        assertThat(router()).isEqualTo(RouterState.UP);
    }

    @Test
    void aStandbyThatDelaysItsDumpCostsAQuietRouterNothing() {
        RouterSession first = dumped("one");
        RouterSession second = connect("two");
        pass(300);

        send(second, PEER.upFrom(50_000, 64500), announce(A, 1), announce(B, 1), END);
        close(first);
        pass(60);

        assertThat(routes()).containsExactly(A + " 1", B + " 1");
        assertThat(rib.history()).isEmpty();
        assertThat(pipeline.everPublished).doesNotContain(RouterState.DOWN, TableState.STALE);
    }

    @Test
    void aNewSessionAfterAFlapIsNotTakenForAnOldOne() {
        RouterSession killed = dumped("one");
        send(killed, PEER.down(4, new byte[0]), PEER.upFrom(50_001, 64500), announce(A, 1), END);
        live.remove(killed);

        connect("two", PEER.upFrom(50_002, 64500), announce(A, 2), END);
        pass(60);

        assertThat(routes()).containsExactly(A + " 2");
        assertThat(pipeline.everPublished).doesNotContain(RouterState.DOWN);
        assertThat(closedOnRequest()).isEmpty();
    }

    @Test
    void aStandbyWhoseRoutesWerePassedOverOnAWrongGuessIsMadeToDumpAgain() {
        byte[] withoutPorts = announce(A, 1);
        RouterSession first = connect("one", withoutPorts, END, PEER.down(4, new byte[0]));
        RouterSession second = connect("two", withoutPorts, END);

        send(first, withoutPorts, END);
        pass(5);

        assertThat(routes()).containsExactly(A + " 1");
        assertThat(closedOnRequest()).containsExactly(second.connection().getId());
    }

    @Test
    void aRouteThatGoesBeforeTheSurvivorsFirstDumpReachesItIsSwept() {
        RouterSession first = connect("one");
        RouterSession second = connect("two");
        send(first, PEER.upFrom(50_000, 64500), announce(A, 1));
        send(second, PEER.upFrom(50_000, 64500), announce(A, 1));
        send(first, announce(B, 1), END);

        close(first);
        assertThat(routes()).containsExactly(A + " 1", B + " 1 stale");
        send(second, END);
        pass(10);

        assertThat(routes()).containsExactly(A + " 1");
    }

    @Test
    void aRouteThatComesAndGoesBeforeTheSlowerDumpReachesItIsNotOwed() {
        RouterSession fast = dumped("one");
        RouterSession slow = dumped("two");
        pass(15);
        byte[] down = PEER.down(4, new byte[0]);

        send(fast, down, PEER.upFrom(50_001, 64500), announce(A, 1), announce(B, 1), withdraw(B), END);
        send(slow, down, PEER.upFrom(50_001, 64500), announce(A, 1), END);
        pass(120);

        assertThat(routes()).containsExactly(A + " 1");
        assertThat(closedOnRequest()).isEmpty();
    }

    @Test
    void aHalfOpenSocketDoesNotGoOnAfterANewConnectionThatShowedOtherRoutesHasEnded() {
        dumped("one");

        close(connect("two", PEER.upFrom(50_000, 64500), announce(A, 2), announce(B, 1), END));

        assertThat(router()).isEqualTo(RouterState.DOWN);
    }

    @Test
    void aStandbyWhoseClockIsBehindIsReviewedAllTheSame() {
        RouterSession first = dumped("one");
        live.remove(first);
        now = now.minus(Duration.ofMinutes(30));

        connect("behind", PEER.upFrom(50_000, 64500), announce(A, 2), END);
        pass(10);

        assertThat(routes()).containsExactly(A + " 2");
    }

    @Test
    void anOldDumpDoesNotBringBackARouteWhileTheTableWaitsForItsEndOfRib() {
        connect("one", PEER.upFrom(50_000, 64500), announce(A, 1), END);
        RouterSession again = connect("one", PEER.upFrom(50_000, 64500), announce(A, 1), withdraw(A));

        connect("two", PEER.upFrom(50_000, 64500), announce(A, 1), withdraw(A));
        send(again, END);
        pass(20);

        assertThat(rib.history()).isEqualTo(Map.of(TABLE + " " + A, List.of("1 null")));
    }

    @Test
    void aNewStandbyThatIsFirstToEndASessionCutsOffNoneOfItsChanges() {
        RouterSession delayed = dumped("one");
        byte[][] story = {
            announce(A, 2), announce(A, 1), PEER.down(4, new byte[0]), PEER.upFrom(50_001, 64500), announce(A, 3), END
        };
        RouterSession fresh = dumped("two");

        send(fresh, story);
        send(delayed, story);
        pass(20);
        close(delayed);
        send(fresh, announce(A, 4));
        pass(60);

        assertThat(rib.history()).containsEntry(TABLE + " " + A, List.of("1 2", "2 1", "1 3", "3 4"));
        assertThat(pipeline.everPublished).doesNotContain(TableState.STALE);
        assertThat(closedOnRequest()).isEmpty();
    }

    @Test
    void aNewStandbyWhoseWordsWerePassedOverMustDumpAgainIfItIsLeftAlone() {
        RouterSession first = dumped("one");
        RouterSession second = dumped("two");
        send(second, PEER.down(4, new byte[0]));

        close(first);
        pass(5);

        assertThat(routes()).containsExactly(A + " 1 stale", B + " 1 stale");
        assertThat(closedOnRequest()).containsExactly(second.connection().getId());
    }

    @Test
    void aDumpDoesNotEndWhileItsRoutesAreHeld() {
        RouterSession delayed = dumped("one");
        RouterSession fresh = dumped("two");
        byte[][] flap = {PEER.down(4, new byte[0]), PEER.upFrom(50_001, 64500)};
        byte[][] dump = {announce(A, 1), announce(B, 1), END};
        send(delayed, flap);
        send(fresh, flap);
        send(fresh, dump);

        pass(5);
        send(delayed, dump);
        pass(20);

        assertThat(routes()).containsExactly(A + " 1", B + " 1");
        assertThat(rib.history()).isEmpty();
    }

    @Test
    void aLinkLocalPeerThatEachConnectionFirstHearsOfInAnotherWayIsOnePeer() {
        BmpWriter unnumbered = BmpWriter.peer("fe80::1", 64501);
        byte[] up = unnumbered.upFrom(50_000, 64500);
        RouterSession first = connect("one", up, unnumbered.down(4, new byte[0]));
        RouterSession second = connect("two", unnumbered.withBgpId("0.0.0.0").down(2, new byte[2]));
        pass(15);

        send(first, up);
        send(second, up);
        pass(60);

        assertThat(rib.peerStates()).isEqualTo(Map.of("fe80::1", PeerState.UP));
        assertThat(closedOnRequest()).isEmpty();
    }

    @Test
    void aLiveConnectionCountsAfterOneFromACollectorWhoseClockWasAhead() {
        now = now.plus(Duration.ofMinutes(30));
        close(dumped("ahead"));
        now = now.minus(Duration.ofMinutes(30));

        connect("right", PEER.upFrom(50_000, 64500), announce(A, 2), END);
        pass(10);

        assertThat(router()).isEqualTo(RouterState.UP);
        assertThat(routes()).containsExactly(A + " 2");
        assertThat(closedOnRequest()).isEmpty();
    }
}
