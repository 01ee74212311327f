package io.ribwatch.ribpostgres.read;

import static java.util.Objects.requireNonNull;

import io.ribwatch.wire.attribute.Confederation;
import io.vertx.mutiny.sqlclient.Row;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that one version of a route says.
 *
 * @param attributes its attribute set
 * @param originAsn the origin that is shown; null for a path that ends in an AS_SET
 * @param detail what belongs to this route alone, such as its labels
 */
public record RouteVersion(SetColumns attributes, @Nullable Long originAsn, Map<String, Object> detail) {
    /** Reads the columns {@code set} and {@code detail}, each with this in front of its name. */
    static RouteVersion of(Row row, String version, Confederation ours) {
        String[] texts = row.getArrayOfStrings(version + "set");
        if (texts == null) {
            throw new IllegalStateException("the attribute set of " + Columns.routeId(row) + " is missing");
        }
        SetColumns set = new SetColumns(texts);
        return new RouteVersion(
                set,
                ours.origin(set.number(SetColumns.Column.ORIGIN_ASN), set.asPath()),
                Columns.object(row, version + "detail"));
    }

    /** Equal for equal attributes. */
    public long attributesId() {
        return requireNonNull(attributes.number(SetColumns.Column.ID));
    }

    public String asPath() {
        return attributes.asPath();
    }
}
