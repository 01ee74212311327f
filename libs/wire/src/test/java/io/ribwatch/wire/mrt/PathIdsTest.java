package io.ribwatch.wire.mrt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.samples.Wire;
import io.ribwatch.wire.update.Update;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Records whose subtype is right or wrong about path IDs. */
class PathIdsTest {
    private static final MrtPeer PEER = peer(1);
    private static final boolean MARKED = true;
    private static final boolean UNMARKED = false;

    /** 2a00:1400::/32, or ::/0 with a path ID. */
    private static final String READS_BOTH_WAYS = "20 2a001400";

    private final PathIdMarks marks = new PathIdMarks();
    private final Bgp4mpSessions sessions = new Bgp4mpSessions(marks);

    private static MrtPeer peer(long number) {
        return new MrtPeer(new IpAddress(false, (0x0a000000 + number) << 32, 0), 64501, MrtPeer.NO_ID);
    }

    private static Bgp4mp.Message v4(boolean marked, String nlri) {
        UpdateWriter update = UpdateWriter.path(64501)
                .attribute(AttributeType.NEXT_HOP, Wire.hex("c0000201"))
                .nlri(Wire.hex(nlri));
        return new Bgp4mp.Message(PEER, 64500, false, false, marked, update.toBytes());
    }

    private static Bgp4mp.Message v6(MrtPeer peer, boolean marked, String nlri) {
        UpdateWriter update = UpdateWriter.path(64501)
                .reach(Family.IPV6_UNICAST, IpAddress.parse("2001:db8::1").toBytes(), Wire.hex(nlri));
        return new Bgp4mp.Message(peer, 64500, false, false, marked, update.toBytes());
    }

    private List<String> read(Bgp4mp.Message message) throws MalformedException {
        Update update = sessions.decode(message);
        assertThat(update.faults()).isEmpty();
        return update.announcements().get(0).list().routes().stream()
                .map(PathIdsTest::text)
                .toList();
    }

    private static String text(Nlri route) {
        return route.prefix() + " #" + route.pathId();
    }

    @Test
    void pathIdsUnderAPlainSubtypeMakeNoDefaultRoute() throws Exception {
        assertThat(read(v4(UNMARKED, "00000001 18cb0071"))).containsExactly("203.0.113.0/24 #1");
        assertThat(read(v6(PEER, UNMARKED, "00000000 20 20010db8"))).containsExactly("2001:db8::/32 #0");
    }

    @Test
    void eachFamilyRemembersWhatWorked() throws Exception {
        assertThat(read(v6(PEER, MARKED, "30 20010db80001"))).containsExactly("2001:db8:1::/48 #0");
        assertThat(read(v4(MARKED, "00000007 18cb0071"))).containsExactly("203.0.113.0/24 #7");
        assertThat(read(v6(PEER, MARKED, READS_BOTH_WAYS))).containsExactly("2a00:1400::/32 #0");
    }

    @Test
    void anUpdateThatReadsBothWaysIsReadLikeALaterOne() throws Exception {
        marks.learn(v6(PEER, MARKED, READS_BOTH_WAYS));
        marks.learn(v6(PEER, MARKED, "30 20010db80001"));
        marks.learn(v6(peer(2), MARKED, "00000009 30 20010db80001"));

        assertThat(marks.expectsPathIds(v6(PEER, MARKED, ""), Family.IPV6_UNICAST))
                .isFalse();
        assertThat(marks.expectsPathIds(v6(peer(2), MARKED, ""), Family.IPV6_UNICAST))
                .isTrue();
        assertThat(marks.expectsPathIds(v4(MARKED, ""), Family.IPV4_UNICAST)).isTrue();
        assertThat(read(v6(PEER, MARKED, READS_BOTH_WAYS))).containsExactly("2a00:1400::/32 #0");
    }

    /** 10.0.0.0/8 and 11.0.0.0/8 before 203.0.113.0/24 are also its path ID. */
    @Test
    void whatWorkedIsForgottenWithTheSessionAndBeyondTheBound() throws Exception {
        Bgp4mp.Message withId = v4(UNMARKED, "00000001 18cb0071");
        Bgp4mp.Message three = v4(UNMARKED, "080a 080b 18cb0071");
        read(withId);
        sessions.forget(PEER);
        assertThat(read(three)).hasSize(3);

        read(withId);
        for (int other = 0; other < Bgp4mpSessions.MAX_SESSIONS; other++) {
            read(v6(peer(2 + other), UNMARKED, "20 20010db8"));
        }
        assertThat(read(three)).hasSize(3);
    }

    private static List<String> dumped(boolean marked, String entries) throws MalformedException {
        TableDumpReader reader = new TableDumpReader();
        reader.read(new MrtRecord(0, 1, 13, 1, Wire.hex("00000000 0000 0001 02 c0000201 c0000201 0000fbf5")));
        byte[] body = new ByteWriter().hex("00000000 18cb0071").hex(entries).toBytes();
        return reader.read(new MrtRecord(0, 1, 13, marked ? 8 : 2, body)).stream()
                .map(entry -> text(entry.route()) + " " + entry.attributes().restAsHex())
                .toList();
    }

    @Property
    void aDumpedRouteWithAnyPathIdIsReadAsMarked(@ForAll int id) throws Exception {
        assertThat(dumped(MARKED, "0001 0000 00000001 %08x 0004 40010100".formatted(id)))
                .containsExactly("203.0.113.0/24 #" + Integer.toUnsignedString(id) + " 40010100");
    }

    @Test
    void aDumpedRecordIsReadTheWayThatFillsIt() throws Exception {
        assertThat(dumped(UNMARKED, "0002 0000 00000001 00000002 0004 40010100 0000 00000001 00000003 0004 40010101"))
                .containsExactly("203.0.113.0/24 #2 40010100", "203.0.113.0/24 #3 40010101");
        assertThat(dumped(UNMARKED, "0001 0000 00000001 00000002 0004 40010100"))
                .containsExactly("203.0.113.0/24 #2 40010100");
        assertThat(dumped(MARKED, "0001 0000 00000001 0004 40010100")).containsExactly("203.0.113.0/24 #0 40010100");
        assertThat(dumped(UNMARKED, "0001 0000 00000001 0004 40010100 ff"))
                .as("a spare byte")
                .containsExactly("203.0.113.0/24 #0 40010100");
        assertThatThrownBy(() -> dumped(UNMARKED, "0001 0000 00000001 0009 40010100"))
                .hasMessageContaining("the attribute list");
    }
}
