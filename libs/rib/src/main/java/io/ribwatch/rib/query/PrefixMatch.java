package io.ribwatch.rib.query;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The prefixes that a query asks for.
 *
 * @param prefix null for all routes, also those that have no prefix
 */
public record PrefixMatch(@Nullable Prefix prefix, Mode mode) {
    public enum Mode {
        EXACT,
        LONGEST,
        COVERING,
        COVERED
    }

    public static final PrefixMatch ALL = new PrefixMatch(null, Mode.COVERED);

    /** No prefix sorts before this one. */
    public static final Prefix FIRST = Prefix.parse("0.0.0.0/0");

    private static final Prefix ALL_V6 = Prefix.parse("::/0");

    /** Which of the covering prefixes is the longest depends on the table, so each of them matches here. */
    public boolean matches(Prefix other) {
        return prefix == null
                || switch (mode) {
                    case EXACT -> prefix.equals(other);
                    case COVERED -> prefix.covers(other);
                    case COVERING, LONGEST -> other.covers(prefix);
                };
    }

    /** Where the closed ranges begin that hold the matching prefixes, in order of prefix. */
    public List<Prefix> lows() {
        if (prefix == null) {
            return List.of(FIRST);
        }
        return mode == Mode.COVERING || mode == Mode.LONGEST ? prefix.supernets() : List.of(prefix);
    }

    /** Where those ranges end. The prefixes from one to its last address are exactly those that it covers. */
    public List<Prefix> highs() {
        return isWide() ? List.of(last(requireNonNullElse(prefix, ALL_V6))) : lows();
    }

    private static Prefix last(Prefix prefix) {
        IpAddress first = prefix.address();
        IpAddress ones = new IpAddress(first.v6(), -1, -1).masked(first.bits());
        IpAddress mask = ones.masked(prefix.length());
        return new Prefix(
                new IpAddress(
                        first.v6(),
                        first.high() | (ones.high() ^ mask.high()),
                        first.low() | (ones.low() ^ mask.low())),
                first.bits());
    }

    /** Whether a range can hold more than one prefix. */
    public boolean isWide() {
        return mode == Mode.COVERED;
    }

    public boolean isLongest() {
        return mode == Mode.LONGEST;
    }
}
