package io.ribwatch.cli.convert;

import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.yaml.Value;
import io.ribwatch.yaml.YamlFile;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * BGPalerter's prefixes.yml. It allows keys of any name, so those that are unknown are kept to be reported.
 *
 * @param otherOptions the keys under {@code options} other than {@code monitorASns}
 */
record BgpalerterFile(List<Entry> prefixes, List<MonitoredAs> asns, List<String> otherOptions) {
    private static final String OPTIONS = "options";
    private static final String MONITOR_ASNS = "monitorASns";
    private static final List<String> AS_KEYS = List.of("group", "upstreams", "downstreams");
    private static final List<String> PREFIX_KEYS = List.of(
            "asn",
            "description",
            "ignoreMorespecifics",
            "ignore",
            "group",
            "includeMonitors",
            "excludeMonitors",
            "path");

    /** @param included empty for all monitors */
    record Entry(
            Prefix prefix,
            boolean hadHostBits,
            List<Long> origins,
            String description,
            boolean ignoreMoreSpecifics,
            boolean ignore,
            List<String> groups,
            List<String> included,
            List<String> excluded,
            int pathRules,
            List<String> unknownKeys) {
        boolean isOff(String monitor) {
            return excluded.contains(monitor) || !(included.isEmpty() || included.contains(monitor));
        }
    }

    /** @param upstreams absent if any will do, and empty if none will */
    record MonitoredAs(
            long asn,
            List<String> groups,
            Optional<List<Long>> upstreams,
            boolean hasDownstreams,
            List<String> unknownKeys) {}

    /** @throws IOException with the line and the cause */
    static BgpalerterFile read(InputStream bytes) throws IOException {
        return YamlFile.read(bytes, null, "no watches", BgpalerterFile::read);
    }

    private static BgpalerterFile read(Value root) {
        List<Entry> prefixes = new ArrayList<>();
        Map<Prefix, String> written = new HashMap<>();
        Value.Fields file = root.fields(key -> {
            if (key.equalsIgnoreCase(OPTIONS)) {
                return OPTIONS;
            }
            Prefix prefix = Prefix.parse(key);
            written.put(prefix, key);
            return prefix.toString();
        });
        file.byKey().forEach((key, value) -> {
            if (!key.equals(OPTIONS)) {
                prefixes.add(entry(written.getOrDefault(Prefix.parse(key), key), value));
            }
        });
        Optional<Value.Fields> options = file.optional(OPTIONS).map(value -> open(value, List.of(MONITOR_ASNS)));
        List<MonitoredAs> asns = new ArrayList<>();
        options.flatMap(fields -> fields.optional(MONITOR_ASNS))
                .map(value -> value.fields(key -> Long.toString(Value.asn(key))).byKey())
                .orElse(Map.of())
                .forEach((asn, value) -> asns.add(monitored(Long.parseLong(asn), value)));
        return new BgpalerterFile(
                prefixes,
                asns,
                options.map(fields -> unknown(fields, List.of(MONITOR_ASNS))).orElse(List.of()));
    }

    private static Entry entry(String written, Value value) {
        Prefix prefix = Prefix.parse(written);
        Value.Fields fields = open(value, PREFIX_KEYS);
        List<Long> origins = fields.required("asn").words(Value::asn);
        if (origins.isEmpty()) {
            throw value.fault("'asn' is empty");
        }
        return new Entry(
                prefix,
                !prefix.address().equals(IpAddress.parse(written.split("/", 2)[0])),
                origins,
                fields.optional("description").map(BgpalerterFile::description).orElse(""),
                fields.optional("ignoreMorespecifics").map(Value::flag).orElse(false),
                fields.optional("ignore").map(Value::flag).orElse(false),
                fields.words("group", name -> name),
                fields.words("includeMonitors", name -> name),
                fields.words("excludeMonitors", name -> name),
                fields.list("path").size(),
                unknown(fields, PREFIX_KEYS));
    }

    /** It becomes only a comment, so one in another encoding is no reason to refuse the file. */
    private static String description(Value value) {
        try {
            return value.text();
        } catch (Value.Fault unreadable) {
            return "The description cannot be read: " + unreadable.getMessage();
        }
    }

    private static MonitoredAs monitored(long asn, Value value) {
        Value.Fields fields = open(value, AS_KEYS);
        return new MonitoredAs(
                asn,
                fields.words("group", name -> name),
                fields.byKey().containsKey("upstreams")
                        ? Optional.of(fields.words("upstreams", Value::asn))
                        : Optional.empty(),
                fields.byKey().containsKey("downstreams"),
                unknown(fields, AS_KEYS));
    }

    private static Value.Fields open(Value value, List<String> known) {
        return value.fields(key -> Stream.concat(known.stream().filter(key::equalsIgnoreCase), Stream.of(key))
                .findFirst()
                .orElseThrow());
    }

    private static List<String> unknown(Value.Fields fields, List<String> known) {
        return fields.byKey().keySet().stream()
                .filter(key -> !known.contains(key))
                .toList();
    }
}
