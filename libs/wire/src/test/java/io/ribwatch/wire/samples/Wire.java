package io.ribwatch.wire.samples;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ribwatch.wire.attribute.AttributeRules;
import io.ribwatch.wire.attribute.AttributeRules.AsWidth;
import io.ribwatch.wire.attribute.AttributeRules.Author;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.attribute.PathAttributes;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.nlri.NlriFormat;
import io.ribwatch.wire.nlri.NlriList;
import io.ribwatch.wire.nlri.PathIdGuess;
import io.ribwatch.wire.update.Update;
import io.ribwatch.wire.update.UpdateReader;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.util.HexFormat;

/** Short ways to write bytes, read them back and look at the result. */
public final class Wire {
    public static final ObjectMapper JSON = new ObjectMapper();

    private Wire() {}

    public static byte[] hex(String digits) {
        return new ByteWriter().hex(digits).toBytes();
    }

    public static ByteReader reader(String digits) {
        return new ByteReader(hex(digits), "the test's bytes");
    }

    /** Hex for a TLV whose type is given in hex and whose length has {@code lengthBytes} bytes. */
    public static String tlv(String type, int lengthBytes, String value) {
        return type
                + HexFormat.of()
                        .formatHex(new ByteWriter()
                                .unsigned(hex(value).length, lengthBytes)
                                .toBytes())
                + value;
    }

    public static String tlv(int type, String value) {
        return tlv(HexFormat.of().toHexDigits((short) type), 2, value);
    }

    public static NlriList routes(Family family, String field) throws MalformedException {
        return NlriList.read(reader(field), NlriFormat.of(family), false, false);
    }

    public static Nlri route(Family family, String field) throws MalformedException {
        NlriList list = routes(family, field);
        assertThat(list.faults()).isEmpty();
        assertThat(list.routes()).hasSize(1);
        return list.routes().get(0);
    }

    public static ByteReader body(byte[] update) throws MalformedException {
        return BgpMessage.body(new ByteReader(update, "the message"), BgpMessage.UPDATE);
    }

    /** Reads an UPDATE as a peer's own, without path IDs. */
    public static Update read(byte[] update) throws MalformedException {
        return UpdateReader.read(
                body(update),
                new UpdateReader.Context(
                        new AttributeRules(AsWidth.UNKNOWN, Author.PEER, 0, 0), family -> PathIdGuess.forced(false)));
    }

    /** Reads an announcement of one prefix that has the given attribute. */
    public static Update with(AttributeType type, String value) throws MalformedException {
        return read(UpdateWriter.path(64501)
                .attribute(type, hex(value))
                .announce("192.0.2.1", "203.0.113.0/24")
                .toBytes());
    }

    public static PathAttributes attributes(AttributeType type, String value) throws MalformedException {
        Update update = with(type, value);
        assertThat(update.faults()).isEmpty();
        return update.announcements().get(0).attributes();
    }

    /** The tree as a JSON reader sees it. */
    public static JsonNode json(Object tree) throws IOException {
        return JSON.readTree(JSON.writeValueAsString(tree));
    }

    /** {@code expected} is JSON with single quotes. */
    public static void assertJson(Object tree, String expected) throws IOException {
        assertThat(json(tree)).isEqualTo(JSON.readTree(expected.replace('\'', '"')));
    }
}
