package io.ribwatch.ribpostgres.write;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.rib.TableId;
import io.ribwatch.store.Columns;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.buffer.Buffer;
import io.vertx.pgclient.data.Inet;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What names a route as columns: table ID, prefix and key. */
final class RouteColumns {
    private RouteColumns() {}

    static <T> UnaryOperator<Columns<T>> of(Function<T, RouteId> route) {
        return columns -> columns.integer(row -> route.apply(row).table().value())
                .and(of(
                        row -> route.apply(row).prefix(),
                        row -> route.apply(row).key()));
    }

    static <T> UnaryOperator<Columns<T>> of(Function<T, @Nullable Prefix> prefix, Function<T, RouteKey> key) {
        return columns -> {
            // Nearly all keys are empty, and share one buffer. A native image cannot hold one in a static field.
            Buffer empty = Buffer.buffer(0);
            return columns.inet(row -> inet(prefix.apply(row)))
                    .bytea(row -> key.apply(row).hex().isEmpty()
                            ? empty
                            : Buffer.buffer(key.apply(row).toBytes()));
        };
    }

    /** @param prefix the column as {@code text(prefix)} gives it */
    static RouteId read(TableId table, String prefix, Buffer key) {
        return new RouteId(
                table, prefix.equals(RouteKey.NO_PREFIX) ? null : Prefix.parse(prefix), RouteKey.of(key.getBytes()));
    }

    static Inet inet(@Nullable Prefix prefix) {
        return prefix == null
                ? inet(new byte[] {-1, -1, -1, -1}, 0)
                : inet(prefix.address().toBytes(), prefix.length());
    }

    private static Inet inet(byte[] address, int length) {
        try {
            // InetAddress would turn an IPv4-mapped address into IPv4.
            return new Inet()
                    .setAddress(
                            address.length == 4
                                    ? InetAddress.getByAddress(address)
                                    : Inet6Address.getByAddress(null, address, -1))
                    .setNetmask(length);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
