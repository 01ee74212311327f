package io.ribwatch.enrichment;

import com.maxmind.db.CHMCache;
import com.maxmind.db.DatabaseRecord;
import com.maxmind.db.DeserializationException;
import com.maxmind.db.InvalidDatabaseException;
import com.maxmind.db.InvalidNetworkException;
import com.maxmind.db.Network;
import com.maxmind.db.Networks;
import com.maxmind.db.NetworksIterationException;
import com.maxmind.db.Reader;
import io.ribwatch.command.Failure;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a MaxMind DB with the layout of GeoIP2's city and country editions, which DB-IP's have too. */
final class Mmdb {
    private static final int CACHED_VALUES = 100_000;

    private Mmdb() {}

    static void read(Path file, Rows rows) throws IOException {
        try (Reader reader = new Reader(file.toFile(), new CHMCache(CACHED_VALUES))) {
            Networks<?> networks = reader.networks(Map.class);
            while (networks.hasNext()) {
                DatabaseRecord<?> entry = networks.next();
                try {
                    add(entry.network(), entry.data(), rows);
                } catch (IllegalArgumentException e) {
                    rows.skip(entry.network().toString(), e.getMessage());
                }
            }
        } catch (InvalidDatabaseException
                | InvalidNetworkException
                | NetworksIterationException
                | DeserializationException
                | ClassCastException
                | IllegalArgumentException
                | IndexOutOfBoundsException e) {
            throw new IOException("it is cut off, damaged or no MMDB file: " + Text.excerpt(Failure.describe(e)), e);
        }
    }

    private static void add(Network network, Object data, Rows rows) throws IOException {
        String country = Text.country(text(data, "country", "iso_code"));
        if (country != null) {
            Object region =
                    at(data, "subdivisions") instanceof List<?> regions && !regions.isEmpty() ? regions.get(0) : null;
            rows.add(
                    new Prefix(IpAddress.parse(network.networkAddress().getHostAddress()), network.prefixLength()),
                    country,
                    text(region, "names", "en"),
                    text(data, "city", "names", "en"),
                    degrees(data, "latitude"),
                    degrees(data, "longitude"),
                    text(data, "location", "time_zone"));
            rows.count();
        }
    }

    private static @Nullable Number degrees(Object data, String name) {
        return at(data, "location", name) instanceof Number number && Double.isFinite(number.doubleValue())
                ? number
                : null;
    }

    private static @Nullable String text(@Nullable Object data, String... path) {
        return at(data, path) instanceof String text ? Text.clean(text) : null;
    }

    private static @Nullable Object at(@Nullable Object data, String... path) {
        Object value = data;
        for (String name : path) {
            value = value instanceof Map<?, ?> map ? map.get(name) : null;
        }
        return value;
    }
}
