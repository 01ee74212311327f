package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.linkstate.Descriptors;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import io.ribwatch.wire.tlv.TlvTable;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** BGP-LS nodes, links and prefixes (RFC 9552) and SRv6 SIDs (RFC 9514). Every byte, known or not, is identity. */
record LinkStateFormat() implements FramedFormat {
    private static final List<String> PROTOCOLS =
            List.of("isis-l1", "isis-l2", "ospfv2", "direct", "static", "ospfv3", "bgp");

    private record Kind(String name, TlvTable descriptors, List<String> required) {}

    private static final Map<Integer, Kind> KINDS = Map.of(
            1, new Kind("node", Descriptors.NODE, List.of("local_node")),
            2, new Kind("link", Descriptors.LINK, List.of("local_node", "remote_node")),
            3, new Kind("prefix", Descriptors.IPV4_PREFIX, List.of("local_node", "prefix")),
            4, new Kind("prefix", Descriptors.IPV6_PREFIX, List.of("local_node", "prefix")),
            6, new Kind("srv6-sid", Descriptors.SRV6_SID, List.of("local_node", "sid")));

    @Override
    public int nextLength(ByteReader in) throws MalformedException {
        ByteReader header = in.copy();
        if (header.u16() == 0) {
            throw new MalformedException("BGP-LS NLRI type 0 is reserved");
        }
        return 4 + header.u16();
    }

    @Override
    public @Nullable Nlri read(ByteReader field, long pathId, boolean withdrawn) throws MalformedException {
        int type = field.u16();
        ByteReader in = field.slice(field.u16(), "a BGP-LS NLRI");
        Kind kind = KINDS.get(type);
        if (kind == null) {
            return null;
        }
        String key = HexFormat.of().toHexDigits((short) type) + in.copy().restAsHex();
        int protocol = in.u8();
        boolean named = protocol >= 1 && protocol <= PROTOCOLS.size();
        Fields details = new Fields()
                .with("type", kind.name)
                .with("protocol", named ? PROTOCOLS.get(protocol - 1) : "protocol-" + protocol)
                .with("identifier", Scalars.unsigned64(in))
                .withAll(kind.descriptors.read(in));
        for (String name : kind.required) {
            if (!details.containsKey(name)) {
                throw new MalformedException("a BGP-LS " + kind.name + " has no readable " + name + " descriptor");
            }
        }
        Prefix prefix = details.get("prefix") instanceof String text ? Prefix.parse(text) : null;
        return new Nlri(pathId, null, prefix, key, List.of(), details);
    }
}
