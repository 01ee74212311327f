package io.ribwatch.ribpostgres.read;

import io.ribwatch.wire.attribute.Confederation;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that one version of a route says.
 *
 * @param attributes its attribute set, with the columns of {@code rib_attributes} and the origin that is shown
 * @param detail what belongs to this route alone, such as its labels
 */
public record RouteVersion(JsonObject attributes, Map<String, Object> detail) {
    /** Reads the columns {@code set} and {@code detail}, each with this in front of its name. */
    static RouteVersion of(Row row, String version, Confederation ours) {
        if (!(row.getValue(version + "set") instanceof JsonObject set)) {
            throw new IllegalStateException("the attribute set of " + Columns.routeId(row) + " is missing");
        }
        set.put("origin_asn", ours.origin(set.getLong("origin_asn"), set.getString("as_path")));
        return new RouteVersion(set, Columns.object(row, version + "detail"));
    }

    /** Equal for equal attributes. */
    public long attributesId() {
        return attributes.getLong("id");
    }

    /** Null for a path that ends in an AS_SET. */
    public @Nullable Long originAsn() {
        return attributes.getLong("origin_asn");
    }

    public String asPath() {
        return attributes.getString("as_path");
    }
}
