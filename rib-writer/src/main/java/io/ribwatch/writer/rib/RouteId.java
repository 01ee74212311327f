package io.ribwatch.writer.rib;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.net.Prefix;
import java.util.Comparator;

/** A route's primary key. */
public record RouteId(int tableId, String prefix, RouteKey key) {
    /** Near enough to the index's order that consecutive routes mostly share their pages. */
    public static final Comparator<RouteId> LOCALITY = (one, other) -> one.tableId != other.tableId
            ? Integer.compare(one.tableId, other.tableId)
            : one.prefix.compareTo(other.prefix);

    public static RouteId of(Table table, RouteName name) {
        return new RouteId(
                table.id,
                name.getPrefix().isEmpty() ? RouteKey.NO_PREFIX : name.getPrefix(),
                RouteKey.of(
                        Integer.toUnsignedLong(name.getPathId()),
                        name.hasRd() ? new RouteDistinguisher(name.getRd()) : null,
                        name.getKey().toByteArray()));
    }

    /** Of the prefix's text, with all 64 bits mixed. */
    public static long hash(String prefix, long seed) {
        long hash = seed;
        for (int i = 0; i < prefix.length(); i++) {
            hash = (hash ^ prefix.charAt(i)) * 0xD6E8FEB86659FD93L;
            hash ^= hash >>> 32;
        }
        return hash * 0x9E3779B97F4A7C15L;
    }

    /** The name in events. PostgreSQL prints some IPv6 prefixes otherwise than they do. */
    RouteName toName() {
        RouteName.Builder name = RouteName.newBuilder()
                .setPrefix(
                        prefix.equals(RouteKey.NO_PREFIX)
                                ? ""
                                : Prefix.parse(prefix).toString())
                .setPathId((int) key.pathId())
                .setKey(ByteString.copyFrom(key.digest()));
        RouteDistinguisher rd = key.rd();
        return rd == null ? name.build() : name.setRd(rd.value()).build();
    }
}
