package io.ribwatch.rib;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.wire.net.Prefix;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What identifies a route.
 *
 * @param prefix null for a route that has no IP prefix, as in BGP-LS
 */
public record RouteId(TableId table, @Nullable Prefix prefix, RouteKey key) {
    /** @throws IllegalArgumentException if the name's prefix or key is malformed */
    public static RouteId of(TableId table, RouteName name) {
        return new RouteId(
                table, name.getPrefix().isEmpty() ? null : Prefix.parse(name.getPrefix()), RouteKey.of(name));
    }

    /** Its name in events. */
    public RouteName toName() {
        RouteName.Builder name = RouteName.newBuilder()
                .setPrefix(Objects.toString(prefix, ""))
                .setPathId((int) key.pathId())
                .setKey(ByteString.copyFrom(key.digest()));
        return key.rd() == null ? name.build() : name.setRd(key.rd().value()).build();
    }
}
