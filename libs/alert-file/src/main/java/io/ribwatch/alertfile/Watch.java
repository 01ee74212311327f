package io.ribwatch.alertfile;

import io.ribwatch.wire.net.Prefix;
import io.ribwatch.yaml.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An entry of {@code watch}.
 *
 * @param prefix null unless the kind is {@code PREFIX}
 * @param origins those of a prefix, or the one watched AS
 * @param upstreams empty if any will do
 * @param minPeers null for the rule's threshold
 */
public record Watch(
        Kind kind,
        @Nullable Prefix prefix,
        Set<Long> origins,
        int maxLength,
        Set<Long> upstreams,
        @Nullable Long minPeers) {
    public enum Kind {
        PREFIX,
        ASN,
        OWN,
        CUSTOMERS
    }

    /** One entry may turn on both {@code own} and {@code customers}, or neither. */
    static List<Watch> readAll(List<Value> entries) {
        Map<String, Watch> bySubject = new LinkedHashMap<>();
        for (Value entry : entries) {
            for (Watch watch : read(entry)) {
                if (bySubject.put(watch.subject(), watch) != null) {
                    throw entry.fault(watch.subject() + " is listed twice");
                }
            }
        }
        return List.copyOf(bySubject.values());
    }

    private static List<Watch> read(Value value) {
        Value.Fields all = value.fields(
                List.of("prefix", "asn", "own", "customers", "origins", "max_length", "upstreams", "min_peers"));
        if (all.optional("own").isPresent() || all.optional("customers").isPresent()) {
            Value.Fields fields = value.fields(List.of("own", "customers", "upstreams", "min_peers"));
            return Stream.of(Kind.OWN, Kind.CUSTOMERS)
                    .filter(kind ->
                            fields.optional(name(kind)).filter(Value::flag).isPresent())
                    .map(kind -> of(kind, null, Set.of(), 0, fields))
                    .toList();
        }
        if (all.optional("asn").isPresent()) {
            Value.Fields fields = value.fields(List.of("asn", "upstreams", "min_peers"));
            return List.of(of(Kind.ASN, null, Set.of(fields.required("asn").parse(Value::asn)), 0, fields));
        }
        Prefix prefix = all.required("prefix").parse(Prefix::parseExact);
        Set<Long> origins = new TreeSet<>(all.words("origins", Value::asn));
        if (origins.isEmpty()) {
            throw value.fault("'origins' is missing or empty");
        }
        int maxLength = all.optional("max_length")
                .map(length ->
                        (int) length.number(prefix.length(), prefix.address().bits()))
                .orElse(prefix.length());
        return List.of(of(Kind.PREFIX, prefix, origins, maxLength, all));
    }

    private static Watch of(Kind kind, @Nullable Prefix prefix, Set<Long> origins, int maxLength, Value.Fields fields) {
        return new Watch(
                kind,
                prefix,
                origins,
                maxLength,
                new TreeSet<>(fields.words("upstreams", Value::asn)),
                fields.optional("min_peers")
                        .map(value -> value.number(0, 1_000_000))
                        .orElse(null));
    }

    private static String name(Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    /** As the label {@code watch} has it: the prefix, the AS, {@code own} or {@code customers}. */
    public String subject() {
        return switch (kind) {
            case PREFIX -> String.valueOf(prefix);
            case ASN -> "AS" + origins.iterator().next();
            case OWN, CUSTOMERS -> name(kind);
        };
    }
}
