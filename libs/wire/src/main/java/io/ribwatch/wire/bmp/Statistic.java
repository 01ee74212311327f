package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One counter or gauge of a Statistics Report.
 *
 * @param value unsigned
 */
public record Statistic(int type, @Nullable Family family, long value) {
    /** By type. Per-family types share the name of their total, and are told from it by {@link #family}. */
    private static final List<String> NAMES = List.of(
            "rejected-prefixes",
            "duplicate-prefixes",
            "duplicate-withdrawals",
            "cluster-list-loops",
            "as-path-loops",
            "originator-id-loops",
            "confederation-loops",
            "in-routes",
            "loc-rib-routes",
            "in-routes",
            "loc-rib-routes",
            "updates-treated-as-withdraw",
            "prefixes-treated-as-withdraw",
            "duplicate-updates",
            "out-pre-routes",
            "out-post-routes",
            "out-pre-routes",
            "out-post-routes");

    /** Returns null for a value that has none of the three known layouts. */
    static @Nullable Statistic read(int type, ByteReader value) throws MalformedException {
        return switch (value.remaining()) {
            case 4, 8 -> new Statistic(type, null, value.unsigned(value.remaining()));
            case 11 -> new Statistic(type, Family.read(value), value.u64());
            default -> null;
        };
    }

    public String name() {
        return type < NAMES.size() ? NAMES.get(type) : "type-" + type;
    }
}
