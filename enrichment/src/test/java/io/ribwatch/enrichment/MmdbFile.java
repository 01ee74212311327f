package io.ribwatch.enrichment;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.Prefix;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writes a MaxMind DB with records of 32 bits. One for IPv6 has the IPv4 addresses in ::/96. */
final class MmdbFile {
    private static final int SEPARATOR = 16;

    private final int ipVersion;
    /** Each node's two branches: 0 for nothing, the number of a node, or the complement of an offset in the data. */
    private final List<int[]> nodes = new ArrayList<>();

    private final ByteWriter data = new ByteWriter();

    MmdbFile(int ipVersion) {
        this.ipVersion = ipVersion;
        nodes.add(new int[2]);
    }

    MmdbFile with(String network, Map<String, ?> fields) {
        Prefix prefix = Prefix.parse(network);
        BigInteger address = new BigInteger(1, prefix.address().toBytes());
        int lastBit = prefix.address().bits() - prefix.length();
        int[] node = nodes.get(0);
        for (int bit = ipVersion == 6 ? 127 : 31; bit > lastBit; bit--) {
            int side = address.testBit(bit) ? 1 : 0;
            if (node[side] == 0) {
                node[side] = nodes.size();
                nodes.add(new int[2]);
            }
            node = nodes.get(node[side]);
        }
        node[address.testBit(lastBit) ? 1 : 0] = ~data.size();
        encode(data, fields);
        return this;
    }

    byte[] toBytes() {
        ByteWriter out = new ByteWriter();
        for (int[] node : nodes) {
            for (int branch : node) {
                out.u32(branch > 0 ? branch : branch == 0 ? nodes.size() : nodes.size() + SEPARATOR + ~branch);
            }
        }
        out.bytes(new byte[SEPARATOR]).bytes(data.toBytes()).hex("abcdef").bytes("MaxMind.com".getBytes(UTF_8));
        encode(
                out,
                Map.ofEntries(
                        Map.entry("binary_format_major_version", 2),
                        Map.entry("binary_format_minor_version", 0),
                        Map.entry("build_epoch", BigInteger.ONE),
                        Map.entry("database_type", "Test"),
                        Map.entry("languages", List.of("en")),
                        Map.entry("description", Map.of("en", "A test")),
                        Map.entry("ip_version", ipVersion),
                        Map.entry("node_count", (long) nodes.size()),
                        Map.entry("record_size", 32)));
        return out.toBytes();
    }

    private static void encode(ByteWriter out, Object value) {
        if (value instanceof Map<?, ?> map) {
            out.u8(0xe0 | map.size());
            map.forEach((key, item) -> {
                encode(out, key);
                encode(out, item);
            });
        } else if (value instanceof List<?> list) {
            out.u8(list.size()).u8(4);
            list.forEach(item -> encode(out, item));
        } else if (value instanceof String text) {
            byte[] bytes = text.getBytes(UTF_8);
            (bytes.length < 29 ? out.u8(0x40 | bytes.length) : out.u8(0x5d).u8(bytes.length - 29)).bytes(bytes);
        } else if (value instanceof Double real) {
            out.u8(0x68).u64(Double.doubleToLongBits(real));
        } else if (value instanceof Integer small) {
            out.u8(0xa2).u16(small);
        } else if (value instanceof Long large) {
            out.u8(0xc4).u32(large);
        } else {
            out.hex("0802").u64(((BigInteger) value).longValue());
        }
    }
}
