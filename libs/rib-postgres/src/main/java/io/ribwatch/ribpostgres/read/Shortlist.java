package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.query.AttributeFilter;
import io.ribwatch.rib.query.PathExpression;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.wire.attribute.Confederation;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the indexes say of where a query's routes can be. Each part is complete or absent, never cut short, so using
 * it changes the cost of a search and not its answer.
 *
 * @param sets the attribute sets that pass the filter, or null if they are many or unknown
 * @param prefixes in order, every prefix that a unicast route or change which passes can have; or null likewise
 */
@SuppressWarnings("ArrayRecordComponent") // It goes from one statement to the next as it is.
record Shortlist(@Nullable List<UUID> sets, String @Nullable [] prefixes) {
    private static final Shortlist NONE = new Shortlist(null, null);
    private static final int MOST_SETS = 10_000;

    private static final String SETS = """
            SELECT a.id, a.origin_asn, attributes_pass(:filter, a) IS TRUE AS passes
            FROM attribute_sets_with(
                array_remove(:all_terms::text[] || host(:next_hop::text::inet), NULL), :any_term::text[], :most_sets::integer + 1) a
            """;

    private static final String PREFIXES = """
            WITH in_range AS NOT MATERIALIZED (
                SELECT * FROM rib_pair WHERE prefix BETWEEN (:lows::text[])[1]::inet AND (:highs::text[])[1]::inet)
            SELECT CASE WHEN count(*) <= :most_pairs::integer THEN coalesce(array_agg(DISTINCT prefix ORDER BY prefix), '{}')::text[] END
            FROM (SELECT pair.prefix
                  FROM unnest(:origins::bigint[]) AS asked (asn)
                  CROSS JOIN LATERAL (SELECT prefix FROM in_range WHERE origin_asn = asked.asn OFFSET 0) pair
                  UNION ALL
                  SELECT prefix FROM in_range WHERE :without_origin::boolean AND origin_asn IS NULL
                  LIMIT :most_pairs::integer + 1) pair
            """;

    /** @param mostPairs how many (prefix, origin) pairs are still worth looking up one by one */
    static Uni<Shortlist> of(Snapshot snapshot, RouteQuery query, int mostPairs) {
        if (!query.prefixes().isWide()) {
            // Such a search only looks prefixes up.
            return snapshot.keepPlans().replaceWith(NONE);
        }
        AttributeFilter wanted = query.attributes();
        PathExpression path = wanted.path();
        List<Set<String>> needs = path == null ? List.of() : path.needs();
        Arguments arguments = SqlFilter.of(query).arguments().with("most_pairs", mostPairs);
        if (wanted.nextHop() == null && wanted.communities().isEmpty() && needs.isEmpty()) {
            return byOrigin(snapshot, query, arguments);
        }
        Stream<String> onlyChoices =
                needs.stream().filter(need -> need.size() == 1).flatMap(Set::stream);
        Optional<Set<String>> choice =
                needs.stream().filter(need -> need.size() > 1).findFirst();
        arguments
                .with("most_sets", MOST_SETS)
                .with("next_hop", Objects.toString(wanted.nextHop(), null))
                .with(
                        "all_terms",
                        Stream.concat(wanted.communities().stream(), onlyChoices)
                                .toArray(String[]::new))
                .with(
                        "any_term",
                        choice.map(need -> need.toArray(String[]::new)).orElse(null));
        return snapshot.rows(SETS, arguments)
                .chain(rows -> rows.size() > MOST_SETS
                        ? byOrigin(snapshot, query, arguments)
                        : bySets(
                                snapshot,
                                rows.stream()
                                        .filter(row -> row.getBoolean("passes"))
                                        .toList(),
                                arguments));
    }

    private static Uni<Shortlist> byOrigin(Snapshot snapshot, RouteQuery query, Arguments arguments) {
        Long origin = query.attributes().origin();
        if (origin == null) {
            return Uni.createFrom().item(NONE);
        }
        Confederation ours = query.confederation();
        Stream<Long> members = origin == ours.asn() ? ours.members().stream() : Stream.of();
        return withPrefixes(
                snapshot, null, Stream.concat(Stream.of(origin), members).toArray(Long[]::new), false, arguments);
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
        return snapshot.one(PREFIXES, arguments.with("origins", origins).with("without_origin", withoutOrigin))
                .map(row -> new Shortlist(sets, row.getArrayOfStrings(0)));
    }

    /** Runs a search with this as its {@code :sets} and {@code :listed}, unless no set passes. */
    <T> Uni<List<T>> search(Snapshot snapshot, String sql, Arguments arguments, Function<Row, T> reader) {
        if (sets != null && sets.isEmpty()) {
            return Uni.createFrom().item(List.of());
        }
        arguments.with("sets", sets == null ? null : sets.toArray(UUID[]::new)).with("listed", prefixes);
        return snapshot.list(sql, arguments, reader);
    }
}
