package io.ribwatch.api.openapi;

import static java.util.Map.entry;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.models.media.Schema;

/** Example values for the OpenAPI document. A field's name means the same in every answer. */
final class Examples {
    private static final Map<String, String> TEXT = Map.ofEntries(
            entry("router", "edge1"),
            entry("peer", "198.51.100.1"),
            entry("address", "198.51.100.1"),
            entry("view", "in-pre"),
            entry("family", "ipv4-unicast"),
            entry("prefix", "203.0.113.0/24"),
            entry("rd", "64500:1"),
            entry("next_hop", "198.51.100.1"),
            entry("as_path_text", "64501 64510"),
            entry("rpki", "valid"),
            entry("trust_anchor", "ripe"),
            entry("title", "Bad Request"));
    private static final Map<String, Integer> NUMBERS = Map.ofEntries(
            entry("asn", 64501),
            entry("peer_asn", 64501),
            entry("origin_asn", 64510),
            entry("local_pref", 100),
            entry("max_length", 24),
            entry("routes", 950_000),
            entry("status", 400));
    private static final Map<String, List<?>> LISTS = Map.ofEntries(
            entry("as_path", List.of(64501, 64510)),
            entry("communities", List.of("64510:100")),
            entry("large_communities", List.of("64510:1:2")),
            entry("extended_communities", List.of("target:64500:1")));

    private Examples() {}

    static void addTo(Schema object) {
        if (object.getProperties() != null) {
            object.getProperties().forEach((name, field) -> {
                List<Schema.SchemaType> types = requireNonNullElse(field.getType(), List.of());
                Object example = types.contains(Schema.SchemaType.STRING)
                        ? TEXT.get(name)
                        : types.contains(Schema.SchemaType.INTEGER)
                                ? NUMBERS.get(name)
                                : types.contains(Schema.SchemaType.ARRAY) ? LISTS.get(name) : null;
                if (example != null && field.getExamples() == null) {
                    field.addExample(example);
                }
            });
        }
    }
}
