package io.ribwatch.api.routes;

import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.database.Snapshot;
import io.ribwatch.api.database.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the indexes say of where a filter's routes can be. Each part is complete or absent, never cut short, so using
 * it changes the cost of a search and not its answer.
 *
 * @param sets the attribute sets that pass the filter, or null if they are many or unknown
 * @param prefixes in order, every prefix that a unicast route or change which passes can have; or null likewise
 */
public record Shortlist(@Nullable List<UUID> sets, @Nullable List<String> prefixes) {
    private static final Shortlist NONE = new Shortlist(null, null);
    private static final int MOST_SETS = 10_000;

    private static final String SETS = """
            SELECT a.id, a.origin_asn, ({passes}) IS TRUE AS passes
            FROM attribute_sets_with(
                array_remove(:all_terms::text[] || host(:next_hop::text::inet), NULL), :any_term::text[], :most_sets::integer + 1) a
            """;

    private static final String PREFIXES = """
            SELECT prefix::text AS prefix_text, sum(count(*)) OVER () > :most_pairs::integer AS too_many
            FROM (SELECT pair.prefix
                  FROM unnest(:origins::bigint[]) AS asked (asn)
                  CROSS JOIN LATERAL (SELECT prefix FROM prefix_origin WHERE origin_asn = asked.asn AND {range} OFFSET 0) pair
                  UNION ALL
                  SELECT prefix FROM prefix_origin WHERE :without_origin::boolean AND origin_asn IS NULL AND {range}
                  LIMIT :most_pairs::integer + 1) pair
            GROUP BY prefix ORDER BY prefix
            """;
    private static final String RANGE = "prefix BETWEEN (:lows::text[])[1]::inet AND (:highs::text[])[1]::inet";

    /** Whether the table {@code chosen.id} is one that {@link #prefixes} speaks for. */
    public static final String COVERS_TABLE =
            "(SELECT family IN ('ipv4-unicast', 'ipv6-unicast') FROM rib_table WHERE id = chosen.id)";

    /** A table with fewer routes than the list has prefixes is cheaper to read through. */
    private static final String LOOK_UP = "(" + COVERS_TABLE
            + " AND (SELECT routes > (SELECT cardinality(:listed::text[])) FROM rib_table WHERE id = chosen.id))";

    private static final String FIRST = """
            (SELECT v.*
             FROM unnest((SELECT :listed::text[]::inet[])) WITH ORDINALITY AS listed (prefix, place)
             CROSS JOIN LATERAL ({looked_up}) v
             WHERE {look_up} AND listed.prefix >= span.prefix
             ORDER BY listed.place, v.key LIMIT (SELECT :rows::integer))
            UNION ALL
            (SELECT * FROM ({read_through}) v WHERE NOT {look_up})
            """;
    private static final String LISTED =
            "(v.prefix = listed.prefix AND (listed.prefix > span.prefix OR v.key >= span.key))";

    /** @param mostPairs how many (prefix, origin) pairs are still worth looking up one by one */
    public static Uni<Shortlist> of(Snapshot snapshot, RouteFilter filter, int mostPairs) {
        if (!filter.match().isWide()) {
            return Uni.createFrom().item(NONE);
        }
        Arguments arguments = filter.arguments().with("most_sets", MOST_SETS).with("most_pairs", mostPairs);
        if (!filter.hasTerms()) {
            return byOrigin(snapshot, filter, arguments);
        }
        return snapshot.list(Sql.fill(SETS, Map.of("passes", RouteFilter.SET)), arguments, row -> row)
                .chain(rows -> rows.size() > MOST_SETS
                        ? byOrigin(snapshot, filter, arguments)
                        : bySets(
                                snapshot,
                                rows.stream()
                                        .filter(row -> row.getBoolean("passes"))
                                        .toList(),
                                arguments));
    }

    private static Uni<Shortlist> byOrigin(Snapshot snapshot, RouteFilter filter, Arguments arguments) {
        return filter.origin()
                .map(origin -> withPrefixes(snapshot, null, new Long[] {origin}, false, arguments))
                .orElse(Uni.createFrom().item(NONE));
    }

    private static Uni<Shortlist> bySets(Snapshot snapshot, List<Row> sets, Arguments arguments) {
        return withPrefixes(
                snapshot,
                sets.stream().map(set -> set.getUUID("id")).toList(),
                sets.stream()
                        .map(set -> set.getLong("origin_asn"))
                        .filter(Objects::nonNull)
                        .distinct()
                        .toArray(Long[]::new),
                sets.stream().anyMatch(set -> set.getLong("origin_asn") == null),
                arguments);
    }

    private static Uni<Shortlist> withPrefixes(
            Snapshot snapshot, @Nullable List<UUID> sets, Long[] origins, boolean withoutOrigin, Arguments arguments) {
        return snapshot.list(
                        Sql.fill(PREFIXES, Map.of("range", RANGE)),
                        arguments.with("origins", origins).with("without_origin", withoutOrigin),
                        row -> row)
                .map(rows -> new Shortlist(
                        sets,
                        !rows.isEmpty() && rows.get(0).getBoolean("too_many")
                                ? null
                                : rows.stream()
                                        .map(row -> row.getString("prefix_text"))
                                        .toList()));
    }

    public Arguments arguments() {
        return new Arguments()
                .with("sets", sets == null ? null : sets.toArray(UUID[]::new))
                .with("listed", prefixes == null ? null : prefixes.toArray(String[]::new));
    }

    /** The condition, tried only where one of these columns holds a listed set. */
    public String guard(String condition, String... ids) {
        if (sets == null) {
            return condition;
        }
        String listed = Stream.of(ids)
                .map(id -> id + " IN (SELECT unnest(:sets::uuid[]))")
                .collect(Collectors.joining(" OR "));
        return "CASE WHEN " + (sets.isEmpty() ? "false" : listed) + " THEN " + condition + " ELSE false END";
    }

    /** As {@link Moment#first}, for a condition that implies the filter. */
    String first(Moment moment, PrefixMatch match, String condition) {
        String guarded = guard(condition, "v.attributes");
        return prefixes == null
                ? moment.first(match, guarded)
                : Sql.fill(
                        FIRST,
                        Map.of(
                                "look_up", LOOK_UP,
                                "looked_up", moment.few(LISTED + " AND " + guarded),
                                "read_through", moment.first(match, guarded)));
    }
}
