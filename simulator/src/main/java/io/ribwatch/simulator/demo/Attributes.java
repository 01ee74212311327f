package io.ribwatch.simulator.demo;

import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a unicast route carries.
 *
 * @param communities standard ones as {@code a:b} and large ones as {@code a:b:c}
 */
record Attributes(
        AsPath path,
        IpAddress nextHop,
        @Nullable Integer med,
        @Nullable Integer localPref,
        List<String> communities) {

    static Attributes of(IpAddress nextHop, String path, String... communities) {
        return new Attributes(AsPath.parse(path), nextHop, null, null, List.of(communities));
    }

    List<Long> hops() {
        return path.segments().stream()
                .flatMap(segment -> segment.asns().stream())
                .toList();
    }

    /** @param prefixes all of the next hop's IP version */
    byte[] announce(List<Prefix> prefixes) {
        UpdateWriter update = UpdateWriter.path(path);
        if (med != null) {
            update.attribute(
                    AttributeType.MULTI_EXIT_DISC, new ByteWriter().u32(med).toBytes());
        }
        if (localPref != null) {
            update.attribute(
                    AttributeType.LOCAL_PREF, new ByteWriter().u32(localPref).toBytes());
        }
        ByteWriter standard = new ByteWriter();
        ByteWriter large = new ByteWriter();
        for (String community : communities) {
            String[] parts = community.split(":", -1);
            for (String part : parts) {
                (parts.length == 2 ? standard : large).unsigned(Long.parseLong(part), parts.length == 2 ? 2 : 4);
            }
        }
        if (standard.size() > 0) {
            update.attribute(AttributeType.COMMUNITIES, standard.toBytes());
        }
        if (large.size() > 0) {
            update.attribute(AttributeType.LARGE_COMMUNITIES, large.toBytes());
        }
        return update.announce(
                        nextHop.toString(),
                        prefixes.stream().map(Prefix::toString).toArray(String[]::new))
                .toBytes();
    }
}
