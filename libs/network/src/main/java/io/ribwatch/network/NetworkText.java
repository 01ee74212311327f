package io.ribwatch.network;

import io.ribwatch.yaml.YamlText;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a network file in its normal form, which reads back equal. What is empty is left out. */
public final class NetworkText {
    private NetworkText() {}

    public static String json(NetworkFile file) {
        return YamlText.json(keys(file));
    }

    public static String yaml(NetworkFile file) {
        return yaml(file, List.of(), entry -> List.of());
    }

    /**
     * @param heading the comments at the top
     * @param reasons the comments above a neighbour
     */
    public static String yaml(NetworkFile file, List<String> heading, Function<NeighborEntry, List<String>> reasons) {
        StringBuilder text = new StringBuilder();
        heading.forEach(line -> text.append(YamlText.comment(line)).append('\n'));
        Map<String, Object> keys = keys(file);
        keys.forEach((key, value) -> {
            text.append(key).append(':');
            switch (key) {
                case "neighbors" -> file.neighbors().forEach(entry -> item(text, reasons.apply(entry), keys(entry)));
                case "communities" -> file.communities().forEach(community -> item(text, List.of(), keys(community)));
                default -> text.append(' ').append(YamlText.flow(value));
            }
            text.append('\n');
        });
        return text.append(keys.isEmpty() ? "{}\n" : "").toString();
    }

    private static void item(StringBuilder text, List<String> comments, Map<String, Object> keys) {
        comments.forEach(line -> text.append("\n  ").append(YamlText.comment(line)));
        text.append("\n  - ").append(YamlText.flow(keys));
    }

    private static Map<String, Object> keys(NetworkFile file) {
        Map<String, Object> bogons = new LinkedHashMap<>();
        put(
                bogons,
                "except",
                Stream.concat(file.bogons().exceptPrefixes().stream(), file.bogons().exceptAsns().stream())
                        .toList());
        Map<String, Object> keys = new LinkedHashMap<>();
        put(keys, "asns", file.asns());
        put(keys, "neighbors", file.neighbors().stream().map(NetworkText::keys).toList());
        put(
                keys,
                "communities",
                file.communities().stream().map(NetworkText::keys).toList());
        put(keys, "bogons", bogons);
        put(keys, "internet_vrfs", file.internetVrfs());
        return keys;
    }

    private static Map<String, Object> keys(NeighborEntry entry) {
        Map<String, Object> keys = new LinkedHashMap<>();
        put(keys, "asn", entry.selector().asn());
        put(keys, "router", entry.selector().router());
        put(keys, "address", entry.selector().address());
        put(keys, "name", entry.name());
        put(keys, "role", entry.role());
        put(keys, "tags", entry.tags());
        put(keys, "max_prefixes", entry.maxPrefixes());
        put(keys, "except", entry.except());
        return keys;
    }

    private static Map<String, Object> keys(NetworkFile.Community community) {
        Map<String, Object> keys = new LinkedHashMap<>();
        put(keys, "community", community.community());
        put(keys, "name", community.name());
        put(keys, "blackhole", community.blackhole() ? true : null);
        return keys;
    }

    private static void put(Map<String, Object> keys, String key, @Nullable Object value) {
        if (value != null
                && !(value instanceof Collection<?> items && items.isEmpty())
                && !(value instanceof Map<?, ?> map && map.isEmpty())) {
            keys.put(key, value);
        }
    }
}
