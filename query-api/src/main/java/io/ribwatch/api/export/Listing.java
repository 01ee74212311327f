package io.ribwatch.api.export;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A list that the OpenAPI document describes. Its columns come from its schema, so they never depend on the data.
 *
 * @param paged it takes a {@code limit}
 * @param continues it takes a {@code cursor} too, so a lower limit loses nothing
 */
record Listing(Pattern path, String name, boolean paged, boolean continues, Csv csv) {
    private static final int MAX_DEPTH = 3;

    /**
     * The fields that the first release lacked, each as the end of a list's path and a column. Their columns come in this order
     * just before {@code other}, so that every other column keeps its place from release to release.
     */
    private static final List<String> APPENDED = List.of(
            " peer_name", " peer_role", "community_names", "/v1/peers name", "/v1/peers tags", "/v1/routers outside");

    static List<Listing> allIn(JsonNode document) {
        List<Listing> lists = new ArrayList<>();
        for (Map.Entry<String, JsonNode> entry : document.path("paths").properties()) {
            JsonNode get = entry.getValue().path("get");
            JsonNode content = get.at("/responses/200/content");
            if (content.has(Format.CSV.mediaType)) {
                JsonNode page =
                        resolve(document, content.path("application/json").path("schema"));
                List<List<String>> columns = new ArrayList<>();
                flatten(document, page.at("/properties/items/items"), List.of(), columns);
                String path = entry.getKey();
                lists.add(new Listing(
                        Pattern.compile(path.replaceAll("\\{\\w+}", "[^/]+") + "/?"),
                        path.substring(path.lastIndexOf('/') + 1).replaceAll("[^\\w-]", ""),
                        get.path("parameters").findValuesAsText("name").contains("limit"),
                        get.path("parameters").findValuesAsText("name").contains("cursor"),
                        csv(path, columns)));
            }
        }
        return lists;
    }

    private static Csv csv(String path, List<List<String>> columns) {
        List<List<String>> appended = APPENDED.stream()
                .flatMap(end ->
                        columns.stream().filter(column -> (path + " " + String.join(".", column)).endsWith(end)))
                .toList();
        return new Csv(Stream.concat(columns.stream().filter(column -> !appended.contains(column)), appended.stream())
                .toList());
    }

    private static void flatten(JsonNode document, JsonNode schema, List<String> path, List<List<String>> columns) {
        JsonNode fields = resolve(document, schema).path("properties");
        if (!path.isEmpty() && (fields.isEmpty() || path.size() == MAX_DEPTH)) {
            columns.add(path);
            return;
        }
        for (Map.Entry<String, JsonNode> field : fields.properties()) {
            flatten(
                    document,
                    field.getValue(),
                    Stream.concat(path.stream(), Stream.of(field.getKey())).toList(),
                    columns);
        }
    }

    /** A nullable object is a choice between a reference and null. */
    private static JsonNode resolve(JsonNode document, JsonNode schema) {
        JsonNode reference = schema.has("anyOf") ? schema.at("/anyOf/0/$ref") : schema.path("$ref");
        return reference.isTextual() ? document.at(reference.asText().substring(1)) : schema;
    }
}
