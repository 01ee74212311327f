package io.ribwatch.rib.rules;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.rib.TableId;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.net.Prefix;
import java.util.Objects;

/** Translates between a route's ID and its name in events. */
final class RouteNames {
    private RouteNames() {}

    /** @throws IllegalArgumentException if the name's prefix or key is malformed */
    static RouteId id(TableId table, RouteName name) {
        return new RouteId(
                table, name.getPrefix().isEmpty() ? null : Prefix.parse(name.getPrefix()), RouteKey.of(name));
    }

    static RouteName name(RouteId id) {
        RouteName.Builder name = RouteName.newBuilder()
                .setPrefix(Objects.toString(id.prefix(), ""))
                .setPathId((int) id.key().pathId())
                .setKey(ByteString.copyFrom(id.key().digest()));
        RouteDistinguisher rd = id.key().rd();
        return rd == null ? name.build() : name.setRd(rd.value()).build();
    }
}
