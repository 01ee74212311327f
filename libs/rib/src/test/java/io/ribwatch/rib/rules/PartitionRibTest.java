package io.ribwatch.rib.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.EndOfRib;
import io.ribwatch.events.v1.Heartbeat;
import io.ribwatch.events.v1.LiveConnection;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.PeerRetired;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.events.v1.RoutesAnnounced;
import io.ribwatch.events.v1.SessionDown;
import io.ribwatch.events.v1.SessionUp;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.TableState;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionRibTest {
    private static final long SECOND = 1_000_000;
    private static final Timeouts TIMEOUTS =
            new Timeouts(60 * SECOND, 3600 * SECOND, 30 * SECOND, 86_400 * SECOND, 30 * 86_400 * SECOND);
    private static final PeerEvent.Builder UP = PeerEvent.newBuilder().setUp(SessionUp.getDefaultInstance());
    private static final PeerEvent.Builder DOWN = PeerEvent.newBuilder().setDown(SessionDown.getDefaultInstance());
    private static final PeerEvent.Builder END = PeerEvent.newBuilder()
            .setEndOfRib(EndOfRib.newBuilder().setView("in-pre").setFamily("ipv4-unicast"));

    private final MemoryStore store = new MemoryStore();
    private PartitionRib rib = new PartitionRib(List.of(), List.of(), TIMEOUTS);
    private Peer peer;
    private long now = 1000 * SECOND;
    private long connection = 1;
    private long sequence;
    private boolean imported;

    private static PeerEvent.Builder announce(String detail, String... prefixes) {
        RoutesAnnounced.Builder routes =
                RoutesAnnounced.newBuilder().setView("in-pre").setFamily("ipv4-unicast");
        Stream.of(prefixes)
                .forEach(prefix -> routes.addRoutes(
                        RouteName.newBuilder().setPrefix(prefix).setDetailJson(detail)));
        return PeerEvent.newBuilder().setAnnounced(routes);
    }

    private Batch apply(BmpRecord.Builder record) {
        Batch batch = new Batch();
        rib.apply(List.of(record.setTimeMicros(now).build()), store, batch);
        batch.peers.forEach(changed -> peer = changed);
        return batch;
    }

    private Batch send(PeerEvent.Builder... events) {
        return send(PeerBatch.newBuilder().setSequence(++sequence), events);
    }

    private Batch send(PeerBatch.Builder start, PeerEvent.Builder... events) {
        PeerBatch.Builder batch =
                start.clone().addAttributeSets(AttributeSet.newBuilder().setId(ByteString.copyFrom(new byte[16])));
        Stream.of(events).forEach(event -> batch.addEvents(event.clone().setTimeMicros(now)));
        return apply(BmpRecord.newBuilder()
                .setPeer(batch)
                .setConnection(BmpConnection.newBuilder()
                        .setId(connection)
                        .setStartedMicros(connection)
                        .setRouter(RouterIdentity.newBuilder().setKey("edge").setImported(imported))));
    }

    private Batch heartbeat(long afterSeconds, boolean busy) {
        now += afterSeconds * SECOND;
        return apply(BmpRecord.newBuilder()
                .setHeartbeat(Heartbeat.newBuilder()
                        .addConnections(
                                LiveConnection.newBuilder().setId(connection).setBusyMicros(busy ? now : 0))));
    }

    private Table table() {
        return peer.tables.get(0);
    }

    private static List<String> topics(Batch batch) {
        return batch.outgoing.finish().stream().map(Outgoing.Message::topic).toList();
    }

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
                List.of());
        rib = new PartitionRib(
                rib.routers(),
                List.of(new Peer.Stored(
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
                        List.of(stuck))),
                TIMEOUTS);

        Batch batch = new Batch();
        rib.tick(now, true, batch);

        assertThat(batch.tableEvents)
                .extracting(event -> event.status().state())
                .containsExactly(TableState.SYNCED);
    }

    @Test
    void aRouteThatArrivesAfterItsTableExpiredIsShownAndAwaitsTheNextDump() {
        send(UP, announce("", "10.0.0.0/8"), END);
        for (long seconds : new long[] {0, 30, 86_400}) {
            now += seconds * SECOND;
            rib.tick(now, true, new Batch());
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
        rib.tick(now, true, new Batch());
        rib.tick(now + 100 * SECOND, false, new Batch());
        rib.tick(now + 129 * SECOND, true, new Batch());
        assertThat(table().state()).isEqualTo(TableState.SYNCED);

        rib.tick(now + 130 * SECOND, true, new Batch());
        assertThat(table().state()).isEqualTo(TableState.STALE);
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
    void aFirstDumpLooksUpOnlyTheRoutesThatItMayHaveSentBefore() {
        send(UP, announce("", "10.0.0.0/8"));
        for (int second = 1; second < 200; second++) {
            String start = "10." + second + ".";
            send(announce(
                    "",
                    IntStream.range(0, 256)
                            .mapToObj(third -> start + third + ".0/24")
                            .toArray(String[]::new)));
        }
        assertThat(store.searched).isLessThan(10);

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
        rib.tick(now, false, new Batch());
        assertThat(peer.state()).isEqualTo(PeerState.DOWN);

        rib.tick(now + 2 * SECOND, false, new Batch());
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
        rib.tick(now + TIMEOUTS.peerExpiry(), false, new Batch());
        assertThat(peer.state()).isEqualTo(PeerState.DOWN);
    }

    /** The first batch on this connection of a peer with the one identity that these tests have. */
    private PeerId first(
            String distinguisherBytes, String speaker, int asn, String bgpId, PeerEvent.Builder... events) {
        PeerBatch.Builder start = PeerBatch.newBuilder()
                .setSequence(1)
                .setDistinguisherBytes(distinguisherBytes)
                .setSpeaker(speaker)
                .setAsn(asn)
                .setBgpId(bgpId);
        peer = send(start, events).peers.stream()
                .filter(changed -> changed.identity().equals(QualifiedIdentity.of(start.build())))
                .findAny()
                .orElseThrow();
        return peer.id;
    }

    private PeerId linkLocal(int asn, String bgpId, PeerEvent.Builder... events) {
        return first("00", "AS" + asn + " " + bgpId, asn, bgpId, events);
    }

    @Test
    void anImportGetsAStoredPeerOnlyByItsStoredSpeaker() {
        imported = true;
        PeerId stored = first("", "", 64512, "", UP);
        connection++;

        assertThat(linkLocal(64512, "192.0.2.13", UP)).isNotEqualTo(stored);
        assertThat(first("00", "", 64512, "192.0.2.12", UP)).isEqualTo(stored);
    }

    @Test
    void aLinkLocalPeerOfTheFirstReleaseKeepsItsIdAndItsRoutes() {
        PeerId stored = first("", "", 64512, "192.0.2.12", UP, announce("", "10.0.0.0/8"), END);
        connection++;

        assertThat(linkLocal(64511, "192.0.2.11", UP)).isNotEqualTo(stored);
        assertThat(linkLocal(64512, "192.0.2.12", UP, announce("", "10.0.0.0/8"), END))
                .isEqualTo(stored);
        assertThat(table().routes()).isEqualTo(1);
        assertThat(table().state()).isEqualTo(TableState.SYNCED);
    }

    @Test
    void aStoredPeerTakesOnlyTheFirstDistinguisherThatHasItsText() {
        PeerId stored = first("", "", 64501, "", UP);
        connection++;
        assertThat(first("02", "", 64501, "", UP)).isEqualTo(stored);

        connection++;
        assertThat(first("00", "", 64501, "", UP)).isNotEqualTo(stored);
        assertThat(first("02", "", 64501, "", UP)).isEqualTo(stored);
    }

    @Test
    void aLinkLocalPeerThatIsReportedDownWithoutItsBgpIdIsNoNewPeer() {
        PeerId down = linkLocal(64511, "192.0.2.11", UP, DOWN);
        PeerId up = linkLocal(64511, "192.0.2.12", UP);
        assertThat(up).isNotEqualTo(down);

        connection++;
        assertThat(linkLocal(64511, "", DOWN)).isEqualTo(down);
        assertThat(linkLocal(64511, "192.0.2.12", UP)).isEqualTo(up);

        connection++;
        assertThat(linkLocal(64511, "192.0.2.13", UP)).isNotIn(up, down);
        assertThat(linkLocal(64511, "192.0.2.11", UP)).isEqualTo(down);
    }

    @Test
    void aLinkLocalPeerThatWasReportedDownWithoutItsBgpIdIsTheOneThatThenComesUp() {
        PeerId first = linkLocal(64511, "192.0.2.11", UP);
        connection++;
        assertThat(linkLocal(64511, "", DOWN)).isEqualTo(first);
        assertThat(linkLocal(64511, "192.0.2.12", UP)).isNotEqualTo(first);

        assertThat(linkLocal(64511, "192.0.2.11", UP, END)).isEqualTo(first);
        assertThat(table().state()).isEqualTo(TableState.SYNCED);
    }

    @Test
    void aPeerThatIsRetiredWhileItsCollectorIsSilentIsNotTrustedWithoutANewDump() {
        send(UP, announce("", "10.0.0.0/8"), END);
        rib.tick(now, true, new Batch());
        now += 30 * SECOND;
        rib.tick(now, true, new Batch());
        apply(BmpRecord.newBuilder()
                .setPeerRetired(PeerRetired.newBuilder().setRouterKey("edge").setPeerId(peer.id.value())));
        assertThat(peer.state()).isEqualTo(PeerState.RETIRED);

        send(announce("", "11.0.0.0/8"));
        assertThat(table().state()).isEqualTo(TableState.STALE);
        assertThat(topics(heartbeat(5, false))).contains(Topics.COMMANDS);
    }
}
