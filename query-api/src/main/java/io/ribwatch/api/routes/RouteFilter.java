package io.ribwatch.api.routes;

import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.api.tables.TableFilter;
import io.ribwatch.schema.RouteKey;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The filters that all lists of routes share, as SQL conditions and their arguments. */
public final class RouteFilter {
    /** A condition on the key of {@code v}. The stand-in for no prefix lies within the range of 0.0.0.0/0. */
    public static final String KEY = """
      (:prefix::text IS NULL OR v.prefix <> :no_prefix::text::inet)
      AND (:rds::text[] IS NULL OR encode(route_rd(v.key), 'hex') = ANY (:rds))
      """;

    // A subquery, so that no join order can take the routes out of index order.
    private static final String ATTRIBUTES = """
      (SELECT (:origin::bigint IS NULL OR a.origin_asn = :origin)
          AND (:next_hop::text IS NULL OR :next_hop::text::inet IN (a.next_hop, a.link_local_next_hop))
          AND string_to_array(concat_ws(' ', a.communities, a.large_communities, a.extended_communities), ' ') @> :communities::text[]
       FROM attribute_set a WHERE a.id = {id})
      """;

    private final PrefixMatch match;
    private final boolean byAttributes;
    private final Arguments arguments;

    public RouteFilter(Query query) {
        match = PrefixMatch.of(query);
        Optional<Long> origin =
                query.optional(Param.ORIGIN, text -> Values.number(text.replaceFirst("(?i)^as", ""), 0, 0xffffffffL));
        Optional<IpAddress> nextHop = query.optional(Param.NEXT_HOP, IpAddress::parse);
        String[] communities = Stream.concat(
                        query.optional(Param.COMMUNITY, Communities::parse).stream(),
                        query.optional(Param.ROUTE_TARGET, Communities::routeTarget).stream())
                .toArray(String[]::new);
        byAttributes = origin.isPresent() || nextHop.isPresent() || communities.length > 0;
        arguments = TableFilter.arguments(query)
                .with(
                        "prefix",
                        query.optional(Param.PREFIX, Prefix::parse)
                                .map(Prefix::toString)
                                .orElse(null))
                .with("no_prefix", RouteKey.NO_PREFIX)
                .with("lows", match.lows().toArray(String[]::new))
                .with("highs", match.highs().toArray(String[]::new))
                .with(
                        "rds",
                        query.optional(Param.RD, RouteFilter::distinguishers).orElse(null))
                .with("origin", origin.orElse(null))
                .with("next_hop", nextHop.map(IpAddress::toString).orElse(null))
                .with("communities", communities)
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

    /** The condition that one of the attribute sets in these columns passes every filter. */
    public String attributes(String... columns) {
        return byAttributes
                ? Stream.of(columns)
                        .map(column -> Sql.fill(ATTRIBUTES, Map.of("id", column)))
                        .collect(Collectors.joining(" OR ", "(", ")"))
                : "true";
    }
}
