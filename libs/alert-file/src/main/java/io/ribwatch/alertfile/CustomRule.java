package io.ribwatch.alertfile;

import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.routefilter.Parameters;
import io.ribwatch.routefilter.RouteFilters;
import io.ribwatch.yaml.Value;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A rule on how many routes pass some filters.
 *
 * @param filters as the file gives them, for people to read
 */
public record CustomRule(
        String name, RouteQuery routes, String filters, Bound bound, long threshold, RuleSettings settings) {
    /** Routes that have to be found one by one are counted only so far. */
    private static final long MAX_SEARCHED = 10_000;

    public enum Bound {
        FEWER_THAN,
        MORE_THAN
    }

    static CustomRule read(Value value) {
        Value.Fields fields =
                value.fields(List.of("name", "routes", "fewer_than", "more_than", "enabled", "severity", "for"));
        String name = fields.required("name").parse(CustomRule::checkName);
        Map<String, Value> given =
                fields.required("routes").fields(CustomRule::filterName).byKey();
        RouteQuery routes = RouteFilters.routes(parameters(given), null);
        boolean fewer = fields.optional("fewer_than").isPresent();
        if (fewer == fields.optional("more_than").isPresent()) {
            throw value.fault("a custom rule needs either 'fewer_than' or 'more_than'");
        }
        Value limit = fields.required(fewer ? "fewer_than" : "more_than");
        if (limit.text().endsWith("%")) {
            throw limit.fault("this is a number of routes, and no share");
        }
        CustomRule rule = new CustomRule(
                name,
                routes,
                given.entrySet().stream()
                        .map(filter -> filter.getKey() + "=" + filter.getValue().text())
                        .collect(Collectors.joining(" ")),
                fewer ? Bound.FEWER_THAN : Bound.MORE_THAN,
                limit.number(fewer ? 1 : 0, 1_000_000_000),
                Rule.CUSTOM.defaults().overriddenBy(fields));
        if (rule.threshold > MAX_SEARCHED && !rule.countsWholeTables()) {
            throw limit.fault("a threshold over " + MAX_SEARCHED
                    + " needs filters that choose whole tables: router, peer, peer_asn, role, tag, view or family");
        }
        return rule;
    }

    /** If so, the sizes of the tables give the count. */
    public boolean countsWholeTables() {
        return routes.equals(RouteQuery.of(routes.tables(), PrefixMatch.ALL));
    }

    public boolean isBrokenBy(long count) {
        return bound == Bound.FEWER_THAN ? count < threshold : count > threshold;
    }

    /** It goes into the subjects of mails. Routing reads names without regard to case and hyphens. */
    private static String checkName(String text) {
        if (!text.matches("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}")) {
            throw new IllegalArgumentException(
                    "a rule's name must be 1 to 64 letters, digits, hyphens, underscores or points");
        }
        String plain = text.replaceAll("[-_]", "");
        if (Stream.concat(AlertFile.RULE_NAMES.stream(), Stream.of("test"))
                .anyMatch(taken -> taken.replace("-", "").equalsIgnoreCase(plain))) {
            throw new IllegalArgumentException("'" + text + "' is the name of one of Ribwatch's own alerts");
        }
        return text;
    }

    private static String filterName(String text) {
        if (List.of("at", "limit", "cursor").contains(text)) {
            throw new IllegalArgumentException(
                    "'" + text + "' cannot be used here: a rule counts all the routes of now");
        }
        return Value.choose(text, RouteFilters.NAMES);
    }

    private static Parameters parameters(Map<String, Value> given) {
        return new Parameters() {
            @Override
            public <T> Optional<T> optional(String name, Function<String, T> parser) {
                return Optional.ofNullable(given.get(name)).map(value -> {
                    String text = value.text();
                    try {
                        if (text.isEmpty() || text.indexOf('\0') >= 0) {
                            throw new IllegalArgumentException(
                                    "it is empty or has a NUL character; give a value or leave it out");
                        }
                        return parser.apply(text);
                    } catch (IllegalArgumentException e) {
                        throw value.fault("the filter '" + name + "' is wrong: " + e.getMessage());
                    }
                });
            }
        };
    }
}
