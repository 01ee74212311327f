package io.ribwatch.wire.net;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An IP prefix. Host bits are always clear. Prefixes sort as PostgreSQL sorts {@code inet}. */
public record Prefix(IpAddress address, int length) implements Comparable<Prefix> {
    public Prefix {
        if (length < 0 || length > address.bits()) {
            throw new IllegalArgumentException("the length of " + address + " must be 0 to " + address.bits());
        }
        address = address.masked(length);
    }

    /**
     * Reads {@code address/length}, or a bare address as a host prefix.
     *
     * @throws IllegalArgumentException if the text is neither
     */
    public static Prefix parse(String text) {
        int slash = text.indexOf('/');
        IpAddress address = IpAddress.parse(text, slash < 0 ? text.length() : slash);
        try {
            return new Prefix(
                    address, slash < 0 ? address.bits() : Integer.parseInt(text, slash + 1, text.length(), 10));
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("'" + text + "' has no number after its slash", e);
        }
    }

    /**
     * As {@link #parse}, for text in which a slip must not pass: it needs a length, and no host bits.
     *
     * @throws IllegalArgumentException if it is not so
     */
    public static Prefix parseExact(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            throw new IllegalArgumentException("'" + text + "' is not a prefix like 192.0.2.0/24: it has no length");
        }
        Prefix prefix = parse(text);
        if (!prefix.address.equals(IpAddress.parse(text.substring(0, slash)))) {
            throw new IllegalArgumentException("'" + text + "' has host bits set; its network is " + prefix);
        }
        return prefix;
    }

    /** Reads the bytes that BGP sends for a prefix of {@code length} bits. */
    public static Prefix read(ByteReader in, int length, boolean v6) throws MalformedException {
        if (length < 0 || length > (v6 ? 128 : 32)) {
            throw new MalformedException("prefix length " + length + " is impossible in " + (v6 ? "IPv6" : "IPv4"));
        }
        int count = (length + 7) / 8;
        int highCount = Math.min(count, 8);
        long high = in.unsigned(highCount) << (64 - 8 * highCount);
        long low = in.unsigned(count - highCount) << (64 - 8 * (count - highCount));
        return new Prefix(new IpAddress(v6, high, low), length);
    }

    /** The address bytes that BGP sends for this prefix. */
    public byte[] significantBytes() {
        return Arrays.copyOf(address.toBytes(), (length + 7) / 8);
    }

    public boolean contains(IpAddress other) {
        return other.masked(length).equals(address);
    }

    /** Whether the other is this prefix, or lies within it. */
    public boolean covers(Prefix other) {
        return length <= other.length && contains(other.address);
    }

    /** Every prefix that covers this one, from length 0 to itself. */
    public List<Prefix> supernets() {
        return IntStream.rangeClosed(0, length)
                .mapToObj(bits -> new Prefix(address, bits))
                .toList();
    }

    /** A hash with all 64 bits mixed. Each seed gives another function. */
    public long hash(long seed) {
        return mix(mix(mix(mix(seed) ^ address.high()) ^ address.low()) ^ (address.v6() ? ~length : length));
    }

    private static long mix(long value) {
        long product = (value ^ (value >>> 32)) * 0xD6E8FEB86659FD93L;
        product = (product ^ (product >>> 32)) * 0x9E3779B97F4A7C15L;
        return product ^ (product >>> 32);
    }

    /** A record's own would have few bits that differ, since an address ends in zeros. */
    @Override
    public int hashCode() {
        return (int) mix(address.high() + 31 * address.low() + length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Prefix prefix && length == prefix.length && address.equals(prefix.address);
    }

    @Override
    public int compareTo(Prefix other) {
        int byAddress = address.compareTo(other.address);
        return byAddress != 0 ? byAddress : Integer.compare(length, other.length);
    }

    @Override
    public String toString() {
        return address.appendTo(new StringBuilder(address.v6() ? 43 : 18))
                .append('/')
                .append(length)
                .toString();
    }
}
