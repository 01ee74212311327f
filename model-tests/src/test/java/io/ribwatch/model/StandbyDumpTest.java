package io.ribwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.rib.RouterState;
import io.ribwatch.rib.TableState;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A standby's dump, while the router's routes and sessions change. */
class StandbyDumpTest extends TwoCollectors {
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
}
