package io.ribwatch.wire.update;

import static io.ribwatch.wire.samples.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Wire;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MalformedUpdateTest {
    private static final String PATH = "40010100 400200";

    /** Announces 2001:db8::/32 in 29 bytes. */
    private static final String REACH = "800e1a 000201 10" + Samples.V6 + "00 20 20010db8";

    private static Update read(String withdrawn, String attributes, String nlri) throws MalformedException {
        return Wire.read(BgpMessage.write(
                BgpMessage.UPDATE, hex(Wire.tlv("", 2, withdrawn) + Wire.tlv("", 2, attributes) + nlri)));
    }

    private static List<String> withdrawn(Update update) {
        return update.withdrawals().stream()
                .flatMap(withdrawal -> withdrawal.routes().stream())
                .map(route -> route.prefix().toString())
                .toList();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            MULTI_EXIT_DISC, 00
            COMMUNITIES, ''
            EXTENDED_COMMUNITIES, 0002
            IPV6_EXTENDED_COMMUNITIES, 0002fbf400000001
            LARGE_COMMUNITIES, 00000001
            PMSI_TUNNEL, 0006000000c000
            TUNNEL_ENCAPSULATION, ''
            TUNNEL_ENCAPSULATION, 000800020805
            PREFIX_SID, 050005 00 010001 00
            PREFIX_SID, 060009 00
            PREFIX_SID, 01000100 050000
            """)
    void treatedAsWithdraw(AttributeType type, String value) throws Exception {
        Update update = Wire.with(type, value);
        assertThat(update.announcements()).isEmpty();
        assertThat(withdrawn(update)).containsExactly("203.0.113.0/24");
        assertThat(update.faults()).singleElement().asString().contains(type.name());
    }

    @ParameterizedTest
    @CsvSource({
        "AGGREGATOR, 00",
        "AS4_PATH, 02",
        "AIGP, 010002",
        "LINK_STATE, 0402000572",
        "PREFIX_SID, 01000100",
        "PREFIX_SID, ''"
    })
    void discarded(AttributeType type, String value) throws Exception {
        Update update = Wire.with(type, value);
        assertThat(update.faults()).singleElement().asString().contains(type.name(), "discarded");
        assertThat(update.announcements().get(0).attributes().other()).isEmpty();
        assertThat(update.announcements().get(0).attributes().digest())
                .isEqualTo(read("", "40010100 400206 0201 0000fbf5", "080a")
                        .announcements()
                        .get(0)
                        .attributes()
                        .digest());
    }

    @ParameterizedTest
    @ValueSource(strings = {"c008ff fbf40001", "c00821 fbf40001", "c0080c fbf40001", "d0080fff"})
    void routesBehindAWrongLengthAreWithdrawn(String communities) throws Exception {
        Update update = read("", PATH + communities + REACH, "");
        assertThat(update.announcements()).isEmpty();
        assertThat(withdrawn(update)).containsExactly("2001:db8::/32");
        assertThat(update.faults()).isNotEmpty();
    }

    @Test
    void withdrawalsBehindAWrongLengthStillApply() throws Exception {
        assertThat(withdrawn(read("", "c008ff 800f08 000201 2020010db8 400200", "")))
                .containsExactly("2001:db8::/32");
    }

    @Test
    void routesThatCannotBeFoundAreReportedAsPossiblyStale() throws Exception {
        Update update = read("", PATH + REACH.replace("800e1a", "800e1b"), "080a");
        assertThat(withdrawn(update)).containsExactly("10.0.0.0/8");
        assertThat(update.faults()).anyMatch(cause -> cause.contains("may be stale"));
        assertThat(read("", "c008ff", "").endOfRib()).isNull();
    }

    @Test
    void anUnreadableMpReachDoesNotCostThePlainWithdrawals() throws Exception {
        Update update = read("080a", PATH + "800e05 000201 10 00", "");
        assertThat(withdrawn(update)).containsExactly("10.0.0.0/8");
        assertThat(update.faults()).singleElement().asString().contains("MP_REACH_NLRI", "may be stale");
    }

    @Test
    void wrongFlagsWithdrawButUnsetOnesDoNot() throws Exception {
        assertThat(withdrawn(read("", "c0010100 400200", "080a"))).containsExactly("10.0.0.0/8");
        assertThat(read("", PATH + "400304 c0000201 000504 00000064 e00804 fbf40001", "080a")
                        .faults())
                .isEmpty();
    }

    @Test
    void aSecondAttributeIsDiscardedButASecondMpReachLosesTheUpdate() throws Exception {
        assertThat(read("", PATH + "40010102", "080a")
                        .announcements()
                        .get(0)
                        .attributes()
                        .origin())
                .isEqualTo("igp");
        assertThatThrownBy(() -> read("", PATH + REACH + REACH, "")).hasMessage("MP_REACH_NLRI appears twice");
    }
}
