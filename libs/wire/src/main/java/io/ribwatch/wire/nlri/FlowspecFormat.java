package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.tlv.Fields;
import java.math.BigInteger;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Flow specifications for IPv4 (RFC 8955) and IPv6 (RFC 8956). A rule's bytes are its identity.
 *
 * @param distinguished the rules belong to VPNs, and each starts with a route distinguisher
 */
record FlowspecFormat(boolean v6, boolean distinguished) implements FramedFormat {
    private static final int TWO_BYTE_LENGTH = 0xf0;
    private static final int DESTINATION = 1;
    private static final int SOURCE = 2;
    private static final int PROTOCOL = 3;
    private static final int TCP_FLAGS = 9;
    private static final int FRAGMENT = 12;
    private static final int FLOW_LABEL = 13;

    /** By component type, from 1. */
    private static final List<String> NAMES = List.of(
            "destination",
            "source",
            "protocol",
            "port",
            "destination_port",
            "source_port",
            "icmp_type",
            "icmp_code",
            "tcp_flags",
            "packet_length",
            "dscp",
            "fragment",
            "flow_label");

    @Override
    public int nextLength(ByteReader in) throws MalformedException {
        ByteReader ahead = in.copy();
        int length = length(ahead);
        return in.remaining() - ahead.remaining() + length;
    }

    private static int length(ByteReader in) throws MalformedException {
        int length = in.peek(0) < TWO_BYTE_LENGTH ? in.u8() : in.u16() & 0xfff;
        if (length == 0) {
            throw new MalformedException("a flow specification is empty");
        }
        return length;
    }

    /** A rule with an unknown component is skipped whole: without that component it would seem to match more. */
    @Override
    public @Nullable Nlri read(ByteReader field, long pathId, boolean withdrawn) throws MalformedException {
        ByteReader in = field.slice(length(field), "a flow specification");
        RouteDistinguisher rd = distinguished ? RouteDistinguisher.read(in) : null;
        if (!in.hasMore()) {
            throw new MalformedException("a flow specification has only a route distinguisher");
        }
        String key = in.copy().restAsHex();
        Fields details = new Fields();
        StringJoiner text = new StringJoiner(" ");
        Prefix destination = null;
        int previous = 0;
        while (in.hasMore()) {
            int type = in.u8();
            if (type > (v6 ? FLOW_LABEL : FRAGMENT)) {
                return null;
            }
            if (type <= previous) {
                throw new MalformedException("flow component " + type + " is out of order");
            }
            previous = type;
            String name = NAMES.get(type - 1);
            text.add(name.replace('_', '-'));
            if (type <= SOURCE) {
                int length = in.u8();
                int offset = v6 ? in.u8() : 0;
                Prefix prefix = offset == 0 ? Prefix.read(in, length, v6) : pattern(in, offset, length);
                String shown = offset == 0 ? prefix.toString() : prefix.address() + "/" + offset + "-" + length;
                destination = type == DESTINATION && offset == 0 ? prefix : destination;
                details.with(name, shown);
                text.add(shown);
            } else {
                List<String> alternatives = operators(type).read(in);
                details.with(name, alternatives);
                text.add(String.join(",", alternatives));
            }
        }
        return new Nlri(pathId, rd, destination, key, List.of(), details.with("text", text.toString()));
    }

    private static FlowOperators operators(int type) {
        return switch (type) {
            case PROTOCOL -> FlowOperators.PROTOCOL;
            case TCP_FLAGS -> FlowOperators.TCP_FLAGS;
            case FRAGMENT -> FlowOperators.FRAGMENT;
            default -> FlowOperators.NUMBER;
        };
    }

    /** Only the bits from {@code offset} up to {@code length} are sent. */
    private static Prefix pattern(ByteReader in, int offset, int length) throws MalformedException {
        if (offset >= length || length > 128) {
            throw new MalformedException("no IPv6 prefix has offset " + offset + " and length " + length);
        }
        byte[] sent = Prefix.read(in, length - offset, true).address().toBytes();
        BigInteger bits = new BigInteger(1, sent).shiftRight(offset);
        return new Prefix(new IpAddress(true, bits.shiftRight(64).longValue(), bits.longValue()), length);
    }
}
