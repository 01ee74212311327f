package io.ribwatch.network;

import io.ribwatch.wire.attribute.TypedCommunity;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.yaml.Value;
import io.ribwatch.yaml.YamlFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What BMP does not carry: which ASes are ours, who our neighbours are, and what our communities mean.
 *
 * @param asns ours, with a confederation's own AS first. Empty if the sessions' local ASes are to say
 * @param internetVrfs the distinguishers or names of the VRFs that are judged like the global table
 */
public record NetworkFile(
        List<Long> asns,
        List<NeighborEntry> neighbors,
        List<Community> communities,
        Bogons bogons,
        List<String> internetVrfs) {
    public static final NetworkFile EMPTY = new NetworkFile(List.of(), List.of(), List.of(), Bogons.ALL, List.of());

    private static final int MAX_ENTRIES = 20_000;
    /** Of the normal form, so that what the API returns always fits into a request. */
    private static final int MAX_BYTES = 3_000_000;

    /** @param community in the text that routes show */
    public record Community(String community, @Nullable String name, boolean blackhole) {
        private static Community read(Value value) {
            Value.Fields fields = value.fields(List.of("community", "name", "blackhole"));
            return new Community(
                    fields.required("community").parse(TypedCommunity::parse),
                    fields.orNull("name", NeighborEntry::shortText),
                    fields.optional("blackhole").map(Value::flag).orElse(false));
        }
    }

    /**
     * The file has no variables: anyone may read it through the API, which must not show its environment.
     *
     * @throws IOException with the line and the cause
     */
    public static NetworkFile read(InputStream bytes) throws IOException {
        return YamlFile.read(bytes, null, "a network of which nothing is known", NetworkFile::read);
    }

    /** Whether a file is meant as a network file, good or bad: at least half of its keys are those of one. */
    public static boolean isOne(InputStream bytes) {
        try {
            Set<String> keys = YamlFile.read(
                    bytes, null, "", root -> root.fields(key -> key).byKey().keySet());
            long own = keys.stream()
                    .filter(key -> key.matches("(?i)asns|neighbou?rs|communities|bogons|internet[-_ ]?vrfs"))
                    .count();
            return own > 0 && 2 * own >= keys.size();
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Reads text that {@link #read} has accepted. */
    public static NetworkFile of(String text) {
        try {
            return read(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
        } catch (IOException e) {
            throw new IllegalArgumentException("the network file cannot be read: " + e.getMessage(), e);
        }
    }

    private static NetworkFile read(Value root) {
        Value.Fields fields = root.fields(List.of("asns", "neighbors", "communities", "bogons", "internet_vrfs"));
        for (String list : List.of("neighbors", "communities")) {
            if (fields.list(list).size() > MAX_ENTRIES) {
                throw fields.required(list).fault("there are more than " + MAX_ENTRIES + " " + list);
            }
        }
        NetworkFile file = new NetworkFile(
                fields.words("asns", Value::asn).stream().distinct().toList(),
                Value.distinct(
                        fields.list("neighbors"),
                        NeighborEntry::read,
                        entry -> entry.selector().toString()),
                Value.distinct(fields.list("communities"), Community::read, Community::community),
                fields.optional("bogons").map(Bogons::read).orElse(Bogons.ALL),
                fields.words("internet_vrfs", NetworkFile::vrf));
        if (NetworkText.json(file).getBytes(StandardCharsets.UTF_8).length > MAX_BYTES) {
            throw root.fault("the file has more than " + MAX_BYTES + " bytes as JSON");
        }
        return file;
    }

    private static String vrf(String text) {
        return text.matches("[0-9.]+:.*")
                ? RouteDistinguisher.readings(text).get(0).toString()
                : NeighborEntry.shortText(text);
    }
}
