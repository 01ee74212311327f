package io.ribwatch.alertfile;

import io.ribwatch.network.NeighborEntry;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.yaml.Value;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Who hears of which alerts, and how often. A timer that is not given goes by the severity.
 *
 * @param match for each label, the values of which an alert must have one
 * @param groupBy the labels whose values make a group; empty for the rule and the severity
 */
public record Routing(
        Map<String, List<String>> match,
        List<String> receivers,
        Optional<List<String>> groupBy,
        Optional<Duration> groupWait,
        Optional<Duration> groupInterval,
        Optional<Duration> repeatInterval) {
    public static final List<String> LABELS = List.of(
            "alertname",
            "severity",
            "router",
            "router_address",
            "peer",
            "peer_asn",
            "distinguisher",
            "view",
            "family",
            "prefix",
            "origin",
            "upstream",
            "watch",
            "cause",
            "neighbor",
            "role",
            "reach");

    private static final String TAG = "tag_";

    public record Timers(Duration groupWait, Duration groupInterval, Duration repeatInterval) {}

    public static Routing everything(List<String> receivers) {
        return new Routing(Map.of(), receivers, Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());
    }

    static Routing read(Value value, List<String> receivers, List<String> customRules) {
        Value.Fields fields = value.fields(
                List.of("match", "receivers", "group_by", "group_wait", "group_interval", "repeat_interval"));
        Map<String, List<String>> match = new TreeMap<>();
        fields.optional("match")
                .ifPresent(labels -> labels.fields(Routing::labelName)
                        .byKey()
                        .forEach((label, values) -> match.put(
                                label,
                                values.items().stream()
                                        .map(item -> item.parse(text -> labelValue(label, text, customRules)))
                                        .toList())));
        if (fields.period("repeat_interval")
                .filter(period -> period.toSeconds() < 1)
                .isPresent()) {
            throw fields.required("repeat_interval").fault("repeat_interval must be at least 1s");
        }
        return new Routing(
                match,
                fields.optional("receivers")
                        .map(names -> names.items().stream()
                                .map(name -> name.oneOf(receivers))
                                .distinct()
                                .toList())
                        .orElse(receivers),
                fields.optional("group_by")
                        .map(labels -> labels.words(Routing::labelName).stream()
                                .distinct()
                                .sorted()
                                .toList()),
                fields.period("group_wait"),
                fields.period("group_interval"),
                fields.period("repeat_interval"));
    }

    /**
     * A value as alerts have it in this label.
     *
     * @param customRules their names
     * @throws IllegalArgumentException if no alert can
     */
    public static String labelValue(String label, String text, List<String> customRules) {
        return switch (labelName(label)) {
            case "alertname" ->
                Value.choose(
                        text,
                        Stream.concat(AlertFile.RULE_NAMES.stream(), customRules.stream())
                                .toList());
            case "severity" -> Value.choose(text, RuleSettings.SEVERITIES);
            case "router_address", "peer" -> IpAddress.parse(text).toString();
            case "peer_asn", "origin", "upstream" -> text.equals("none") ? text : Long.toString(Asn.parse(text));
            case "prefix" -> Prefix.parse(text).toString();
            case "watch" -> watch(text);
            case "role" -> NeighborEntry.role(text).toString();
            case "reach" -> Value.choose(text, List.of("outside", "rejected", "received", "accepted", "best"));
            case "view" ->
                Value.choose(text, Stream.of(View.values()).map(View::toString).toList());
            case "cause" ->
                Value.choose(
                        text,
                        List.of(
                                "writer-lag",
                                "rpki-old",
                                "table-stale",
                                "dumps-stopped",
                                "database",
                                "outside-silent"));
            default -> text;
        };
    }

    /** @throws IllegalArgumentException if no alert has such a label */
    public static String labelName(String text) {
        return text.matches("(?i)tag[-_ ].*")
                ? TAG + NeighborEntry.tagName(text.substring(TAG.length()))
                : Value.choose(
                        text,
                        Stream.concat(LABELS.stream(), Stream.of(TAG + "NAME")).toList());
    }

    private static String watch(String text) {
        if (text.matches("[A-Za-z]{3,}")) {
            return Value.choose(text, List.of("own", "customers"));
        }
        return text.contains("/") ? Prefix.parse(text).toString() : "AS" + Asn.parse(text);
    }

    public boolean matches(Map<String, String> labels) {
        return match.entrySet().stream()
                .allMatch(label -> label.getValue().contains(labels.getOrDefault(label.getKey(), "")));
    }

    public Timers timers(String severity) {
        boolean critical = severity.equals("critical");
        return new Timers(
                groupWait.orElse(Duration.ofSeconds(critical ? 10 : 30)),
                groupInterval.orElse(Duration.ofMinutes(critical ? 2 : 5)),
                repeatInterval.orElse(Duration.ofHours(critical ? 1 : 4)));
    }
}
