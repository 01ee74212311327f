package io.ribwatch.network;

import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.yaml.Value;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The prefixes and AS numbers that have no place on the Internet, by IANA's special-purpose registries, less those that the
 * network file excepts.
 */
public record Bogons(List<Prefix> exceptPrefixes, List<AsRange> exceptAsns) {
    static final Bogons ALL = new Bogons(List.of(), List.of());

    private static final int MAX_EXCEPTIONS = 1000;
    private static final Prefix GLOBAL_UNICAST = Prefix.parse("2000::/3");
    private static final NavigableSet<Prefix> PREFIXES = Stream.of(
                    "0.0.0.0/8",
                    "10.0.0.0/8",
                    "100.64.0.0/10",
                    "127.0.0.0/8",
                    "169.254.0.0/16",
                    "172.16.0.0/12",
                    "192.0.0.0/24",
                    "192.0.2.0/24",
                    "192.88.99.0/24",
                    "192.168.0.0/16",
                    "198.18.0.0/15",
                    "198.51.100.0/24",
                    "203.0.113.0/24",
                    "224.0.0.0/3",
                    "2001:2::/48",
                    "2001:10::/28",
                    "2001:db8::/32",
                    "3ffe::/16",
                    "3fff::/20")
            .map(Prefix::parse)
            .collect(Collectors.toCollection(TreeSet::new));
    private static final List<AsRange> PRIVATE =
            List.of(new AsRange(64512, 65534), new AsRange(4200000000L, 4294967294L));
    private static final List<AsRange> ASNS = List.of(
            new AsRange(0, 0),
            new AsRange(AsPath.AS_TRANS, AsPath.AS_TRANS),
            new AsRange(64496, 131071),
            new AsRange(4200000000L, 4294967295L));

    /** Both ends belong to it. */
    public record AsRange(long first, long last) {
        private static AsRange parse(String text) {
            String[] ends = text.split("\\s*[-\u2013]\\s*", 2);
            AsRange range = new AsRange(Value.asn(ends[0]), Value.asn(ends[ends.length - 1]));
            if (range.first > range.last) {
                throw new IllegalArgumentException("the range '" + text + "' ends before it begins");
            }
            return range;
        }

        @Override
        public String toString() {
            return "AS" + first + (first == last ? "" : "-AS" + last);
        }
    }

    static Bogons read(Value value) {
        Value.Fields fields = value.fields(List.of("except"));
        List<Object> all = fields.words(
                "except",
                text -> text.matches(".*[/:].*|(\\d+\\.){3}\\d+") ? Prefix.parseExact(text) : AsRange.parse(text));
        if (all.size() > MAX_EXCEPTIONS) {
            throw value.fault("there are more than " + MAX_EXCEPTIONS + " exceptions");
        }
        return new Bogons(only(Prefix.class, all), only(AsRange.class, all));
    }

    private static <T> List<T> only(Class<T> type, List<Object> all) {
        return all.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** A default route, or one of the few very short prefixes that routers send in place of one. */
    public static boolean isDefault(Prefix prefix) {
        return prefix.length() <= (prefix.address().v6() ? GLOBAL_UNICAST.length() : 2);
    }

    /** Longer than the Internet carries: past /24 or /48. */
    public static boolean isTooLong(Prefix prefix) {
        return prefix.length() > (prefix.address().v6() ? 48 : 24);
    }

    public static boolean isPrivate(long asn) {
        return within(PRIVATE, asn);
    }

    public boolean isSpecial(Prefix prefix) {
        boolean unallocated = prefix.address().v6() && !GLOBAL_UNICAST.covers(prefix) && !isDefault(prefix);
        // None of them covers another.
        Prefix before = PREFIXES.floor(prefix);
        return (unallocated || (before != null && before.covers(prefix)))
                && exceptPrefixes.stream().noneMatch(block -> block.covers(prefix));
    }

    public boolean isSpecial(long asn) {
        return within(ASNS, asn) && !within(exceptAsns, asn);
    }

    // It runs for every hop of every route of a dump, where a stream would cost more than the search.

    private static boolean within(List<AsRange> ranges, long asn) {
        for (AsRange range : ranges) {
            if (range.first <= asn && asn <= range.last) {
                return true;
            }
        }
        return false;
    }
}
