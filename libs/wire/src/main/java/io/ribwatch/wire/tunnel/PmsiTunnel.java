package io.ribwatch.wire.tunnel;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import java.util.List;

/** The PMSI Tunnel attribute (RFC 6514): how a route's multicast and flooded traffic is delivered. */
public final class PmsiTunnel {
    private static final int LEAF_INFORMATION_REQUIRED = 1;
    private static final List<String> TYPES = List.of(
            "none", "rsvp-te-p2mp", "mldp-p2mp", "pim-ssm", "pim-sm", "bidir-pim", "ingress-replication", "mldp-mp2mp");

    private PmsiTunnel() {}

    public static Fields read(ByteReader in) throws MalformedException {
        int flags = in.u8();
        int type = in.u8();
        int label = in.u24();
        Fields fields = new Fields()
                .with("type", type < TYPES.size() ? TYPES.get(type) : "type-" + type)
                .with("flags", flags)
                .with("leaf_information_required", (flags & LEAF_INFORMATION_REQUIRED) != 0)
                .with("label", label >>> 4)
                .with("raw_label", label);
        return switch (type) {
            case 1 ->
                fields.with("p2mp_id", Scalars.ipv4(in))
                        .with("tunnel_id", in.skip(2).u16())
                        .with("extended_tunnel_id", Scalars.address(in));
            case 3, 4, 5 ->
                fields.with("sender", Scalars.address(in.slice(in.remaining() / 2, "the sender")))
                        .with("group", Scalars.address(in));
            case 6 -> fields.with("endpoint", Scalars.address(in));
            default -> fields.with("identifier", in.hasMore() ? in.restAsHex() : null);
        };
    }
}
