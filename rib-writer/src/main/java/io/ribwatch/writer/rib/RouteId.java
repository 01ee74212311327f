package io.ribwatch.writer.rib;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.schema.RouteKey;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.net.Prefix;

/** A route's primary key. */
public record RouteId(int tableId, String prefix, RouteKey key) {
    public static RouteId of(Table table, RouteName name) {
        return new RouteId(
                table.id,
                name.getPrefix().isEmpty() ? RouteKey.NO_PREFIX : name.getPrefix(),
                RouteKey.of(
                        Integer.toUnsignedLong(name.getPathId()),
                        name.hasRd() ? new RouteDistinguisher(name.getRd()) : null,
                        name.getKey().toByteArray()));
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
