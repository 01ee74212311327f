package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.query.AttributeFilter;
import io.ribwatch.rib.query.PathExpression;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.wire.attribute.Confederation;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the indexes say of where a query's routes can be. Each part is complete or absent, never cut short, so using
 * it changes the cost of a search and not its answer.
 *
 * @param groups those of the attribute sets that pass the filter, and perhaps more; null if they are many or unknown
 * @param listed null likewise
 */
@SuppressWarnings("ArrayRecordComponent") // It goes from one statement to the next as it is.
record Shortlist(Long @Nullable [] groups, @Nullable Listed listed) {
    /** So many groups are read to see which sets pass, and what their origins are. */
    private static final int MOST_READ = 6000;

    /** So many are read if hardly any of the first few passes. In a large database, chance alone proposes thousands. */
    private static final int MOST_REFUTED = 60_000;

    private static final int FIRST_FEW = 200;

    private static final String SETS = """
            SELECT coalesce(array_agg(DISTINCT id >> 4), '{}') AS groups, coalesce(array_agg(DISTINCT origin_asn), '{}') AS origins
            FROM unnest(:groups::bigint[]) AS asked (number), LATERAL (
                SELECT id, origin_asn FROM rib_attribute_group(asked.number) a WHERE attributes_pass(:filter, a) OFFSET 0) a
            """;

    private static final String OF_PAIRS = """
            WITH pair AS MATERIALIZED (
                SELECT prefix FROM (
                    SELECT pair.prefix FROM unnest(:origins::bigint[]) AS asked (asn),
                        LATERAL (SELECT prefix FROM rib_pair WHERE origin_asn = asked.asn OFFSET 0) pair
                    UNION ALL SELECT prefix FROM rib_pair WHERE :without_origin AND origin_asn IS NULL
                    UNION ALL SELECT prefix FROM shown_suspects(:filter) WHERE :suspects
                    UNION ALL SELECT prefix FROM rpki_touched_pairs(:since::timestamptz) WHERE :suspects AND :since IS NOT NULL
                    OFFSET 0) pair
                WHERE prefix BETWEEN (:lows::text[])[1]::inet AND (:highs::text[])[1]::inet LIMIT :most::integer + 1)
            SELECT (SELECT count(*) FROM pair) <= :most AS whole, coalesce(array_agg(number ORDER BY prefix, key), '{}') AS numbers,
                count(*) FILTER (WHERE (prefix, key) <= (:last_prefix::text::inet, decode(:last_key, 'hex'))) AS passed
            FROM (SELECT DISTINCT prefix AS asked FROM pair WHERE (SELECT count(*) FROM pair) <= :most) pair,
                LATERAL (SELECT * FROM rib_internal_destination WHERE prefix = asked AND key_passes(:filter, prefix, key) OFFSET 0) d
            """;

    private static final String IN_RANGES = """
            SELECT count(*) <= :most::integer AS whole,
                coalesce(array_agg(number ORDER BY prefix, key) FILTER (WHERE key_passes(:filter, prefix, key)), '{}') AS numbers,
                count(*) FILTER (WHERE key_passes(:filter, prefix, key)
                    AND (prefix, key) <= (:last_prefix::text::inet, decode(:last_key, 'hex'))) AS passed
            FROM (SELECT d.* FROM unnest(:lows::text[]::inet[], :highs::text[]::inet[]) AS span (low, high),
                      LATERAL (SELECT * FROM rib_internal_destination WHERE prefix BETWEEN low AND high OFFSET 0) d
                  LIMIT :most + 1) d
            """;

    /**
     * Every destination that a route or change which passes can have.
     *
     * @param numbers in order of prefix and key
     * @param passed how many of them are not after the last route of the page before
     * @param unicastOnly it says nothing of the tables of other families
     */
    record Listed(Integer[] numbers, int passed, boolean unicastOnly) {
        private static @Nullable Listed of(Row row, boolean unicastOnly) {
            return row.getBoolean("whole")
                    ? new Listed(row.getArrayOfIntegers("numbers"), row.getInteger("passed"), unicastOnly)
                    : null;
        }

        boolean covers(ChosenTable table) {
            return table.isUnicast() || !unicastOnly;
        }
    }

    /**
     * @param arguments those of the query's {@link SqlFilter}, with its last route
     * @param since the earliest moment that the search is about; null for the present
     */
    static Uni<Shortlist> of(
            Snapshot snapshot, RouteQuery query, Arguments arguments, @Nullable Instant since, Effort effort) {
        if (!query.prefixes().isWide()) {
            // Such a search only looks prefixes up.
            return snapshot.keepPlans()
                    .chain(() -> inRanges(snapshot, arguments, Integer.MAX_VALUE - 1))
                    .map(listed -> new Shortlist(null, listed));
        }
        Arguments asked = new Arguments().with(arguments).with("since", since).with("most", effort.mostListed());
        return Signatures.groups(snapshot, needs(query.attributes()), effort.mostListed())
                .chain(groups -> {
                    if (groups == null || groups.length > effort.mostListed()) {
                        return byVerdictOrOrigin(snapshot, query, asked, null);
                    }
                    return isWorthReading(snapshot, asked, groups)
                            .chain(worth -> worth
                                    ? bySets(snapshot, query, asked, groups)
                                    : byVerdictOrOrigin(snapshot, query, asked, groups));
                });
    }

    private static Uni<Boolean> isWorthReading(Snapshot snapshot, Arguments arguments, Long[] groups) {
        if (groups.length <= MOST_READ || groups.length > MOST_REFUTED) {
            return Uni.createFrom().item(groups.length <= MOST_READ);
        }
        return snapshot.one(SETS, arguments.with("groups", Arrays.copyOf(groups, FIRST_FEW)))
                .map(sets -> sets.getArrayOfLongs("groups").length < FIRST_FEW / 20);
    }

    /** Null if the query's ranges of prefixes have more destinations than {@code most}. */
    static Uni<@Nullable Listed> inRanges(Snapshot snapshot, Arguments arguments, int most) {
        return snapshot.one(IN_RANGES, new Arguments().with(arguments).with("most", most))
                .map(row -> Listed.of(row, false));
    }

    boolean isEmpty() {
        return groups != null && groups.length == 0;
    }

    private static List<Set<String>> needs(AttributeFilter wanted) {
        PathExpression path = wanted.path();
        return Stream.concat(
                        Stream.concat(
                                        wanted.communities().stream(),
                                        Stream.ofNullable(wanted.nextHop()).map(Object::toString))
                                .map(Set::of),
                        path == null ? Stream.of() : path.needs().stream())
                .toList();
    }

    private static Uni<Shortlist> bySets(Snapshot snapshot, RouteQuery query, Arguments arguments, Long[] groups) {
        return snapshot.one(SETS, arguments.with("groups", groups)).chain(sets -> {
            Long[] passing = sets.getArrayOfLongs("groups");
            return ofPairs(snapshot, arguments, Arrays.asList(sets.getArrayOfLongs("origins")), false)
                    .chain(listed -> listed == null
                            ? byVerdictOrOrigin(snapshot, query, arguments, passing)
                            : Uni.createFrom().item(new Shortlist(passing, listed)));
        });
    }

    private static Uni<Shortlist> byVerdictOrOrigin(
            Snapshot snapshot, RouteQuery query, Arguments arguments, Long @Nullable [] groups) {
        Long origin = query.attributes().origin();
        if (origin == null && !"invalid".equals(query.attributes().rpki())) {
            return Uni.createFrom().item(new Shortlist(groups, null));
        }
        Confederation ours = query.confederation();
        List<Long> origins = origin == null
                ? List.of()
                : Stream.concat(Stream.of(origin), origin == ours.asn() ? ours.members().stream() : Stream.of())
                        .toList();
        return ofPairs(snapshot, arguments, origins, origin == null).map(listed -> new Shortlist(groups, listed));
    }

    /** @param origins with null for the pairs that have none */
    private static Uni<@Nullable Listed> ofPairs(
            Snapshot snapshot, Arguments arguments, List<Long> origins, boolean suspects) {
        arguments
                .with("origins", origins.stream().filter(Objects::nonNull).toArray(Long[]::new))
                .with("without_origin", origins.stream().anyMatch(Objects::isNull))
                .with("suspects", suspects);
        return snapshot.one(OF_PAIRS, arguments).map(row -> Listed.of(row, true));
    }
}
