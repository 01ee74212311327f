package io.ribwatch.alerting.alerts;

import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Ends summaries with what outside data says of their labels: AS names, and a route's IRR agreement and location. Being
 * last, none of it can push a fact out of a short message.
 */
public final class Enricher {
    private static final List<String> AS_LABELS = List.of("peer_asn", "origin", "upstream");

    private static final String NAMES = """
            SELECT asn, 'AS' || asn || ' is "' || concat_ws(' - ', name, organization) || '"'
            FROM as_name WHERE asn = ANY ($1::bigint[])
            """;

    private static final String ROUTES = """
            SELECT claim.prefix, claim.origin, nullif(concat_ws('; ',
                (SELECT 'IRR: ' || state || CASE WHEN state = 'not-found' THEN '' ELSE
                            ' (AS' || array_to_string(origins[:3], ', AS') || CASE WHEN cardinality(origins) > 3 THEN ' and more' ELSE '' END
                            || ' in ' || array_to_string(registries, ', ') || ')' END
                 FROM irr_agreement(claim.prefix::inet, claim.origin)),
                (SELECT 'the prefix is located in ' || concat_ws(', ', city, country) FROM location_of(claim.prefix::inet))), '')
            FROM unnest($1::text[], $2::bigint[]) AS claim (prefix, origin)
            WHERE EXISTS (SELECT FROM enrichment WHERE kind IN ('irr', 'geo') AND entries > 0)
            """;

    private record Claim(String prefix, long origin) {}

    private final Map<Long, String> names = new HashMap<>();
    private final Map<Claim, String> routes = new HashMap<>();

    private Enricher(Sql sql, Collection<Condition> conditions) {
        List<Long> asns = conditions.stream()
                .flatMap(condition -> asns(condition, AS_LABELS))
                .distinct()
                .toList();
        if (!asns.isEmpty()) {
            sql.run(NAMES, new Columns<>(asns).bigint(asn -> asn).toParameters())
                    .forEach(row -> names.put(row.getLong(0), row.getString(1)));
        }
        List<Claim> claims =
                conditions.stream().flatMap(Enricher::claim).distinct().toList();
        if (!claims.isEmpty()) {
            sql.run(
                            ROUTES,
                            new Columns<>(claims)
                                    .text(Claim::prefix)
                                    .bigint(Claim::origin)
                                    .toParameters())
                    .forEach(row -> routes.put(new Claim(row.getString(0), row.getLong(1)), row.getString(2)));
        }
    }

    public static List<Condition> addTo(Sql sql, Collection<Condition> conditions) {
        return conditions.stream().map(new Enricher(sql, conditions)::addTo).toList();
    }

    private Condition addTo(Condition condition) {
        String known = Stream.concat(
                        asns(condition, AS_LABELS).map(names::get),
                        claim(condition).map(routes::get))
                .filter(Objects::nonNull)
                .collect(Collectors.joining("; "));
        return known.isEmpty() ? condition : condition.withSummary(condition.summary() + ". " + known);
    }

    private static Stream<Claim> claim(Condition condition) {
        return Stream.ofNullable(condition.labels().get("prefix"))
                .flatMap(prefix -> asns(condition, List.of("origin")).map(origin -> new Claim(prefix, origin)));
    }

    /** The origin of a path that ends in an AS_SET is "none". */
    private static Stream<Long> asns(Condition condition, List<String> labels) {
        return labels.stream()
                .map(label -> condition.labels().getOrDefault(label, "none"))
                .filter(value -> !value.equals("none"))
                .map(Long::valueOf)
                .distinct();
    }
}
