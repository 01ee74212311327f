package io.ribwatch.rib.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.PeerRetired;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.events.v1.RouterRetired;
import io.ribwatch.events.v1.RoutesWithdrawn;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.TableState;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The rules for a feed that never dumps its tables. */
class OutsideSourceTest extends PartitionCase {
    private Batch first;

    @BeforeEach
    void announceTwo() {
        outside = true;
        first = send(announce("", "10.0.0.0/8", "11.0.0.0/8"));
    }

    private void reconnect() {
        connection++;
        sequence = 0;
    }

    private void silence(long seconds) {
        tick(now, true);
        now += seconds * SECOND;
        tick(now, true);
        now += seconds * SECOND;
        tick(now, true);
    }

    private void assertRoutes(TableState state, long routes, long confirmed) {
        assertThat(table().state()).isEqualTo(state);
        assertThat(table().routes()).isEqualTo(routes);
        assertThat(table().stored().confirmed()).isEqualTo(confirmed);
    }

    @Test
    void itsFirstRoutesAreHistoryAndNews() {
        assertThat(first.history).hasSize(2);
        assertThat(topics(first)).contains(Topics.CHANGES);
        assertRoutes(TableState.SYNCED, 2, 2);
    }

    @Test
    void aGapOfAnyLengthWithdrawsNothingAndRoutesAreStaleUntilTheyAreAnnouncedAgain() {
        silence(10 * 86_400);
        assertRoutes(TableState.STALE, 2, 2);

        reconnect();
        assertThat(send(announce("", "10.0.0.0/8")).history).isEmpty();
        assertThat(heartbeat(7200, false).history).isEmpty();

        assertRoutes(TableState.SYNCED, 2, 1);
        assertThat(peer.state()).isEqualTo(PeerState.UP);
        assertThat(rib.needsSweep()).isFalse();
    }

    @Test
    void lostRecordsMakeRoutesStaleAndAskForNoDump() {
        sequence++;
        send(announce("", "12.0.0.0/8"));

        assertRoutes(TableState.SYNCED, 3, 1);
        assertThat(topics(heartbeat(600, false))).isEmpty();
    }

    @Test
    void aPeerThatGoesDownLosesItsRoutesForGood() {
        send(DOWN);
        assertThat(table().awaitsReturns()).isFalse();
        assertThat(rib.needsSweep()).isTrue();

        send(announce("", "10.0.0.0/8", "11.0.0.0/8"));
        assertRoutes(TableState.SYNCED, 2, 2);
    }

    @Test
    void anExpiryTakesOnlyTheRoutesThatAreStillUnconfirmed() {
        reconnect();
        send(announce("", "10.0.0.0/8"));

        Batch expiry = send(PeerEvent.newBuilder()
                .setWithdrawn(RoutesWithdrawn.newBuilder()
                        .setView("in-pre")
                        .setFamily("ipv4-unicast")
                        .addRoutes(RouteName.newBuilder().setPrefix("10.0.0.0/8"))
                        .addRoutes(RouteName.newBuilder().setPrefix("11.0.0.0/8"))
                        .setCause("too old")
                        .setOnlyUnconfirmed(true)));

        assertThat(expiry.history)
                .map(row -> row.route().prefix() + " " + row.cause())
                .containsExactly("11.0.0.0/8 too old");
        assertRoutes(TableState.SYNCED, 1, 1);
    }

    @Test
    void aPeerThatIsRetiredInASilenceComesBackWithoutADump() {
        silence(60);
        apply(BmpRecord.newBuilder()
                .setPeerRetired(PeerRetired.newBuilder().setRouterKey("edge").setPeerId(peer.id.value())));

        assertThat(topics(heartbeat(600, false))).doesNotContain(Topics.COMMANDS);
        send(announce("", "10.0.0.0/8", "11.0.0.0/8"));
        assertRoutes(TableState.SYNCED, 2, 2);
    }

    @Test
    void itCanBeTurnedOnAgainAfterItWasRetired() {
        silence(60);
        apply(BmpRecord.newBuilder().setRetired(RouterRetired.newBuilder().setRouterKey("edge")));
        assertRoutes(TableState.DOWN, 0, 0);

        reconnect();
        send(announce("", "10.0.0.0/8", "11.0.0.0/8"));
        assertRoutes(TableState.SYNCED, 2, 2);
    }
}
