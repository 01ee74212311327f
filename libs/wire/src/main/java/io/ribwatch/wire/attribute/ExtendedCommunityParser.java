package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.tunnel.TunnelEncapsulation;
import java.util.HexFormat;

/**
 * The bytes behind a text that {@link ExtendedCommunity} gave. Where several forms print alike, they are those of the
 * usual one, with reserved bits clear.
 */
public final class ExtendedCommunityParser {
    private ExtendedCommunityParser() {}

    /** @throws IllegalArgumentException if no community has that name */
    public static long parse(String text) {
        if (text.startsWith("0x")) {
            return HexFormat.fromHexDigitsToLong(text, 2, text.length());
        }
        String value = text.substring(text.indexOf(':') + 1);
        String[] parts = text.split(":", -1);
        return switch (parts[0]) {
            case "target" -> administered(0x0002, value);
            case "origin" -> administered(0x0003, value);
            case "bandwidth" -> coded(0x4004, field(parts[1], 32) | rate(parts[2]));
            case "ospf-domain" -> administered(0x0005, value);
            case "source-as" ->
                field(value, 0) > 0xffff ? coded(0x0209, field(value, 16)) : coded(0x0009, field(value, 32));
            case "l2vpn-id" -> administered(0x000a, value);
            case "vrf-import" -> administered(0x000b, value);
            case "ospf-router-id" -> coded(0x0107, ipv4(value) << 16);
            case "ospf-route-type" -> coded(0x0306, (ipv4(parts[1]) << 16) | field(parts[2], 8) | field(parts[3], 0));
            case "color" ->
                coded(
                        0x030b,
                        (parts.length > 2 ? Long.parseLong(parts[2].substring(2), 2) << 46 : 0) | field(parts[1], 0));
            case "encapsulation" -> coded(0x030c, TunnelEncapsulation.typeNamed(value));
            case "default-gateway" -> coded(0x030d, 0);
            case "mac-mobility" -> coded(0x0600, firstFlag(text.endsWith(":sticky")) | field(parts[1], 0));
            case "esi-label" -> coded(0x0601, firstFlag(text.endsWith(":single-active")) | field(parts[1], 4));
            case "es-import" -> coded(0x0602, mac(value));
            case "router-mac" -> coded(0x0603, mac(value));
            case "evpn-layer2" -> coded(0x0604, field(parts[1], 32) | field(parts[2], 16));
            case "origin-validation" -> coded(0x4300, ExtendedCommunity.VALIDATION_STATES.indexOf(value));
            case "rate-limit" -> coded(text.endsWith(":packets") ? 0x800c : 0x8006, rate(parts[1]));
            case "traffic-action" -> coded(0x8007, ExtendedCommunity.TRAFFIC_ACTIONS.indexOf(value));
            case "redirect" -> administered(0x8008, value);
            case "mark" -> coded(0x8009, field(value, 0));
            case "layer2-info" ->
                coded(0x800a, field(parts[1], 40) | field(parts[2], 32) | field(parts[3], 16) | field(parts[4], 0));
            default -> throw new IllegalArgumentException("'" + text + "' is no extended community");
        };
    }

    /** The twenty bytes of an IPv6-specific community, which its text always tells in full. */
    public static byte[] parseIpv6(String text) {
        if (text.startsWith("0x")) {
            return HexFormat.of().parseHex(text, 2, text.length());
        }
        int code = switch (text.substring(0, text.indexOf(':'))) {
            case "target" -> 0x0002;
            case "origin" -> 0x0003;
            case "vrf-import" -> 0x000b;
            case "redirect" -> 0x000d;
            default -> throw new IllegalArgumentException("'" + text + "' is no IPv6 extended community");
        };
        int end = text.indexOf(']');
        return new ByteWriter()
                .u16(code)
                .bytes(IpAddress.parse(text.substring(text.indexOf('[') + 1, end))
                        .toBytes())
                .u16(Integer.parseInt(text.substring(end + 2)))
                .toBytes();
    }

    /** Whether {@link #parse} makes these very bytes of their text. */
    static boolean restores(ByteReader in) throws MalformedException {
        long community = in.copy().u64();
        // Nearly every VPN route has a target or an origin, so those are told without parsing.
        return switch ((int) (community >>> 48)) {
            case 0x0002, 0x0003, 0x0102, 0x0103 -> true;
            case 0x0202, 0x0203 -> ((community >>> 32) & 0xffff) != 0;
            default -> parse(ExtendedCommunity.read(in)) == community;
        };
    }

    /** @param code that of the layout with a two-octet AS */
    private static long administered(int code, String value) {
        long distinguisher = RouteDistinguisher.readings(value).get(0).value();
        return coded(((distinguisher >>> 48) << 8) | code, distinguisher & 0xffffffffffffL);
    }

    private static long coded(long code, long value) {
        return (code << 48) | value;
    }

    private static long field(String number, int bitsAfter) {
        return Long.parseLong(number) << bitsAfter;
    }

    private static long firstFlag(boolean set) {
        return set ? 1L << 40 : 0;
    }

    private static long rate(String number) {
        return Integer.toUnsignedLong(Float.floatToIntBits(Float.parseFloat(number)));
    }

    private static long ipv4(String address) {
        return IpAddress.parse(address).high() >>> 32;
    }

    private static long mac(String address) {
        return HexFormat.fromHexDigitsToLong(address.replace(":", ""));
    }
}
