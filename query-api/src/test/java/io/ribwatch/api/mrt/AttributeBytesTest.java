package io.ribwatch.api.mrt;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.api.routes.Attributes;
import io.ribwatch.api.verdicts.Verdict;
import io.ribwatch.events.BatchDraft;
import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.ribpostgres.read.RouteVersion;
import io.ribwatch.ribpostgres.read.SetColumns;
import io.ribwatch.ribpostgres.read.SetColumns.Column;
import io.ribwatch.wire.attribute.AttributeList;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.attribute.Faults;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bmp.PeerKey;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.mrt.Bgp4mp;
import io.ribwatch.wire.mrt.MrtPeer;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.Update;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AttributeBytesTest {
    private static final IpAddress PEER = IpAddress.parse("192.0.2.1");

    /** A route with this attribute, by way of the event that the writer stores. */
    private static RouteVersion stored(AttributeType type, String value) throws Exception {
        byte[] message = UpdateWriter.path(64501)
                .attribute(type, new ByteWriter().hex(value).toBytes())
                .announce("192.0.2.1", "203.0.113.0/24")
                .toBytes();
        Update update =
                new Bgp4mp.Message(new MrtPeer(PEER, 64501, PEER), 64500, false, false, false, message).decode();
        assertThat(update.faults()).isEmpty();
        BatchDraft draft = new BatchDraft(new PeerKey(0, new RouteDistinguisher(0), PEER), "");
        draft.addRoutes(update, View.IN_PRE, null, position -> List.of(), PeerEvent::newBuilder);
        AttributeSet set = draft.take().getAttributeSets(0);
        SetColumns columns = SetColumns.of(Map.of(
                Column.ORIGIN, set.getOrigin(),
                Column.AS_PATH, set.getAsPath(),
                Column.NEXT_HOP, set.getNextHop(),
                Column.EXTENDED_COMMUNITIES, String.join(" ", set.getExtendedCommunitiesList()),
                Column.OTHER, set.getOtherJson().isEmpty() ? "{}" : set.getOtherJson()));
        return new RouteVersion(columns, null, Map.of());
    }

    private static String exported(RouteVersion route, AttributeType type) throws Exception {
        Faults faults = new Faults();
        AttributeList list = AttributeList.split(new ByteReader(AttributeBytes.of(route, false), "the export"), faults);
        assertThat(faults.causes()).isEmpty();
        return list.value(type).restAsHex();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            EXTENDED_COMMUNITIES, 0004fbf54cee6b28 02020000fbf50001 0002fbf500000001
            EXTENDED_COMMUNITIES, 8006fbf5bf800000
            EXTENDED_COMMUNITIES, 0009fbf500000000 060302005e000001 030c000000000008
            IPV6_EXTENDED_COMMUNITIES, 0002 20010db8000000000000000000000001 0007
            IPV6_EXTENDED_COMMUNITIES, 0002 00000000000000000000ffffc0000201 0007
            AIGP, 01000b0000000000000064
            AIGP, 01000b0000000000000064 020004ff
            PMSI_TUNNEL, 00 06 000640 c0000201
            TUNNEL_ENCAPSULATION, 0008 0004 080212b5
            PREFIX_SID, 010007 00 0000 00000064
            LINK_STATE, 0402 0002 7231
            """)
    void anAttributeGoesOutAsItCame(AttributeType type, String value) throws Exception {
        assertThat(exported(stored(type, value), type)).isEqualTo(value.replace(" ", ""));
    }

    @Property
    void extendedCommunitiesOfAnyTypeGoOutAsTheyCame(@ForAll("communities") String value) throws Exception {
        anAttributeGoesOutAsItCame(AttributeType.EXTENDED_COMMUNITIES, value);
    }

    @Provide
    Arbitrary<String> communities() {
        return Combinators.combine(
                        Arbitraries.of(0x00, 0x01, 0x02, 0x03, 0x06, 0x40, 0x41, 0x42, 0x43, 0x80, 0x81, 0x82),
                        Arbitraries.longs().between(0, 0x10),
                        Arbitraries.longs().between(0, (1L << 48) - 1))
                .as((type, subtype, value) -> HexFormat.of().toHexDigits(((long) type << 56) | (subtype << 48) | value))
                .list()
                .ofMinSize(1)
                .ofMaxSize(3)
                .map(each -> String.join("", each));
    }

    @Test
    void aSetThatWasStoredAsTextAloneGetsTheUsualForms() throws Exception {
        RouteVersion route = stored(AttributeType.EXTENDED_COMMUNITIES, "02020000fbf50001 8001c00002010000");
        SetColumns textAlone = SetColumns.of(Map.of(
                Column.AS_PATH, route.asPath(),
                Column.EXTENDED_COMMUNITIES, route.attributes().text(Column.EXTENDED_COMMUNITIES)));
        assertThat(exported(new RouteVersion(textAlone, null, Map.of()), AttributeType.EXTENDED_COMMUNITIES))
                .isEqualTo("0002fbf5000000010107c00002010000");
    }

    @Test
    void theApiShowsTheTextAlone() throws Exception {
        Attributes shown = Attributes.of(stored(AttributeType.EXTENDED_COMMUNITIES, "02020000fbf50001"), Verdict.NONE);
        assertThat(shown.extendedCommunities()).containsExactly("target:64501:1");
        assertThat(shown.more()).isEmpty();
    }
}
