package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One counter or gauge of a Statistics Report (RFC 7854, RFC 8671, RFC 9972). No two types give the same name and
 * family.
 *
 * @param value unsigned
 */
public record Statistic(int type, @Nullable Family family, long value) {
    private static final Map<Integer, String> TOTALS = Map.ofEntries(
            Map.entry(0, "rejected-prefixes"),
            Map.entry(1, "duplicate-prefixes"),
            Map.entry(2, "duplicate-withdrawals"),
            Map.entry(3, "cluster-list-loops"),
            Map.entry(4, "as-path-loops"),
            Map.entry(5, "originator-id-loops"),
            Map.entry(6, "confederation-loops"),
            Map.entry(7, "in-routes"),
            Map.entry(8, "loc-rib-routes"),
            Map.entry(11, "updates-treated-as-withdraw"),
            Map.entry(12, "prefixes-treated-as-withdraw"),
            Map.entry(13, "duplicate-updates"),
            Map.entry(14, "out-pre-routes"),
            Map.entry(15, "out-post-routes"),
            Map.entry(18, "in-pre-routes"),
            Map.entry(20, "in-post-routes"),
            Map.entry(29, "routes-left-before-limit"),
            Map.entry(31, "routes-left-before-license-limit"),
            Map.entry(33, "in-as-path-too-long-routes"),
            Map.entry(39, "out-as-path-too-long-routes"));

    /** A per-family type shares the name of its total. */
    private static final Map<Integer, String> PER_FAMILY = Map.ofEntries(
            Map.entry(9, "in-routes"),
            Map.entry(10, "loc-rib-routes"),
            Map.entry(16, "out-pre-routes"),
            Map.entry(17, "out-post-routes"),
            Map.entry(19, "in-pre-routes"),
            Map.entry(21, "in-post-routes"),
            Map.entry(22, "in-rejected-routes"),
            Map.entry(23, "in-accepted-routes"),
            Map.entry(26, "damped-routes"),
            Map.entry(27, "graceful-restart-stale-routes"),
            Map.entry(28, "long-lived-stale-routes"),
            Map.entry(30, "routes-left-before-limit"),
            Map.entry(32, "routes-left-before-license-limit"),
            Map.entry(34, "in-as-path-too-long-routes"),
            Map.entry(35, "in-rpki-invalid-routes"),
            Map.entry(36, "in-rpki-valid-routes"),
            Map.entry(37, "in-rpki-not-found-routes"),
            Map.entry(38, "out-rejected-routes"),
            Map.entry(40, "out-as-path-too-long-routes"),
            Map.entry(41, "out-rpki-invalid-routes"),
            Map.entry(42, "out-rpki-valid-routes"),
            Map.entry(43, "out-rpki-not-found-routes"));

    /** Returns null for a value that has none of the three known layouts. */
    static @Nullable Statistic read(int type, ByteReader value) throws MalformedException {
        return switch (value.remaining()) {
            case 4, 8 -> new Statistic(type, null, value.unsigned(value.remaining()));
            case 11 -> new Statistic(type, Family.read(value), value.u64());
            default -> null;
        };
    }

    /** A type in a layout that is not its own goes by its number: the router may mean something else by it. */
    public String name() {
        return (family == null ? TOTALS : PER_FAMILY).getOrDefault(type, "type-" + type);
    }
}
