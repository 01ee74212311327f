package io.ribwatch.api.openapi;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.models.media.Schema;

/** Orders a schema's fields, and with them the columns of CSV: what identifies an item first, the rest by name. */
final class FieldOrder {
    private static final List<String> LEADING = List.of(
            "time",
            "change",
            "id",
            "name",
            "router",
            "peer",
            "peer_asn",
            "view",
            "family",
            "prefix",
            "rd",
            "path_id",
            "origin_asn",
            "as_path",
            "next_hop",
            "before",
            "after");

    private FieldOrder() {}

    static void applyTo(Schema object) {
        Map<String, Schema> fields = object.getProperties();
        if (fields != null) {
            Map<String, Schema> ordered = new LinkedHashMap<>();
            LEADING.stream().filter(fields::containsKey).forEach(name -> ordered.put(name, fields.get(name)));
            ordered.putAll(new TreeMap<>(fields));
            object.setProperties(ordered);
        }
    }
}
