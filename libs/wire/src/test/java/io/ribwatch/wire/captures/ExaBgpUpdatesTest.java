package io.ribwatch.wire.captures;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.wire.attribute.AttributeList;
import io.ribwatch.wire.attribute.Faults;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.samples.Station;
import io.ribwatch.wire.samples.Wire;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.update.Update;
import java.io.IOException;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/**
 * Puts what Ribwatch reads into ExaBGP's form and compares the two whole. Path IDs are forced off, as they were for
 * ExaBGP.
 */
class ExaBgpUpdatesTest {
    private static final Comparator<JsonNode> BY_VALUE =
            (a, b) -> a.isNumber() && b.isNumber() ? a.decimalValue().compareTo(b.decimalValue()) : a.equals(b) ? 0 : 1;

    @TestFactory
    Stream<DynamicTest> everyUpdateGivesWhatExaBgpReads() throws IOException {
        return SharedData.json("updates.json").properties().stream()
                .map(sample -> DynamicTest.dynamicTest(sample.getKey(), () -> check(sample.getValue())));
    }

    @Test
    void fourDefaultRoutesAndAHostAreOneHostWithAPathIdUnlessForced() throws Exception {
        byte[] message = Wire.hex(
                SharedData.json("updates.json").at("/ipv4-unicast-1/update").asText());
        Station station = new Station().feed(BmpWriter.peer("192.0.2.1", 64501).monitor(message));
        assertThat(station.held).extracting(Station.Route::prefix).containsExactly(Prefix.parse("1.1.1.1/32"));
    }

    private static void check(JsonNode sample) throws Exception {
        byte[] message = Wire.hex(sample.get("update").asText());
        JsonNode expected = sample.get("exabgp_reads");
        Update update = Wire.read(message);
        assertThat(update.faults()).isEmpty();
        assertThat(update.notDecoded()).isEmpty();

        ByteReader body = Wire.body(message);
        body.skip(body.u16());
        AttributeList list = AttributeList.split(body.slice(body.u16(), "the attributes"), new Faults());
        Fields ours = new Fields().with("attribute", list.describesPath() ? ExaBgpAttributes.of(list) : null);
        for (Update.Announcement announcement : update.announcements()) {
            ours.with("announce", ExaBgpRoutes.announced(announcement));
        }
        for (Update.Withdrawal withdrawal : update.withdrawals()) {
            ours.with("withdraw", Map.of("l2vpn evpn", ExaBgpRoutes.evpn(withdrawal, list)));
        }
        JsonNode actual = Wire.json(ours);
        assertThat(actual.equals(BY_VALUE, expected))
                .as("%s%nagainst ExaBGP's%n%s", actual, expected)
                .isTrue();
    }
}
