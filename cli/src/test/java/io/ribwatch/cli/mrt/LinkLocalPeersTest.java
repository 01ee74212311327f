package io.ribwatch.cli.mrt;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.mrt.MrtPeer;
import io.ribwatch.wire.mrt.MrtReader;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One router whose peers are all at fe80::1. Every file is also resumed, and must then give the same batches. */
class LinkLocalPeersTest {
    private static final String PREFIX = "2001:db8::/32";
    private static final IpAddress ADDRESS = IpAddress.parse("fe80::1");
    private static final MrtPeer A = peer(64501, "10.0.0.1");
    private static final MrtPeer TWIN_OF_A = peer(64501, "10.0.0.2");
    private static final MrtPeer B = peer(64502, "10.0.0.3");
    private static final String DUMPED = " STARTED route ENDED";

    @TempDir
    Path folder;

    /** In the order of their IDs, which start at 1. */
    private final Map<ImportedPeer, MrtPeer> stored = new LinkedHashMap<>();

    private List<String> information = List.of();
    private List<String> told = List.of();
    private long time = 1_700_000_000;

    private static MrtPeer peer(long asn, String bgpId) {
        return new MrtPeer(ADDRESS, asn, IpAddress.parse(bgpId));
    }

    private byte[] record(int type, int subtype, ByteWriter body) {
        return new ByteWriter()
                .u32(time)
                .u16(type)
                .u16(subtype)
                .u32(body.size())
                .bytes(body.toBytes())
                .toBytes();
    }

    private byte[] dump(MrtPeer... peers) {
        return dump(peers.length, peers);
    }

    /** The first peers have the same prefix, and the others no route. */
    private byte[] dump(int withRoutes, MrtPeer... peers) {
        time++;
        ByteWriter index = new ByteWriter().u32(1).u16(0).u16(peers.length);
        for (MrtPeer peer : peers) {
            index.u8(3)
                    .bytes(peer.bgpId().toBytes())
                    .bytes(peer.address().toBytes())
                    .u32(peer.asn());
        }
        ByteWriter rib =
                new ByteWriter().u32(0).bytes(UpdateWriter.prefixes(PREFIX)).u16(withRoutes);
        for (int at = 0; at < withRoutes; at++) {
            rib.u16(at).hex("00000001 0004 40010100");
        }
        return new ByteWriter()
                .bytes(record(13, 1, index))
                .bytes(record(13, 4, rib))
                .toBytes();
    }

    private byte[] oldDump(int asn) {
        return record(
                12,
                2,
                new ByteWriter()
                        .hex("0000 0000 20010db8000000000000000000000000 20 01 00000001")
                        .bytes(ADDRESS.toBytes())
                        .u16(asn)
                        .hex("0004 40010100"));
    }

    private byte[] update(long asn) {
        return session(
                4, 4, asn, UpdateWriter.path(asn).announce("fe80::1", PREFIX).toBytes());
    }

    private byte[] downWithTwoOctetAs(int asn) {
        return session(0, 2, asn, new ByteWriter().u16(6).u16(1).toBytes());
    }

    private byte[] session(int subtype, int width, long asn, byte[] rest) {
        return record(
                16,
                subtype,
                new ByteWriter()
                        .unsigned(asn, width)
                        .unsigned(64500, width)
                        .hex("0000 0002")
                        .bytes(ADDRESS.toBytes())
                        .bytes(new byte[16])
                        .bytes(rest));
    }

    /** A line for each peer: its ID, then its events. */
    private List<String> load(byte[]... records) throws Exception {
        ByteWriter content = new ByteWriter();
        Arrays.stream(records).forEach(content::bytes);
        MrtFile file = MrtFile.survey(Files.write(Files.createTempFile(folder, "file", ".mrt"), content.toBytes()));
        List<ImportedPeer> earlier = List.copyOf(stored.keySet());
        List<String> former = information;
        List<PeerBatch> batches = read(file, earlier, former);
        batches.forEach(this::store);
        assertThat(read(file, earlier, former).stream().map(LinkLocalPeersTest::withoutFacts))
                .containsExactlyElementsOf(
                        batches.stream().map(LinkLocalPeersTest::withoutFacts).toList());
        List<ImportedPeer> ids = List.copyOf(stored.keySet());
        return batches.stream()
                .map(batch -> (ids.indexOf(ImportedPeer.of(batch)) + 1)
                        + batch.getEventsList().stream()
                                .map(event -> " " + text(event))
                                .collect(Collectors.joining()))
                .sorted()
                .toList();
    }

    private List<PeerBatch> read(MrtFile file, List<ImportedPeer> earlier, List<String> former) throws Exception {
        PeerMatcher matcher = new PeerMatcher(
                stored.entrySet().stream()
                        .limit(earlier.size())
                        .map(peer -> new Ledger.Peer(0, peer.getKey(), peer.getValue(), 0, 0))
                        .toList(),
                former);
        MainTables main = MainTables.parse(former).with(file.outline().tables(), List.of(), Set.of());
        List<PeerBatch> batches = new ArrayList<>();
        List<String> lines = new FileEvents(file, main, matcher, new PeerDrafts(batches::add), Set.copyOf(earlier), 0)
                .read(new MrtReader(new ByteArrayInputStream(Files.readAllBytes(file.path()))));
        told = lines.subList(1, lines.size());
        information = new ArrayList<>(main.information());
        information.addAll(matcher.information());
        return batches;
    }

    /** As the writer does it, where the latest that is given counts. */
    private void store(PeerBatch batch) {
        MrtPeer given =
                peer(Integer.toUnsignedLong(batch.getAsn()), batch.getBgpId().isEmpty() ? "0.0.0.0" : batch.getBgpId());
        stored.merge(ImportedPeer.of(batch), given, (old, latest) -> latest.completedBy(old));
    }

    private static PeerBatch withoutFacts(PeerBatch batch) {
        return batch.toBuilder().clearAsn().clearBgpId().build();
    }

    private static String text(PeerEvent event) {
        return event.hasDump() ? event.getDump().getStage().name() : event.hasDown() ? "down" : "route";
    }

    @Test
    void aDumpsPeersDifferByAsAndBgpId() throws Exception {
        assertThat(load(dump(A, TWIN_OF_A, B))).containsExactly(1 + DUMPED, 2 + DUMPED, 3 + DUMPED);
        assertThat(told).isEmpty();
        assertThat(load(dump(B, TWIN_OF_A))).containsExactly("1 ABSENT", 2 + DUMPED, 3 + DUMPED);
        assertThat(stored.values()).containsExactly(A, TWIN_OF_A, B);
    }

    @Test
    void updatesAndOldDumpsFindADumpsPeersByAs() throws Exception {
        load(dump(A, B));
        assertThat(information).containsExactly("ipv6-unicast: (unnamed)");
        assertThat(load(update(64502), downWithTwoOctetAs(64501), update(64503)))
                .containsExactly("1 down", "2 route", "3 route");
        assertThat(load(oldDump(64502), oldDump(64501))).containsExactly(1 + DUMPED, 2 + DUMPED, "3 ABSENT");
        assertThat(told).isEmpty();
    }

    @Test
    void aPeerOfUpdatesKeepsItsIdWhenADumpGivesItsBgpId() throws Exception {
        load(update(64501), update(64502));
        assertThat(load(update(64501), dump(TWIN_OF_A, A, B)))
                .containsExactly("1 route" + DUMPED, 2 + DUMPED, 3 + DUMPED);
        assertThat(stored.values()).containsExactly(TWIN_OF_A, B, A);
    }

    @Test
    void anUpdateThatFitsTwoPeersIsSkippedAndNamed() throws Exception {
        load(dump(A, TWIN_OF_A, B));
        assertThat(load(update(64501), downWithTwoOctetAs(0), update(64502))).containsExactly("3 route");
        assertThat(told)
                .containsExactly(
                        "records skipped as several peers have their address and AS: 2, the first at offset 0: fe80::1 in AS64501");
    }

    @Test
    void aListedPeerWithoutRoutesMayHaveSentAnUpdateToo() throws Exception {
        load(dump(1, A, TWIN_OF_A));
        assertThat(load(update(64501))).isEmpty();
        assertThat(load(update(64501))).isEmpty();
    }

    @Test
    void aListedPeerWithoutASessionIsNoRival() throws Exception {
        load(dump(1, A, peer(0, "0.0.0.0")));
        assertThat(load(update(64501))).containsExactly("1 route");
    }

    @Test
    void anOldDumpsRouteThatFitsTwoPeersIsKeptAndNamed() throws Exception {
        load(dump(A, TWIN_OF_A));
        assertThat(load(oldDump(64501))).containsExactly(1 + DUMPED, "2 ABSENT");
        assertThat(told).singleElement().asString().startsWith("routes given to the first of several peers");
    }

    @Test
    void afterAChangeOfBgpIdUpdatesGoToThePeerOfTheLatestDump() throws Exception {
        load(dump(A));
        assertThat(load(update(64501), dump(TWIN_OF_A))).containsExactly("1 route ABSENT", 2 + DUMPED);
        assertThat(information).contains("link-local peer: fe80::1 AS64501 10.0.0.2");
        assertThat(load(update(64501))).containsExactly("2 route");
        assertThat(told).singleElement().asString().contains("that the latest dump lists", "BGP ID 10.0.0.2");
    }

    @Test
    void asTransStandsForAFourOctetAs() throws Exception {
        MrtPeer large = peer(4_200_000_000L, "10.0.0.4");
        load(dump(A, large));
        assertThat(load(downWithTwoOctetAs(23456))).containsExactly(idOf(large) + " down");
        assertThat(stored.values()).containsExactlyInAnyOrder(A, large);
    }

    private int idOf(MrtPeer peer) {
        return List.copyOf(stored.values()).indexOf(peer) + 1;
    }

    @Test
    void aPeerOfTheFirstReleaseKeepsItsIdentityBesideItsTwins() throws Exception {
        stored.put(new ImportedPeer(ImportedPeer.MAIN, ADDRESS, ""), TWIN_OF_A);
        assertThat(load(update(64502), update(64501))).containsExactly("1 route", "2 route");
        assertThat(load(dump(A, TWIN_OF_A, B))).containsExactly(1 + DUMPED, 2 + DUMPED, 3 + DUMPED);
        assertThat(stored.values()).containsExactly(TWIN_OF_A, B, A);
    }

    @Test
    void anyOtherAddressIsOnePeerWhateverItsAs() throws Exception {
        IpAddress global = IpAddress.parse("2001:db8::1");
        assertThat(load(dump(new MrtPeer(global, 64501, A.bgpId()), new MrtPeer(global, 64502, B.bgpId()))))
                .containsExactly("1 STARTED route route ENDED");
        assertThat(told).singleElement().asString().startsWith("routes that replace another");
    }
}
