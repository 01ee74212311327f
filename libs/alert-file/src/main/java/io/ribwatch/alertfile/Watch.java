package io.ribwatch.alertfile;

import io.ribwatch.wire.net.Prefix;
import io.ribwatch.yaml.Value;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A watched prefix, or with a null prefix the one watched AS in {@code origins}.
 *
 * @param upstreams empty if any will do
 * @param minPeers null for the rule's threshold
 */
public record Watch(
        @Nullable Prefix prefix,
        Set<Long> origins,
        int maxLength,
        Set<Long> upstreams,
        @Nullable Long minPeers) {
    static Watch read(Value value) {
        if (value.fields(List.of("prefix", "asn", "origins", "max_length", "upstreams", "min_peers"))
                .optional("asn")
                .isPresent()) {
            Value.Fields fields = value.fields(List.of("asn", "upstreams", "min_peers"));
            return new Watch(
                    null,
                    Set.of(fields.required("asn").parse(Value::asn)),
                    0,
                    asns(fields, "upstreams"),
                    minPeers(fields));
        }
        Value.Fields fields = value.fields(List.of("prefix", "origins", "max_length", "upstreams", "min_peers"));
        Prefix prefix = fields.required("prefix").parse(Prefix::parseExact);
        Set<Long> origins = asns(fields, "origins");
        if (origins.isEmpty()) {
            throw value.fault("'origins' is missing or empty");
        }
        int maxLength = fields.optional("max_length")
                .map(length ->
                        (int) length.number(prefix.length(), prefix.address().bits()))
                .orElse(prefix.length());
        return new Watch(prefix, origins, maxLength, asns(fields, "upstreams"), minPeers(fields));
    }

    private static Set<Long> asns(Value.Fields fields, String key) {
        return new TreeSet<>(
                fields.optional(key).map(value -> value.words(Value::asn)).orElse(List.of()));
    }

    private static @Nullable Long minPeers(Value.Fields fields) {
        return fields.optional("min_peers")
                .map(value -> value.number(0, 1_000_000))
                .orElse(null);
    }

    /** The prefix or the AS, as the label {@code watch} has it. */
    public String subject() {
        return prefix == null ? "AS" + origins.iterator().next() : prefix.toString();
    }
}
