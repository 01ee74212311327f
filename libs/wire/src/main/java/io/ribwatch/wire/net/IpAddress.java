package io.ribwatch.wire.net;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * An IPv4 or IPv6 address, its bits aligned to the top of {@code high}. Unlike {@code InetAddress} it never asks DNS,
 * and it keeps an IPv4-mapped address IPv6.
 */
public record IpAddress(boolean v6, long high, long low) implements Comparable<IpAddress> {

    public static IpAddress readV4(ByteReader in) throws MalformedException {
        return new IpAddress(false, in.u32() << 32, 0);
    }

    public static IpAddress readV6(ByteReader in) throws MalformedException {
        return new IpAddress(true, in.u64(), in.u64());
    }

    /** Reads all that is left, which must be 4 or 16 bytes. */
    public static IpAddress readWhole(ByteReader in) throws MalformedException {
        return in.remaining() == 4 ? readV4(in) : readV6(in.exactly(16));
    }

    /** @throws IllegalArgumentException if the text is not an address literal */
    public static IpAddress parse(String text) {
        return text.indexOf(':') < 0 ? new IpAddress(false, dottedQuad(text, text) << 32, 0) : parseV6(text);
    }

    public static Optional<IpAddress> tryParse(String text) {
        try {
            return Optional.of(parse(text));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static long dottedQuad(String quad, String whole) {
        long value = 0;
        int octets = 0;
        int octet = -1;
        for (int i = 0; i <= quad.length(); i++) {
            char c = i < quad.length() ? quad.charAt(i) : '.';
            if (c == '.' && octet >= 0 && octet <= 255) {
                value = (value << 8) | octet;
                octets++;
                octet = -1;
            } else if (c >= '0' && c <= '9' && octet != 0 && octet <= 25) {
                // A leading zero is refused: some programs read it as octal.
                octet = Math.max(octet, 0) * 10 + (c - '0');
            } else {
                throw notAnAddress(whole);
            }
        }
        if (octets != 4) {
            throw notAnAddress(whole);
        }
        return value;
    }

    private static IpAddress parseV6(String text) {
        int gap = text.indexOf("::");
        List<Integer> groups = groups(gap < 0 ? text : text.substring(0, gap), gap < 0, text);
        if (gap >= 0) {
            List<Integer> tail = groups(text.substring(gap + 2), true, text);
            groups.addAll(Collections.nCopies(Math.max(1, 8 - groups.size() - tail.size()), 0));
            groups.addAll(tail);
        }
        if (groups.size() != 8) {
            throw notAnAddress(text);
        }
        long high = 0;
        long low = 0;
        for (int i = 0; i < 4; i++) {
            high = (high << 16) | groups.get(i);
            low = (low << 16) | groups.get(i + 4);
        }
        return new IpAddress(true, high, low);
    }

    private static List<Integer> groups(String part, boolean mayEndInQuad, String whole) {
        List<Integer> groups = new ArrayList<>(8);
        for (int start = 0; !part.isEmpty() && start <= part.length(); ) {
            int colon = part.indexOf(':', start);
            int end = colon < 0 ? part.length() : colon;
            if (isGroup(part, start, end)) {
                groups.add(HexFormat.fromHexDigits(part, start, end));
            } else if (mayEndInQuad && colon < 0) {
                long quad = dottedQuad(part.substring(start), whole);
                groups.add((int) (quad >>> 16));
                groups.add((int) (quad & 0xffff));
            } else {
                throw notAnAddress(whole);
            }
            start = end + 1;
        }
        return groups;
    }

    private static boolean isGroup(String part, int start, int end) {
        for (int i = start; i < end; i++) {
            if (!HexFormat.isHexDigit(part.charAt(i))) {
                return false;
            }
        }
        return end > start && end - start <= 4;
    }

    private static IllegalArgumentException notAnAddress(String text) {
        return new IllegalArgumentException("'" + text + "' is not an IPv4 or IPv6 address");
    }

    public int bits() {
        return v6 ? 128 : 32;
    }

    public boolean isZero() {
        return high == 0 && low == 0;
    }

    /** Whether it is in fe80::/10, where an address is unique only on its own link. */
    public boolean isV6LinkLocal() {
        return v6 && high >>> 54 == 0xfe80 >>> 6;
    }

    /** This address with every bit after the first {@code length} cleared. */
    public IpAddress masked(int length) {
        return new IpAddress(v6, high & topBits(length), low & topBits(length - 64));
    }

    private static long topBits(int count) {
        return count <= 0 ? 0 : -1L << (64 - Math.min(count, 64));
    }

    public byte[] toBytes() {
        return Arrays.copyOf(ByteBuffer.allocate(16).putLong(high).putLong(low).array(), bits() / 8);
    }

    @Override
    public int compareTo(IpAddress other) {
        if (v6 != other.v6) {
            return Boolean.compare(v6, other.v6);
        }
        return high != other.high ? Long.compareUnsigned(high, other.high) : Long.compareUnsigned(low, other.low);
    }

    /** Dotted decimal, or the canonical IPv6 text of RFC 5952. */
    @Override
    public String toString() {
        if (!v6) {
            return quadText(high >>> 32);
        }
        if (high == 0 && low >>> 32 == 0xffff) {
            return "::ffff:" + quadText(low);
        }
        int gapStart = -1;
        int gapLength = 1;
        for (int i = 0, run = 0; i < 8; i++) {
            run = group(i) == 0 ? run + 1 : 0;
            if (run > gapLength) {
                gapLength = run;
                gapStart = i - run + 1;
            }
        }
        return gapStart < 0 ? groupsText(0, 8) : groupsText(0, gapStart) + "::" + groupsText(gapStart + gapLength, 8);
    }

    private int group(int index) {
        return (int) ((index < 4 ? high : low) >>> (48 - 16 * (index % 4))) & 0xffff;
    }

    private String groupsText(int from, int to) {
        StringJoiner text = new StringJoiner(":");
        for (int i = from; i < to; i++) {
            text.add(Integer.toHexString(group(i)));
        }
        return text.toString();
    }

    private static String quadText(long v) {
        return ((v >>> 24) & 0xff) + "." + ((v >>> 16) & 0xff) + "." + ((v >>> 8) & 0xff) + "." + (v & 0xff);
    }
}
