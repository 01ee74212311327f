package io.ribwatch.cli.mrt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.mrt.MrtReader;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One router with one peer, whose tables come in one file after another. */
class SeveralTablesTest {
    private static final long TIME = 1_700_000_000;
    private static final String A = "198.51.100.0/24";
    private static final String B = "203.0.113.0/24";
    private static final String V6 = "2001:db8::/32";

    @TempDir
    Path folder;

    private final Set<ImportedPeer> peers = new HashSet<>();
    private List<String> information = List.of();
    private List<String> told = List.of();

    private static byte[] table(int second, String name, String... prefixes) {
        ByteWriter out = new ByteWriter();
        byte[] view = name.getBytes(UTF_8);
        add(
                out,
                second,
                13,
                1,
                new ByteWriter().u32(1).u16(view.length).bytes(view).hex("0001 02 c0000201 c0000201 0000fbf5"));
        for (String prefix : prefixes) {
            add(
                    out,
                    second,
                    13,
                    prefix.contains(":") ? 4 : 2,
                    new ByteWriter()
                            .u32(0)
                            .bytes(UpdateWriter.prefixes(prefix))
                            .hex("0001 0000 00000001 0004 40010100"));
        }
        return out.toBytes();
    }

    private static void add(ByteWriter out, int second, int type, int subtype, ByteWriter body) {
        out.u32(TIME + second).u16(type).u16(subtype).u32(body.size()).bytes(body.toBytes());
    }

    private MrtFile file(byte[]... tables) throws Exception {
        ByteWriter content = new ByteWriter();
        Arrays.stream(tables).forEach(content::bytes);
        return MrtFile.survey(Files.write(Files.createTempFile(folder, "dump", ".mrt"), content.toBytes()));
    }

    /** A line for each peer, with its events. A bar stands where its time moves on. */
    private List<String> load(MrtFile file, MrtFile... later) throws Exception {
        MainTables before = MainTables.parse(information);
        MainTables main = before.with(
                file.outline().tables(),
                Arrays.stream(later)
                        .flatMap(next -> next.outline().tables().stream())
                        .toList(),
                peers.stream().map(ImportedPeer::instance).collect(Collectors.toSet()));
        information = main.information();
        told = main.explain(file.outline().tables(), before);
        List<PeerBatch> batches = new ArrayList<>();
        new FileEvents(
                        file,
                        main,
                        new PeerMatcher(List.of(), List.of()),
                        new PeerDrafts(batches::add),
                        Set.copyOf(peers),
                        0)
                .read(new MrtReader(new ByteArrayInputStream(Files.readAllBytes(file.path()))));
        batches.forEach(batch -> peers.add(ImportedPeer.of(batch)));
        return batches.stream()
                .map(batch -> batch.getPeer().getDistinguisher()
                        + batch.getEventsList().stream()
                                .map(SeveralTablesTest::text)
                                .collect(Collectors.joining()))
                .toList();
    }

    private static String text(PeerEvent event) {
        return (event.getSimultaneous() ? " " : " | ")
                + (event.hasDump()
                        ? event.getDump().getStage()
                                + event.getDump().getFamily().substring(3, 4)
                        : event.getAnnounced().getRoutes(0).getPrefix());
    }

    private static String dump(String distinguisher, String... prefixes) {
        return distinguisher + " | STARTED4 " + String.join(" ", prefixes) + " ENDED4";
    }

    @Test
    void birdsDefaultTablesComeTogetherAndAnyOtherIsKeptApart() throws Exception {
        assertThat(load(file(table(0, "small4", A), table(0, "master4", A, B), table(0, "master6", V6))))
                .containsExactly(
                        "0:0 | STARTED4 " + A + " " + B + " STARTED6 " + V6 + " ENDED4 ENDED6", dump("small4", A));
        assertThat(information).containsExactly("ipv4-unicast: master4", "ipv6-unicast: master6");
        assertThat(told).singleElement().asString().startsWith("the table small4 is kept apart from master4");
    }

    @Test
    void aTableInAFileOfItsOwnReplacesOnlyItself() throws Exception {
        MrtFile master = file(table(0, "master4", A, B));
        assertThat(load(file(table(0, "small4", A)), master)).containsExactly(dump("small4", A));
        assertThat(load(master)).containsExactly(dump("0:0", A, B));
        assertThat(load(file(table(60, "small4", B)))).containsExactly(dump("small4", B));
    }

    @Test
    void withoutADefaultNameTheFirstTableIsTheMainOneForGood() throws Exception {
        assertThat(load(file(table(0, "blue", A), table(0, "red: 1", B))))
                .containsExactly(dump("0:0", A), dump("red: 1", B));
        assertThat(load(file(table(60, "red: 1", A), table(60, "", B), table(60, "blue", B))))
                .containsExactly(dump("0:0", B), dump("(unnamed)", B), dump("red: 1", A));
    }

    @Test
    void aTableThatIsDumpedTwiceReplacesItself() throws Exception {
        assertThat(load(file(table(0, "master4", A), table(0, "master4", B), table(60, "master4", A))))
                .containsExactly(dump("0:0", A) + dump("", B) + dump("", A));
    }

    @Test
    void aRouterThatBeginsToNameItsDefaultTableKeepsItsPeers() throws Exception {
        load(file(table(0, "", A)));
        assertThat(load(file(table(60, "VRF default", B)))).containsExactly(dump("0:0", B));
        assertThat(told).containsExactly("the table VRF default replaces (unnamed) as the main table of ipv4-unicast");
    }

    @Test
    void twoDefaultNamesInOneFileAreTwoTablesFromThenOn() throws Exception {
        assertThat(load(file(table(0, "master4", A), table(0, "", B))))
                .containsExactly(dump("0:0", A), dump("(unnamed)", B));
        assertThat(load(file(table(60, "", A)))).containsExactly(dump("(unnamed)", A));
    }

    @Test
    void aNamedTableWithoutRoutesIsEmptied() throws Exception {
        load(file(table(0, "master4", A), table(0, "master6", V6), table(0, "small4", A)));
        assertThat(load(file(table(60, "master6"), table(60, "small4"), table(60, "new"), table(60, ""))))
                .containsExactly("0:0 | ABSENT6", "small4 | ABSENT4 ABSENT6 ABSENT4 ABSENT6");
    }

    @Test
    void onlyTheTableThatIsCutOffWithdrawsNothing() throws Exception {
        byte[] small = table(0, "small4", A, B);
        assertThat(load(file(table(0, "master4", A), Arrays.copyOf(small, small.length - 1))))
                .containsExactly(dump("0:0", A), "small4 | STARTED4 " + A + " CUT_OFF4");
        byte[] again = table(60, "small4", A);
        assertThat(load(file(Arrays.copyOf(again, again.length - 1)))).isEmpty();
    }

    @Test
    void longNamesStayApart() throws Exception {
        String start = "é".repeat(3000);
        load(file(table(0, "master4", A), table(0, start + 1, A), table(0, start + 2, A)));
        assertThat(peers).hasSize(3).allMatch(peer -> peer.instance().length() <= 255);
    }

    @Test
    void theNumberOfAnOldDumpsViewIsItsName() throws Exception {
        ByteWriter out = new ByteWriter();
        for (int view : List.of(0, 1)) {
            add(
                    out,
                    0,
                    12,
                    1,
                    new ByteWriter().u16(view).hex("0000 c6336400 18 01 00000001 c0000201 fbf5 0004 40010100"));
        }
        assertThat(load(file(out.toBytes()))).containsExactly(dump("0:0", A), dump("view 1", A));
    }
}
