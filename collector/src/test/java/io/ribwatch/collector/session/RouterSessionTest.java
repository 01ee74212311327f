package io.ribwatch.collector.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.PeerHeader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RouterSessionTest implements EventSink {
    private static final byte[] ROUTE =
            UpdateWriter.path(64501).announce("192.0.2.1", "203.0.113.0/24").toBytes();
    private static final BmpWriter STAYS = BmpWriter.peer("192.0.2.1", 64501);
    private static final BmpWriter LEAVES = BmpWriter.peer("192.0.2.2", 64502);

    private final List<PeerBatch> batches = new ArrayList<>();
    private final List<String> deadLetters = new ArrayList<>();
    private final RouterSession session = new RouterSession(
            new RouterSession.Rules("collector", true, 10, router -> null), IpAddress.parse("192.0.2.254"), 1, this);

    private static BmpWriter linkLocal(long asn, String bgpId) {
        return BmpWriter.peer("fe80::1", asn).withBgpId(bgpId);
    }

    private static byte[] statistics(BmpWriter peer, long millis) {
        PeerHeader header = peer.header();
        return new BmpWriter(new PeerHeader(header.key(), 0, header.asn(), header.bgpId(), millis * 1000))
                .message(BmpMessage.STATISTICS, new byte[4]);
    }

    private static byte[] down(BmpWriter peer) {
        return peer.down(4, new byte[0]);
    }

    private void send(byte[]... messages) {
        for (byte[] message : messages) {
            session.accept(message, 1);
            session.flush(1);
        }
    }

    /** Each as its speaker, its number and its events. */
    private List<String> published() {
        return batches.stream()
                .map(batch -> batch.getSpeaker() + " #" + batch.getSequence() + " "
                        + batch.getEventsList().stream()
                                .map(event -> event.getBodyCase())
                                .toList())
                .toList();
    }

    private List<String> removed() {
        return batches.stream()
                .filter(batch -> batch.getEventsList().stream()
                        .anyMatch(event -> event.getDown().getReasonCode() == 5))
                .map(batch -> batch.getPeer().getAddress())
                .toList();
    }

    @Test
    void peersOnOneLinkLocalAddressDifferByAsOrBgpIdAndAZeroMatchesAny() {
        BmpWriter first = linkLocal(64511, "192.0.2.11");
        send(
                first.up(64500),
                linkLocal(64511, "192.0.2.12").up(64500),
                linkLocal(64513, "192.0.2.11").up(64500));
        send(down(linkLocal(64513, "0.0.0.0")), down(first));

        assertThat(published())
                .containsExactly(
                        "AS64511 192.0.2.11 #1 [UP]",
                        "AS64511 192.0.2.12 #1 [UP]",
                        "AS64513 192.0.2.11 #1 [UP]",
                        "AS64513 192.0.2.11 #2 [DOWN]",
                        "AS64511 192.0.2.11 #2 [DOWN]");
    }

    @Test
    void aPeerUpWithAnEmptyHeaderIsKnownByItsOpen() {
        byte[] open = BmpWriter.open(64511, 90, IpAddress.parse("192.0.2.11"), new byte[0]);
        send(linkLocal(64511, "192.0.2.12").up(64500));
        send(linkLocal(0, "0.0.0.0").up(BmpWriter.open(64500, new byte[0]), open, new byte[0]));
        send(linkLocal(64511, "192.0.2.11").monitor(ROUTE));

        assertThat(published()).endsWith("AS64511 192.0.2.11 #1 [UP]", "AS64511 192.0.2.11 #2 [ANNOUNCED]");
    }

    @Test
    void aPeerDownThatFitsTwoPeersEndsNeitherAndPutsTheirRoutesInDoubt() {
        BmpWriter withRoutes = linkLocal(64511, "192.0.2.11");
        send(
                withRoutes.up(64500),
                withRoutes.monitor(ROUTE),
                linkLocal(64511, "192.0.2.12").up(64500));
        send(down(linkLocal(64511, "0.0.0.0")));

        assertThat(published()).endsWith("AS64511 192.0.2.11 #4 []", "AS64511 192.0.2.12 #3 []");
        assertThat(deadLetters).singleElement().asString().contains("2 peers have this link-local address");
    }

    @Test
    void aWithdrawalThatMayBeOfAPeerThatWentDownIsNotAppliedToItsTwin() {
        BmpWriter up = linkLocal(64511, "192.0.2.11");
        BmpWriter down = linkLocal(64511, "192.0.2.12");
        send(up.up(64500), down.up(64500), up.monitor(ROUTE), down(down));
        send(linkLocal(64511, "0.0.0.0")
                .monitor(new UpdateWriter().withdraw("203.0.113.0/24").toBytes()));

        assertThat(published()).endsWith("AS64511 192.0.2.11 #4 []", "AS64511 192.0.2.12 #3 []");
    }

    @Test
    void frrsOpeningPeerDownIsNotAboutTheTwinThatIsUp() {
        BmpWriter up = linkLocal(64511, "192.0.2.11");
        byte[] down = linkLocal(64511, "0.0.0.0").down(2, new byte[2]);
        send(down, up.up(64500), down, up.monitor(ROUTE), down);

        assertThat(published())
                .containsExactly(
                        "AS64511 0.0.0.0 #1 [DOWN]",
                        "AS64511 192.0.2.11 #1 [UP]",
                        "AS64511 0.0.0.0 #1 [DOWN]",
                        "AS64511 192.0.2.11 #2 [ANNOUNCED]",
                        "AS64511 192.0.2.11 #3 [DOWN]");
        assertThat(deadLetters).isEmpty();
    }

    @Test
    void aNeighbourThatFrrLeavesOutOfTwoWholeRoundsOfStatisticsIsRemoved() {
        send(BmpWriter.initiation("edge", "FRRouting 8.4.4"), STAYS.up(64500), LEAVES.up(64500));
        send(statistics(STAYS, 100), statistics(LEAVES, 100), statistics(STAYS, 200), statistics(STAYS, 300));
        assertThat(removed()).isEmpty();

        send(statistics(STAYS, 400), statistics(STAYS, 500));
        assertThat(removed()).containsExactly("192.0.2.2");
    }

    @Test
    void noNeighbourIsRemovedThatWentDownStillSendsRoutesOrOnlyHasParallelSessionsBesideIt() {
        BmpWriter outage = BmpWriter.peer("192.0.2.3", 64503);
        BmpWriter busy = BmpWriter.peer("192.0.2.4", 64504);
        send(BmpWriter.initiation("edge", "FRRouting 8.4.4"));
        for (BmpWriter peer : List.of(STAYS, LEAVES, outage, busy)) {
            send(peer.up(64500), statistics(peer, 100));
        }
        send(down(outage));
        for (long millis = 200; millis < 1000; millis += 100) {
            for (int parallel = 0; parallel < 8; parallel++) {
                send(statistics(STAYS, millis + parallel));
            }
            send(statistics(LEAVES, millis + 9), busy.monitor(ROUTE));
        }
        assertThat(removed()).isEmpty();
    }

    @Test
    void anotherRoutersStatisticsMayStopWithoutMeaningAnything() {
        send(BmpWriter.initiation("edge", "another router"), LEAVES.up(64500), statistics(LEAVES, 100));
        for (long millis = 100; millis < 1000; millis += 100) {
            send(statistics(STAYS, millis));
        }
        assertThat(removed()).isEmpty();
    }

    @Test
    void aMessageOfManyUpdatesIsPublishedInSeveralRecordsWithOneDeadLetter() {
        ByteWriter updates = new ByteWriter();
        for (int i = 0; i < 10_000; i++) {
            updates.bytes(UpdateWriter.path(64501, i)
                    .nlri(UpdateWriter.prefixes("203.0.113.0/24"))
                    .toBytes());
        }
        send(STAYS.monitor(updates.toBytes()));

        assertThat(session.routes()).isEqualTo(10_000);
        assertThat(batches).hasSizeGreaterThan(1).allMatch(batch -> batch.getSerializedSize() < 300_000);
        assertThat(deadLetters)
                .singleElement()
                .asString()
                .contains("NEXT_HOP is missing")
                .hasSizeLessThan(2000);
    }

    @Test
    void routeMirroringIsCountedByWhatItSays() {
        send(
                STAYS.message(
                        BmpMessage.ROUTE_MIRRORING,
                        new ByteWriter().tlv(0, ROUTE).toBytes()),
                STAYS.message(
                        BmpMessage.ROUTE_MIRRORING,
                        new ByteWriter().hex("0001 0002 0000").tlv(0, ROUTE).toBytes()),
                STAYS.message(
                        BmpMessage.ROUTE_MIRRORING,
                        new ByteWriter().hex("0001 0002 0001").toBytes()));

        assertThat(batches)
                .map(PeerBatch::getCountersMap)
                .containsExactly(
                        Map.of("mirrored", 1L),
                        Map.of("mirrored", 1L, "mirrored_errored", 1L),
                        Map.of("mirrored", 1L, "mirrored_lost", 1L));
    }

    @Override
    public int partitions() {
        return 1;
    }

    @Override
    public void aboutRouter(BmpRecord.Builder record) {}

    @Override
    public void aboutPeer(BmpRecord record) {
        batches.add(record.getPeer());
    }

    @Override
    public void deadLetter(DeadLetter letter) {
        deadLetters.add(letter.getCause());
    }

    @Override
    public void peerRefused() {
        throw new AssertionError("a peer was refused");
    }
}
