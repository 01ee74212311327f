package io.ribwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.RouterState;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bmp.BmpWriter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A router whose two connections do not tell the same story. */
class StandbyTest extends TwoCollectors {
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
