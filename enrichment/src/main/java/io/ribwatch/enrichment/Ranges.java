package io.ribwatch.enrichment;

import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Cuts ranges of addresses into prefixes. */
final class Ranges {
    private Ranges() {}

    /** The fewest prefixes that hold exactly the addresses from {@code first} to {@code last}, in order. */
    static List<Prefix> prefixes(IpAddress first, IpAddress last) {
        if (first.v6() != last.v6() || first.compareTo(last) > 0) {
            throw new IllegalArgumentException(first + " to " + last + " is not a range");
        }
        int bits = first.bits();
        BigInteger end = new BigInteger(1, last.toBytes()).add(BigInteger.ONE);
        BigInteger next = new BigInteger(1, first.toBytes());
        List<Prefix> prefixes = new ArrayList<>();
        while (next.compareTo(end) < 0) {
            int free = Math.min(
                    next.signum() == 0 ? bits : next.getLowestSetBit(),
                    end.subtract(next).bitLength() - 1);
            BigInteger aligned = next.shiftLeft(128 - bits);
            prefixes.add(new Prefix(
                    new IpAddress(first.v6(), aligned.shiftRight(64).longValue(), aligned.longValue()), bits - free));
            next = next.add(BigInteger.ONE.shiftLeft(free));
        }
        return prefixes;
    }
}
