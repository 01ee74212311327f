package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.net.Prefix;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One route as an UPDATE names it. Its identity is {@code pathId}, {@code rd}, {@code prefix} and {@code key}.
 *
 * @param prefix the IP prefix that a lookup finds the route by, if it has one
 * @param key in hex, the rest of the identity in families that a prefix does not identify; else empty
 * @param labels MPLS labels, which are data and never identity
 * @param details the decoded NLRI of those families, as a tree of maps, lists, strings, numbers and booleans
 */
public record Nlri(
        long pathId,
        @Nullable RouteDistinguisher rd,
        @Nullable Prefix prefix,
        String key,
        List<Integer> labels,
        Map<String, Object> details) {
    /** Whether this is a prefix of no bits, which is what a zero byte reads as in an IP family and in RTC. */
    boolean isDefault() {
        return key.isEmpty() ? prefix != null && prefix.length() == 0 : key.equals(RtcFormat.DEFAULT_KEY);
    }
}
