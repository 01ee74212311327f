package io.ribwatch.api.routes;

import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.List;
import java.util.Optional;

/** The prefixes that a query asks for, as closed ranges in the order of the routes' index. */
public record PrefixMatch(Mode mode, List<String> lows, List<String> highs) {
    public enum Mode {
        EXACT,
        LONGEST,
        COVERING,
        COVERED
    }

    private static final PrefixMatch ALL =
            new PrefixMatch(Mode.COVERED, List.of(Position.START.prefix()), List.of(last(Prefix.parse("::/0"))));

    public static PrefixMatch of(Query query) {
        Optional<Mode> asked = query.optional(Param.MATCH, text -> Values.constant(text, Mode.values()));
        Optional<PrefixMatch> match = query.optional(
                Param.PREFIX,
                text -> of(Prefix.parse(text), asked.orElse(text.contains("/") ? Mode.EXACT : Mode.LONGEST)));
        if (match.isEmpty() && asked.isPresent()) {
            throw ProblemException.badParameter(Param.MATCH, "it needs the parameter 'prefix'");
        }
        return match.orElse(ALL);
    }

    public static PrefixMatch of(Prefix prefix, Mode mode) {
        List<String> lows = (mode == Mode.COVERING || mode == Mode.LONGEST ? prefix.supernets() : List.of(prefix))
                .stream().map(Prefix::toString).toList();
        return new PrefixMatch(mode, lows, mode == Mode.COVERED ? List.of(last(prefix)) : lows);
    }

    /** The prefixes from this one to its last address are exactly those that it covers. */
    private static String last(Prefix prefix) {
        IpAddress first = prefix.address();
        IpAddress ones = new IpAddress(first.v6(), -1, -1).masked(first.bits());
        IpAddress mask = ones.masked(prefix.length());
        return new IpAddress(
                        first.v6(), first.high() | (ones.high() ^ mask.high()), first.low() | (ones.low() ^ mask.low()))
                .toString();
    }

    /** The ranges as {@code :lows} and {@code :highs}. */
    public Arguments arguments() {
        return new Arguments().with("lows", lows.toArray(String[]::new)).with("highs", highs.toArray(String[]::new));
    }

    /** Whether a range can hold more than one prefix. */
    public boolean isWide() {
        return mode == Mode.COVERED;
    }
}
