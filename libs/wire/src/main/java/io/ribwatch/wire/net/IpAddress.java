package io.ribwatch.wire.net;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;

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
        return parse(text, text.length());
    }

    /** Reads the text before {@code end}. */
    static IpAddress parse(String text, int end) {
        int colon = text.indexOf(':');
        return colon < 0 || colon >= end ? new IpAddress(false, dottedQuad(text, 0, end) << 32, 0) : parseV6(text, end);
    }

    public static Optional<IpAddress> tryParse(String text) {
        try {
            return Optional.of(parse(text));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static long dottedQuad(String text, int start, int end) {
        long value = 0;
        int octets = 0;
        int octet = -1;
        for (int i = start; i <= end; i++) {
            char c = i < end ? text.charAt(i) : '.';
            if (c == '.' && octet >= 0 && octet <= 255) {
                value = (value << 8) | octet;
                octets++;
                octet = -1;
            } else if (c >= '0' && c <= '9' && octet != 0 && octet <= 25) {
                // A leading zero is refused: some programs read it as octal.
                octet = Math.max(octet, 0) * 10 + (c - '0');
            } else {
                throw notAnAddress(text, end);
            }
        }
        if (octets != 4) {
            throw notAnAddress(text, end);
        }
        return value;
    }

    private static IpAddress parseV6(String text, int end) {
        int[] groups = new int[8];
        int count = 0;
        int gap = text.startsWith("::") ? 0 : -1;
        for (int at = gap < 0 ? 0 : 2; at < end; ) {
            int stop = at;
            while (stop < end && HexFormat.isHexDigit(text.charAt(stop))) {
                stop++;
            }
            if (stop < end && text.charAt(stop) == '.' && count <= 6) {
                long quad = dottedQuad(text, at, end);
                groups[count++] = (int) (quad >>> 16);
                groups[count++] = (int) (quad & 0xffff);
                break;
            }
            if (stop == at
                    || stop - at > 4
                    || count == 8
                    || (stop < end && (text.charAt(stop) != ':' || stop + 1 == end))) {
                throw notAnAddress(text, end);
            }
            groups[count++] = HexFormat.fromHexDigits(text, at, stop);
            at = stop + 1;
            if (gap < 0 && at < end && text.charAt(at) == ':') {
                gap = count;
                at++;
            }
        }
        if (gap < 0 ? count < 8 : count == 8) {
            throw notAnAddress(text, end);
        }
        long high = 0;
        long low = 0;
        for (int i = 0; i < count; i++) {
            int place = gap >= 0 && i >= gap ? i + 8 - count : i;
            long bits = (long) groups[i] << (48 - 16 * (place % 4));
            high |= place < 4 ? bits : 0;
            low |= place < 4 ? 0 : bits;
        }
        return new IpAddress(true, high, low);
    }

    private static IllegalArgumentException notAnAddress(String text, int end) {
        return new IllegalArgumentException("'" + text.substring(0, end) + "' is not an IPv4 or IPv6 address");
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
        long maskedHigh = high & topBits(length);
        long maskedLow = low & topBits(length - 64);
        return maskedHigh == high && maskedLow == low ? this : new IpAddress(v6, maskedHigh, maskedLow);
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
        return appendTo(new StringBuilder(v6 ? 39 : 15)).toString();
    }

    StringBuilder appendTo(StringBuilder text) {
        if (!v6) {
            return appendQuad(text, (int) (high >>> 32));
        }
        if (high == 0 && low >>> 32 == 0xffff) {
            return appendQuad(text.append("::ffff:"), (int) low);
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
        return gapStart < 0
                ? appendGroups(text, 0, 8)
                : appendGroups(appendGroups(text, 0, gapStart).append("::"), gapStart + gapLength, 8);
    }

    private int group(int index) {
        return (int) ((index < 4 ? high : low) >>> (48 - 16 * (index % 4))) & 0xffff;
    }

    private StringBuilder appendGroups(StringBuilder text, int from, int to) {
        for (int i = from; i < to; i++) {
            text.append(i > from ? ":" : "").append(Integer.toHexString(group(i)));
        }
        return text;
    }

    private static StringBuilder appendQuad(StringBuilder text, int quad) {
        for (int shift = 24; shift > 0; shift -= 8) {
            text.append((quad >>> shift) & 0xff).append('.');
        }
        return text.append(quad & 0xff);
    }
}
