package io.ribwatch.wire.bgp;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The eight bytes of RFC 4364 section 4.2. BMP's peer distinguisher is written the same way. */
public record RouteDistinguisher(long value) {
    private static final Pattern TEXT = Pattern.compile("([0-9.]{1,15}):(\\d{1,10})");

    public static RouteDistinguisher read(ByteReader in) throws MalformedException {
        return new RouteDistinguisher(in.u64());
    }

    /**
     * Every distinguisher that prints as {@code text}: types 0 and 2 print alike when both numbers are small.
     *
     * @throws IllegalArgumentException if there is none
     */
    public static List<RouteDistinguisher> readings(String text) {
        List<RouteDistinguisher> readings = new ArrayList<>();
        Matcher parts = TEXT.matcher(text);
        if (text.matches("0x[0-9a-fA-F]{16}")) {
            readings.add(new RouteDistinguisher(Long.parseUnsignedLong(text.substring(2), 16)));
        } else if (parts.matches()) {
            boolean address = parts.group(1).contains(".");
            long administrator =
                    address ? IpAddress.parse(parts.group(1)).high() >>> 32 : Long.parseLong(parts.group(1));
            long number = Long.parseLong(parts.group(2));
            if (!address && administrator <= 0xffff && number <= 0xffffffffL) {
                readings.add(new RouteDistinguisher((administrator << 32) | number));
            }
            if (administrator <= 0xffffffffL && number <= 0xffff) {
                readings.add(new RouteDistinguisher(((address ? 1L : 2L) << 48) | (administrator << 16) | number));
            }
        }
        if (readings.isEmpty()) {
            throw new IllegalArgumentException("'" + text + "' is not of the form 64500:1 or 192.0.2.1:1");
        }
        return readings;
    }

    @Override
    public String toString() {
        long administrator = (value >>> 16) & 0xffffffffL;
        return switch ((int) (value >>> 48)) {
            case 0 -> (value >>> 32) + ":" + (value & 0xffffffffL);
            case 1 -> new IpAddress(false, administrator << 32, 0) + ":" + (value & 0xffff);
            case 2 -> administrator + ":" + (value & 0xffff);
            default -> "0x" + HexFormat.of().toHexDigits(value);
        };
    }
}
