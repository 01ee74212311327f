package io.ribwatch.enrichment;

import com.maxmind.db.Network;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an MMDB file says of one network. GeoIP2 and DB-IP nest their values. IPinfo's records are flat, and its
 * editions differ: {@code country} is a name where there is a {@code country_code}, {@code region} is a code where
 * there is a {@code region_name}, and numbers may be text. So each value is looked for under several names in turn.
 */
record MmdbRecord(Network network, @Nullable Object data) {
    void addLocation(Rows rows) throws IOException {
        if (describesAs()) {
            throw new IOException("it describes ASes, not where addresses are; load it with 'enrich as-names'");
        }
        String country = Text.country(text("country.iso_code", "country_code", "country"));
        if (country != null) {
            rows.add(
                    new Prefix(IpAddress.parse(network.networkAddress().getHostAddress()), network.prefixLength()),
                    country,
                    text("subdivisions.names.en", "region_name", "region"),
                    text("city.names.en", "city"),
                    Text.degrees(text("location.latitude", "latitude", "lat"), 90),
                    Text.degrees(text("location.longitude", "longitude", "lng"), 180),
                    text("location.time_zone", "timezone"));
            rows.count();
        }
    }

    void addAsName(Rows rows) throws IOException {
        String asn = text("asn", "autonomous_system_number");
        boolean describesAs = describesAs();
        String name = describesAs ? text("name") : text("as_name", "autonomous_system_organization");
        if (asn != null && name != null) {
            rows.add(Asn.parse(asn), name, null, describesAs ? Text.country(text("country")) : null);
            rows.count();
        }
    }

    /**
     * In IPinfo's ASN editions, {@code name} and {@code country} are the AS's. In the others they are the network's,
     * and what is the AS's starts with {@code as_}.
     */
    private boolean describesAs() {
        return data instanceof Map<?, ?> fields
                && fields.containsKey("asn")
                && fields.containsKey("name")
                && fields.keySet().stream().noneMatch(key -> key.toString().startsWith("as_"));
    }

    /** The first of these values that is a number, or text that is not empty. */
    private @Nullable String text(String... paths) {
        for (String path : paths) {
            Object value = at(path);
            boolean plain = value instanceof String
                    || (value instanceof Number number && Double.isFinite(number.doubleValue()));
            String text = plain ? Text.clean(Objects.toString(value)) : null;
            if (text != null) {
                return text;
            }
        }
        return null;
    }

    /** A list stands for its first item. */
    private @Nullable Object at(String path) {
        Object value = data;
        for (String name : path.split("\\.", -1)) {
            value = value instanceof Map<?, ?> map ? map.get(name) : null;
            if (value instanceof List<?> items) {
                value = items.isEmpty() ? null : items.get(0);
            }
        }
        return value;
    }
}
