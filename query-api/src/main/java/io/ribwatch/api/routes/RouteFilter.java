package io.ribwatch.api.routes;

import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.api.tables.TableFilter;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The filters that all lists of routes share, as SQL conditions and their arguments. */
public final class RouteFilter {
    /** A condition on the key of {@code v}. The stand-in for no prefix lies within the range of 0.0.0.0/0. */
    public static final String KEY = """
      (:prefix::text IS NULL OR v.prefix <> :no_prefix::text::inet)
      AND (:rds::text[] IS NULL OR encode(route_rd(v.key), 'hex') = ANY (:rds))
      """;

    /** The condition that the attribute set {@code a} passes the filters that need nothing else. */
    static final String SET = """
            (:origin::bigint IS NULL OR a.origin_asn = :origin)
            AND (:next_hop::text IS NULL OR :next_hop::text::inet IN (a.next_hop, a.link_local_next_hop))
            AND (cardinality(:communities::text[]) = 0
                 OR string_to_array(concat_ws(' ', a.communities, a.large_communities, a.extended_communities), ' ') @> :communities::text[])
            AND (:as_path::text IS NULL OR (:path_start::text || a.as_path || :path_end::text) COLLATE "C" ~ :as_path)
            """;

    // A subquery, so that no join order can take the routes out of index order.
    private static final String ATTRIBUTES =
            "(SELECT " + SET + " AND {verdict} FROM attribute_set a WHERE a.id = {id})";
    private static final String VERDICT =
            "(SELECT state FROM origin_validity({prefix}, a.origin_asn, {moment})) = :rpki::text";

    /** SQL for a version of a route: its prefix, its attribute set's ID, and the moment whose RPKI judges it. */
    public record Version(String prefix, String id, String moment) {}

    private final PrefixMatch match;
    private final boolean byAttributes;
    private final boolean hasTerms;
    private final Optional<Long> origin;
    private final @Nullable String rpki;
    private final Arguments arguments;

    public RouteFilter(Query query) {
        match = PrefixMatch.of(query);
        origin = query.optional(Param.ORIGIN, Asn::parse);
        Optional<PathExpression> path = query.optional(Param.AS_PATH, PathExpression::parse);
        Optional<IpAddress> nextHop = query.optional(Param.NEXT_HOP, IpAddress::parse);
        String[] communities = Stream.concat(
                        query.optional(Param.COMMUNITY, Communities::parse).stream(),
                        query.optional(Param.ROUTE_TARGET, Communities::routeTarget).stream())
                .toArray(String[]::new);
        rpki = query.optional(Param.RPKI, text -> Values.oneOf(text, List.of("valid", "invalid", "not-found")))
                .orElse(null);
        List<Set<String>> needs = path.map(PathExpression::needs).orElse(List.of());
        hasTerms = nextHop.isPresent() || communities.length > 0 || !needs.isEmpty();
        byAttributes = hasTerms || rpki != null || origin.isPresent() || path.isPresent();
        Optional<Prefix> prefix = query.optional(Param.PREFIX, Prefix::parse);
        arguments = TableFilter.arguments(query)
                .with(prefix.map(TableFilter::ableToHold).orElseGet(Arguments::new))
                .with("prefix", prefix.map(Prefix::toString).orElse(null))
                .with("no_prefix", RouteKey.NO_PREFIX)
                .with(match.arguments())
                .with("rpki", rpki)
                .with("unicast_only", rpki != null)
                .with(
                        "rds",
                        query.optional(Param.RD, RouteFilter::distinguishers).orElse(null))
                .with("origin", origin.orElse(null))
                .with("next_hop", nextHop.map(IpAddress::toString).orElse(null))
                .with("communities", communities)
                .with("path_start", PathParser.START)
                .with("path_end", PathParser.END)
                .with("as_path", path.map(PathExpression::regex).orElse(null))
                .with(
                        "all_terms",
                        Stream.concat(
                                        Stream.of(communities),
                                        needs.stream()
                                                .filter(need -> need.size() == 1)
                                                .flatMap(Set::stream))
                                .toArray(String[]::new))
                .with(
                        "any_term",
                        needs.stream()
                                .filter(need -> need.size() > 1)
                                .findFirst()
                                .map(need -> need.toArray(String[]::new))
                                .orElse(null))
                .with("rows", query.rows());
    }

    private static String[] distinguishers(String text) {
        return RouteDistinguisher.readings(text).stream()
                .map(rd -> HexFormat.of().toHexDigits(rd.value()))
                .toArray(String[]::new);
    }

    public PrefixMatch match() {
        return match;
    }

    public Arguments arguments() {
        return new Arguments().with(arguments);
    }

    /** Whether the index on attribute sets can narrow the search. */
    boolean hasTerms() {
        return hasTerms;
    }

    Optional<Long> origin() {
        return origin;
    }

    boolean wantsInvalid() {
        return "invalid".equals(rpki);
    }

    /** The condition that one of these versions passes every filter on attributes and on the verdict. */
    public String attributes(Version... versions) {
        return byAttributes
                ? Stream.of(versions)
                        .map(version -> Sql.fill(ATTRIBUTES, Map.of("id", version.id(), "verdict", verdict(version))))
                        .collect(Collectors.joining(" OR ", "(", ")"))
                : "true";
    }

    private String verdict(Version version) {
        return rpki == null
                ? "true"
                : Sql.fill(VERDICT, Map.of("prefix", version.prefix(), "moment", version.moment()));
    }
}
