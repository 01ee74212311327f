package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Scalars;
import io.ribwatch.wire.tunnel.TunnelEncapsulation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The text of an extended community (RFC 4360, RFC 5701), which never holds a space. One with no name, or with a value
 * that its name cannot have, is its bytes in hex. {@link ExtendedCommunityParser} is the way back.
 */
public final class ExtendedCommunity {
    static final List<String> VALIDATION_STATES = List.of("valid", "not-found", "invalid");
    static final List<String> TRAFFIC_ACTIONS = List.of("none", "terminal", "sample", "sample+terminal");

    private ExtendedCommunity() {}

    public static String read(ByteReader in) throws MalformedException {
        String text;
        try {
            text = named(in.copy());
        } catch (MalformedException notARate) {
            text = null;
        }
        return text != null ? text : "0x" + in.restAsHex();
    }

    static String readIpv6(ByteReader in) throws MalformedException {
        String name = switch (in.copy().u16()) {
            case 0x0002 -> "target";
            case 0x0003 -> "origin";
            case 0x000b -> "vrf-import";
            case 0x000d -> "redirect";
            default -> null;
        };
        return name == null ? "0x" + in.restAsHex() : name + ":[" + Scalars.ipv6(in.skip(2)) + "]:" + in.u16();
    }

    private static @Nullable String named(ByteReader in) throws MalformedException {
        int code = in.u16();
        return switch (code) {
            case 0x0002, 0x0102, 0x0202 -> "target:" + administered(code, in);
            case 0x0003, 0x0103, 0x0203 -> "origin:" + administered(code, in);
            case 0x0004, 0x4004 -> "bandwidth:" + in.u16() + ":" + rate(in);
            case 0x0005, 0x0105, 0x0205, 0x8005 -> "ospf-domain:" + administered(code, in);
            case 0x0009 -> "source-as:" + in.u16();
            case 0x0209 -> "source-as:" + in.u32();
            case 0x000a, 0x010a -> "l2vpn-id:" + administered(code, in);
            case 0x010b -> "vrf-import:" + administered(code, in);
            case 0x0107, 0x8001 -> "ospf-router-id:" + Scalars.ipv4(in);
            case 0x0306, 0x8000 -> "ospf-route-type:" + Scalars.ipv4(in) + ":" + in.u8() + ":" + in.u8();
            case 0x030b -> color(in.u16() >>> 14, in.u32());
            case 0x030c ->
                "encapsulation:" + TunnelEncapsulation.typeName(in.skip(4).u16());
            case 0x030d -> "default-gateway";
            case 0x0600 -> macMobility(in.u8(), in.skip(1).u32());
            case 0x0601 -> esiLabel(in.u8(), in.skip(2).u24());
            case 0x0602 -> "es-import:" + Scalars.mac(in);
            case 0x0603 -> "router-mac:" + Scalars.mac(in);
            case 0x0604 -> "evpn-layer2:" + in.u16() + ":" + in.u16();
            case 0x4300 -> validation(in.skip(5).u8());
            case 0x8006 -> "rate-limit:" + trafficRate(in.skip(2));
            case 0x800c -> "rate-limit:" + trafficRate(in.skip(2)) + ":packets";
            case 0x8007 -> "traffic-action:" + TRAFFIC_ACTIONS.get(in.skip(5).u8() & 3);
            case 0x8008, 0x8108, 0x8208 -> "redirect:" + administered(code, in);
            case 0x8009 -> "mark:" + (in.skip(5).u8() & 0x3f);
            case 0x800a -> "layer2-info:" + in.u8() + ":" + in.u8() + ":" + in.u16() + ":" + in.u16();
            default -> null;
        };
    }

    /** The three layouts are those of a route distinguisher of the same type. */
    private static RouteDistinguisher administered(int code, ByteReader in) throws MalformedException {
        long layout = (code & 0x300L) >>> 8;
        return new RouteDistinguisher((layout << 48) | in.unsigned(6));
    }

    private static String rate(ByteReader in) throws MalformedException {
        return Scalars.rate(in).toPlainString();
    }

    /** RFC 8955 sections 7.1 and 7.2: a negative rate discards all traffic, as zero does. */
    private static String trafficRate(ByteReader in) throws MalformedException {
        return Float.intBitsToFloat((int) in.copy().u32()) < 0 ? "0" : rate(in);
    }

    private static String color(int colorOnly, long color) {
        return "color:" + color
                + (colorOnly == 0
                        ? ""
                        : ":co" + Integer.toBinaryString(4 | colorOnly).substring(1));
    }

    private static String macMobility(int flags, long sequence) {
        return "mac-mobility:" + sequence + ((flags & 1) == 0 ? "" : ":sticky");
    }

    private static String esiLabel(int flags, int field) {
        return "esi-label:" + (field >>> 4) + ((flags & 1) == 0 ? ":all-active" : ":single-active");
    }

    private static @Nullable String validation(int state) {
        return state < VALIDATION_STATES.size() ? "origin-validation:" + VALIDATION_STATES.get(state) : null;
    }
}
