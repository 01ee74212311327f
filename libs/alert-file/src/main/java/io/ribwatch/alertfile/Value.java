package io.ribwatch.alertfile;

import io.ribwatch.settings.BadSetting;
import io.ribwatch.settings.Environment;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** A part of the file. Whatever is wrong with it is a {@link Fault} that names its line. */
record Value(Node node, Map<String, String> environment) {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\$|\\$\\{(\\w+)}");

    static final class Fault extends RuntimeException {
        Fault(int line, String cause) {
            super("line " + line + ": " + cause);
        }
    }

    /** A mapping whose keys have been checked. */
    record Fields(Value whole, Map<String, Value> byKey) {
        Optional<Value> optional(String key) {
            return Optional.ofNullable(byKey.get(key)).filter(value -> !value.isNull());
        }

        Value required(String key) {
            return optional(key).orElseThrow(() -> whole.fault("'" + key + "' is missing"));
        }

        List<Value> list(String key) {
            return optional(key).map(Value::items).orElse(List.of());
        }

        Optional<Duration> period(String key) {
            return optional(key).map(value -> value.parse(AlertFile::period));
        }

        String text(String key) {
            return optional(key).map(Value::text).orElse("");
        }
    }

    Fault fault(String cause) {
        return new Fault(node.getStartMark().getLine() + 1, cause);
    }

    private boolean isNull() {
        return node.getTag().equals(org.yaml.snakeyaml.nodes.Tag.NULL);
    }

    /** Keys may be in any case, and have hyphens or spaces for underscores, or the reverse. */
    Fields fields(Collection<String> known) {
        Map<String, Value> byKey = new LinkedHashMap<>();
        for (NodeTuple entry : entries()) {
            Value key = new Value(entry.getKeyNode(), environment);
            if (byKey.put(key.oneOf(known), new Value(entry.getValueNode(), environment)) != null) {
                throw key.fault("'" + key.text() + "' is given twice");
            }
        }
        return new Fields(this, byKey);
    }

    private List<NodeTuple> entries() {
        if (node instanceof MappingNode mapping) {
            return mapping.getValue();
        }
        if (isNull()) {
            return List.of();
        }
        throw fault("keys with values must stand here, as in 'key: value'");
    }

    /** A single value is a list of one. */
    List<Value> items() {
        return node instanceof SequenceNode sequence
                ? sequence.getValue().stream()
                        .map(item -> new Value(item, environment))
                        .toList()
                : List.of(this);
    }

    /** As {@link #items}, and a single value may have commas. */
    <T> List<T> words(Function<String, T> parser) {
        return items().stream()
                .flatMap(item ->
                        item
                                .parse(text -> Stream.of(text.split("[,;]", -1))
                                        .map(String::strip)
                                        .map(parser)
                                        .toList())
                                .stream())
                .toList();
    }

    /** With each {@code ${NAME}} replaced from the environment. */
    String text() {
        if (!(node instanceof ScalarNode scalar)) {
            throw fault("a single value must stand here");
        }
        if (!node.getTag().startsWith(org.yaml.snakeyaml.nodes.Tag.PREFIX)) {
            throw fault("a value that starts with ! must be in quotes");
        }
        if (scalar.getValue().indexOf('\uFFFD') >= 0) {
            throw fault("this value is not UTF-8; save the file as UTF-8");
        }
        return VARIABLE.matcher(scalar.getValue())
                .replaceAll(variable -> {
                    String value = variable.group(1) == null ? "$" : secret(variable.group(1));
                    if (value.isBlank()) {
                        throw fault("the environment variable " + variable.group(1) + " is not set, or is empty");
                    }
                    return Matcher.quoteReplacement(value);
                })
                .strip();
    }

    private String secret(String variable) {
        try {
            return new Environment(environment).secret(variable).orElse("");
        } catch (BadSetting e) {
            throw fault(String.valueOf(e.getMessage()));
        }
    }

    /** The parser refuses with {@link IllegalArgumentException}. */
    <T> T parse(Function<String, T> parser) {
        try {
            return parser.apply(text());
        } catch (IllegalArgumentException e) {
            throw fault(String.valueOf(e.getMessage()));
        }
    }

    long number(long min, long max) {
        String text = text().replaceFirst("^/|(\\.0+| ?%)$", "");
        if (!text.matches("\\d{1,10}") || Long.parseLong(text) < min || Long.parseLong(text) > max) {
            throw fault("'" + text() + "' is not a whole number from " + min + " to " + max);
        }
        return Long.parseLong(text);
    }

    boolean flag() {
        return List.of("true", "yes", "on").contains(oneOf(List.of("true", "false", "yes", "no", "on", "off")));
    }

    String oneOf(Collection<String> choices) {
        return parse(text -> choose(text, choices));
    }

    static String choose(String text, Collection<String> choices) {
        if (choices.contains(text)) {
            return text;
        }
        ToIntFunction<String> distance =
                choice -> LevenshteinDistance.getDefaultInstance().apply(plain(text), plain(choice));
        Optional<String> nearest = choices.stream().min(Comparator.comparingInt(distance));
        if (nearest.isPresent() && distance.applyAsInt(nearest.get()) == 0) {
            return nearest.get();
        }
        // What is unknown may be a secret in the wrong place.
        String shown = text.matches("[\\w .-]{0,24}") ? "'" + text + "'" : "this";
        throw new IllegalArgumentException(shown + " is unknown; "
                + nearest.filter(choice -> distance.applyAsInt(choice) <= Math.max(2, choice.length() / 2))
                        .map(choice -> "did you mean '" + choice + "'?")
                        .orElse(choices.isEmpty() ? "none is defined" : "use one of " + String.join(", ", choices)));
    }

    private static String plain(String word) {
        return word.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    }
}
