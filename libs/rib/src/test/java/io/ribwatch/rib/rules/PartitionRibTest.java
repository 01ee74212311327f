package io.ribwatch.rib.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.PeerRetired;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.events.v1.SessionDown;
import io.ribwatch.events.writer.StoredFeeds;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.TableState;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionRibTest extends PartitionCase {
    @Test
    void aRepeatedBatchChangesNothingAndAGapAsksForOneDump() {
        send(UP, announce("", "10.0.0.0/8"), END);
        sequence--;
        assertThat(send(DOWN).isEmpty()).isTrue();

        sequence++;
        send(END);
        assertThat(table().state()).isEqualTo(TableState.STALE);
        assertThat(topics(heartbeat(5, false))).containsExactly(Topics.COMMANDS);
        assertThat(topics(heartbeat(5, false))).isEmpty();

        connection++;
        sequence = 0;
        send(UP, announce("", "10.0.0.0/8"), END);
        assertThat(table().state()).isEqualTo(TableState.SYNCED);
    }

    @Test
    void aDumpWithoutEndOfRibEndsAfterCalmOrAtTheLatestAfterAnHour() {
        send(UP, announce("", "10.0.0.0/8"));
        heartbeat(59, false);
        heartbeat(3000, true);
        assertThat(table().state()).isEqualTo(TableState.SYNCING);

        heartbeat(600, true);
        assertThat(table().state()).isEqualTo(TableState.SYNCED);
    }

    @Test
    void aTableIsSyncedWhenTheLastRouteThatItsDumpOmittedComesBeforeTheSweep() {
        send(UP, announce("", "10.0.0.0/8", "11.0.0.0/8"));
        heartbeat(60, false);
        connection++;
        sequence = 0;
        send(UP, announce("", "10.0.0.0/8"));
        heartbeat(61, false);
        assertThat(table().state()).isEqualTo(TableState.SYNCING);

        Batch late = send(announce("", "11.0.0.0/8"));

        assertThat(late.tableEvents).extracting(event -> event.status().state()).containsExactly(TableState.SYNCED);
        assertThat(rib.needsSweep()).isFalse();
    }

    @Test
    void aTableThatWasStoredInTheWrongStateIsCorrectedByTheNextTick() {
        send(UP, announce("", "10.0.0.0/8"), END);
        Table.Stored right = table().stored();
        Table.Stored stuck = new Table.Stored(
                right.id(),
                right.peer(),
                right.view(),
                right.family(),
                new Table.Status(TableState.SYNCING, 1, 1, 0),
                right.since(),
                1,
                1,
                right.phase(),
                false,
                List.of(),
                Audit.NONE);
        rib = new PartitionRib(
                rib.routers(),
                List.of(new StoredPeer(
                        peer.id,
                        peer.router.id,
                        peer.identity(),
                        peer.facts,
                        PeerState.UP,
                        now,
                        PeerState.UP,
                        connection,
                        sequence,
                        true,
                        false,
                        now,
                        0,
                        0,
                        List.of(stuck),
                        StoredFeeds.getDefaultInstance())),
                TIMEOUTS);

        Batch batch = tick(now, true);

        assertThat(batch.tableEvents)
                .extracting(event -> event.status().state())
                .containsExactly(TableState.SYNCED);
    }

    @Test
    void aRouteThatArrivesAfterItsTableExpiredIsShownAndAwaitsTheNextDump() {
        send(UP, announce("", "10.0.0.0/8"), END);
        for (long seconds : new long[] {0, 30, 86_400}) {
            now += seconds * SECOND;
            tick(now, true);
        }
        assertThat(table().state()).isEqualTo(TableState.DOWN);

        send(announce("", "11.0.0.0/8"));
        assertThat(table().state()).isEqualTo(TableState.STALE);

        connection++;
        sequence = 0;
        send(UP, END);
        assertThat(table().routes()).isZero();
    }

    @Test
    void silenceCountsOnlyWhileKafkaIsSteady() {
        send(UP, announce("", "10.0.0.0/8"), END);
        tick(now, true);
        tick(now + 100 * SECOND, false);
        tick(now + 129 * SECOND, true);
        assertThat(table().state()).isEqualTo(TableState.SYNCED);

        tick(now + 130 * SECOND, true);
        assertThat(table().state()).isEqualTo(TableState.STALE);
    }

    @Test
    void aWriterThatWasHeldUpDoesNotTakeThatForACollectorsSilence() {
        send(UP, announce("", "10.0.0.0/8"), END);
        long beforeTheStall = now;
        heartbeat(60, false);

        rib.tick(beforeTheStall, now, true, new Batch());
        tick(now + SECOND, true);

        assertThat(table().state()).isEqualTo(TableState.SYNCED);
    }

    @Test
    void forcedDumpsBackOffAndStopUntilAConnectionIsWhole() {
        List<Long> askedAtMinutes = new ArrayList<>();
        long start = now;
        for (int minute = 0; minute < 300; minute++) {
            sequence++;
            send(UP, END);
            if (topics(heartbeat(0, false)).contains(Topics.COMMANDS)) {
                askedAtMinutes.add((now - start) / SECOND / 60);
                connection++;
                sequence = 0;
            }
            now += 60 * SECOND;
            rib = new PartitionRib(rib.routers(), List.of(peer.stored()), TIMEOUTS);
        }
        assertThat(askedAtMinutes).containsExactly(0L, 5L, 15L, 35L, 75L);
        assertThat(rib.routers().get(0).stations().getForRoutes().getStopped()).isTrue();

        connection++;
        sequence = 0;
        send(UP, END);

        assertThat(heartbeat(5, false).routers)
                .extracting(router -> router.stored().stations().getForRoutes().getStopped())
                .containsExactly(false);
    }

    @Test
    void twoChangesToARouteInOneUpdateGetTwoTimes() {
        send(UP, END);
        PeerEvent.Builder twice = announce("{\"labels\": [1]}", "10.0.0.0/8");
        twice.getAnnouncedBuilder()
                .addRoutes(RouteName.newBuilder().setPrefix("10.0.0.0/8").setDetailJson("{\"labels\": [2]}"));

        assertThat(send(twice).history.stream().map(Batch.HistoryRow::time).toList())
                .hasSize(2)
                .doesNotHaveDuplicates()
                .isSorted();
        assertThat(send(announce("{\"labels\":[2.0]}", "10.0.0.0/8")).history).isEmpty();
    }

    @Test
    void aPeerThatNeverFinishesADumpCannotPileUpHiddenRoutes() {
        for (int flap = 0; flap < 100; flap++) {
            send(UP, announce("", "10.0." + flap + ".0/24"), DOWN);
        }

        assertThat(table().stored().hidden().stream().filter(HiddenRoutes::mayReturn))
                .hasSizeLessThanOrEqualTo(32);
        assertThat(rib.needsSweep()).isTrue();
    }

    @Test
    void aRouteThatAFirstDumpSendsAgainIsLookedUpAndMakesHistory() {
        send(UP, announce("", "10.0.0.0/8"));
        assertThat(store.searched).as("look-ups in an empty table").isZero();
        assertThat(send(announce("", "10.199.255.0/24")).history).isEmpty();

        assertThat(send(announce("{\"labels\": [1]}", "10.0.0.0/8", "10.199.255.0/24")).history)
                .hasSize(2);
    }

    private static PeerEvent.Builder down(int reason, int code, int subcode) {
        return PeerEvent.newBuilder()
                .setDown(SessionDown.newBuilder()
                        .setReasonCode(reason)
                        .setNotificationCode(code)
                        .setNotificationSubcode(subcode));
    }

    @ParameterizedTest
    @CsvSource({
        "5, 0, 0, RETIRED",
        "1, 6, 3, RETIRED",
        "3, 6, 3, DOWN",
        "1, 6, 2, DOWN",
        "1, 2, 3, DOWN",
        "6, 0, 0, DOWN"
    })
    void aPeerIsRetiredOnlyIfOurOwnRouterRemovedIt(int reason, int code, int subcode, PeerState state) {
        send(UP, announce("", "10.0.0.0/8"), END, down(reason, code, subcode));

        assertThat(peer.state()).isEqualTo(state);
        assertThat(table().routes()).isZero();
        assertThat(rib.needsSweep()).isEqualTo(state == PeerState.RETIRED);
    }

    @Test
    void aPeerThatStaysDownIsRetiredAndOnlyANewSessionBringsItBack() {
        send(UP, announce("", "10.0.0.0/8"), END, DOWN);
        now += TIMEOUTS.peerExpiry() - SECOND;
        send(DOWN);
        tick(now, false);
        assertThat(peer.state()).isEqualTo(PeerState.DOWN);

        tick(now + 2 * SECOND, false);
        connection++;
        sequence = 0;
        send(DOWN, END);
        assertThat(peer.state()).isEqualTo(PeerState.RETIRED);

        send(UP);
        assertThat(peer.state()).isEqualTo(PeerState.UP);
    }

    @Test
    void aPeerExpiryOfZeroRetiresNoPeer() {
        rib = new PartitionRib(List.of(), List.of(), new Timeouts(SECOND, SECOND, SECOND, SECOND, 0));
        send(UP, DOWN);
        tick(now + TIMEOUTS.peerExpiry(), false);
        assertThat(peer.state()).isEqualTo(PeerState.DOWN);
    }

    @Test
    void aPeerThatIsRetiredWhileItsCollectorIsSilentIsNotTrustedWithoutANewDump() {
        send(UP, announce("", "10.0.0.0/8"), END);
        tick(now, true);
        now += 30 * SECOND;
        tick(now, true);
        apply(BmpRecord.newBuilder()
                .setPeerRetired(PeerRetired.newBuilder().setRouterKey("edge").setPeerId(peer.id.value())));
        assertThat(peer.state()).isEqualTo(PeerState.RETIRED);

        send(announce("", "11.0.0.0/8"));
        assertThat(table().state()).isEqualTo(TableState.STALE);
        assertThat(topics(heartbeat(5, false))).contains(Topics.COMMANDS);
    }
}
