package io.ribwatch.alertfile;

import static java.util.Objects.requireNonNull;

import io.ribwatch.settings.Durations;
import io.ribwatch.wire.text.SavedText;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.time.Duration;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * The alert file, checked and with its defaults filled in.
 *
 * @param routing the first that matches an alert decides
 */
public record AlertFile(
        List<Receiver> receivers, List<Routing> routing, Map<Rule, RuleSettings> rules, List<Watch> watch) {
    static final List<String> RULE_NAMES =
            Stream.of(Rule.values()).map(Rule::toString).toList();

    private static final int MAX_CHARACTERS = 16 << 20;
    private static final int MAX_RECEIVERS = 100;

    /**
     * A duration of the file or of a silence.
     *
     * @throws IllegalArgumentException if the text is none, or is over ten years
     */
    public static Duration period(String text) {
        return Durations.parse(text, Duration.ofDays(3650));
    }

    /** Every rule at its defaults, and no receiver. */
    public static AlertFile defaults() {
        Map<Rule, RuleSettings> rules = new EnumMap<>(Rule.class);
        Stream.of(Rule.values()).forEach(rule -> rules.put(rule, rule.defaults()));
        return new AlertFile(List.of(), List.of(), rules, List.of());
    }

    /** @throws IOException with the line and the cause, and never with a secret */
    public static AlertFile read(InputStream bytes, Map<String, String> environment) throws IOException {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(MAX_CHARACTERS);
        options.setMergeOnCompose(true);
        try {
            Node root = new Composer(
                            new ParserImpl(new StreamReader(withPlainSpaces(SavedText.open(bytes))), options),
                            new Resolver(),
                            options)
                    .getSingleNode();
            if (root == null) {
                // A file is empty for a moment while it is saved, and must not turn paging off.
                throw new IOException("line 1: the file is empty; for the default rules and no receiver, write {}");
            }
            return read(new Value(root, environment));
        } catch (MarkedYAMLException e) {
            throw new IOException("line " + (e.getProblemMark().getLine() + 1) + ": this is not valid YAML: "
                    + withoutValue(e.getProblem()));
        } catch (Value.Fault | YAMLException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** Text that is pasted from a web page has no-break spaces, which YAML takes for letters. */
    private static Reader withPlainSpaces(Reader text) {
        return new FilterReader(text) {
            @Override
            public int read(char[] buffer, int offset, int length) throws IOException {
                int count = super.read(buffer, offset, length);
                for (int i = offset; i < offset + count; i++) {
                    buffer[i] = buffer[i] == '\u00a0' ? ' ' : buffer[i];
                }
                return count;
            }
        };
    }

    /** The parser quotes what it took for an alias or a tag, which may be a secret without quotes. */
    private static String withoutValue(String problem) {
        return problem.matches("(?is).*\\b(alias|tag)\\b.*")
                ? "a value that starts with * or ! must be in quotes"
                : problem;
    }

    private static AlertFile read(Value root) {
        Value.Fields fields = root.fields(List.of("receivers", "routing", "rules", "watch"));
        List<Receiver> receivers = distinct(fields.list("receivers"), Receiver::read, Receiver::name);
        if (receivers.size() > MAX_RECEIVERS) {
            throw fields.required("receivers").fault("there are more than " + MAX_RECEIVERS + " receivers");
        }
        List<String> names = receivers.stream().map(Receiver::name).toList();
        List<Routing> routing = fields.list("routing").stream()
                .map(entry -> Routing.read(entry, names))
                .toList();
        Map<Rule, RuleSettings> rules = defaults().rules;
        fields.optional("rules")
                .ifPresent(given -> given.fields(RULE_NAMES)
                        .byKey()
                        .forEach((name, overrides) -> rules.computeIfPresent(
                                Rule.named(name).orElseThrow(), (rule, settings) -> settings.overriddenBy(overrides))));
        return new AlertFile(
                receivers,
                routing.isEmpty() ? List.of(Routing.everything(names)) : routing,
                rules,
                distinct(fields.list("watch"), Watch::read, Watch::subject));
    }

    private static <T> List<T> distinct(List<Value> values, Function<Value, T> reader, Function<T, String> name) {
        Map<String, T> byName = new LinkedHashMap<>();
        for (Value value : values) {
            T item = reader.apply(value);
            if (byName.put(name.apply(item), item) != null) {
                throw value.fault(name.apply(item) + " is listed twice");
            }
        }
        return List.copyOf(byName.values());
    }

    public RuleSettings of(Rule rule) {
        return requireNonNull(rules.get(rule));
    }

    /** Null if nobody is to hear of an alert with these labels. */
    public @Nullable Routing route(Map<String, String> labels) {
        return routing.stream()
                .filter(entry -> entry.matches(labels))
                .findFirst()
                .orElse(null);
    }

    public Optional<Receiver> receiver(String name) {
        return receivers.stream()
                .filter(receiver -> receiver.name().equals(name))
                .findFirst();
    }
}
