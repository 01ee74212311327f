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
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A route's primary key as columns: table ID, prefix and key. */
final class RouteColumns {
    private static final Buffer NO_BYTES = Buffer.buffer(0);
    private static final Inet NO_PREFIX = inet(new byte[] {-1, -1, -1, -1}, 0);

    /** Holds what a comparison needs, so that sorting follows no references. */
    private record Place<T>(int table, long address, T row) implements Comparable<Place<T>> {
        @Override
        public int compareTo(Place<T> other) {
            return table != other.table ? table - other.table : Long.compareUnsigned(address, other.address);
        }
    }

    private RouteColumns() {}

    /** In the order of the primary key, near enough that consecutive routes share their pages. */
    static <T> List<T> sorted(Collection<T> rows, Function<T, RouteId> route) {
        return rows.stream()
                .map(row -> place(route.apply(row), row))
                .sorted()
                .map(Place::row)
                .toList();
    }

    private static <T> Place<T> place(RouteId route, T row) {
        Prefix prefix = route.prefix();
        return new Place<>(
                route.table().value(), prefix == null ? 0 : prefix.address().high(), row);
    }

    static <T> UnaryOperator<Columns<T>> of(Function<T, RouteId> route) {
        return columns -> columns.integer(row -> route.apply(row).table().value())
                .inet(row -> inet(route.apply(row).prefix()))
                .bytea(row -> bytes(route.apply(row).key()));
    }

    /** @param prefix the column as {@code text(prefix)} gives it */
    static RouteId read(TableId table, String prefix, Buffer key) {
        return new RouteId(
                table, prefix.equals(RouteKey.NO_PREFIX) ? null : Prefix.parse(prefix), RouteKey.of(key.getBytes()));
    }

    static Buffer bytes(RouteKey key) {
        return key.hex().isEmpty() ? NO_BYTES : Buffer.buffer(key.toBytes());
    }

    static Inet inet(@Nullable Prefix prefix) {
        return prefix == null ? NO_PREFIX : inet(prefix.address().toBytes(), prefix.length());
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
