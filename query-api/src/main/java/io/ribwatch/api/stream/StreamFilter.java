package io.ribwatch.api.stream;

import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.history.Difference;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.RawQuery;
import io.ribwatch.api.routes.Attributes;
import io.ribwatch.api.routes.PathExpression;
import io.ribwatch.api.routes.PrefixMatch;
import io.ribwatch.api.routes.RouteFilter;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.RouteChanged;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.wire.net.Prefix;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one client wants to hear. The values are parsed by the code that parses them for lists. */
public final class StreamFilter {
    public static final String INCLUDE = "include";
    public static final List<Param> PARAMETERS = List.of(
            Param.PREFIX,
            Param.MATCH,
            Param.ROUTER,
            Param.PEER,
            Param.VIEW,
            Param.FAMILY,
            Param.RD,
            Param.ORIGIN,
            Param.AS_PATH,
            Param.COMMUNITY,
            Param.ROUTE_TARGET,
            Param.NEXT_HOP,
            Param.RPKI);
    private static final Set<String> ON_REQUEST = Set.of("dump", "return");

    private final Arguments values;
    private final Set<String> included;
    private final Optional<Predicate<Prefix>> prefixes;
    private final Optional<PathExpression> path;

    StreamFilter(String requestPath, RawQuery raw) {
        Query query = Query.parse(requestPath, raw.without(INCLUDE).encoded(), PARAMETERS);
        RouteFilter filter = new RouteFilter(query);
        values = filter.arguments();
        included = raw.value(INCLUDE).stream()
                .flatMap(text -> Stream.of(text.split(",", -1)))
                .map(String::strip)
                .collect(Collectors.toSet());
        if (!ON_REQUEST.containsAll(included)) {
            throw ProblemException.badParameter(INCLUDE, "it takes dump, return or both. Example: include=dump,return");
        }
        PrefixMatch.Mode mode = filter.match().mode();
        if (mode == PrefixMatch.Mode.LONGEST
                && raw.value(Param.MATCH.toString()).isPresent()) {
            throw ProblemException.badParameter(
                    Param.MATCH, "any change can move the longest match, so follow 'covering'");
        }
        prefixes = values.value("prefix").map(text -> matcher(Prefix.parse(text.toString()), mode));
        path = query.optional(Param.AS_PATH, PathExpression::parse);
    }

    private static Predicate<Prefix> matcher(Prefix asked, PrefixMatch.Mode mode) {
        return switch (mode) {
            case EXACT -> asked::equals;
            case COVERED -> prefix -> covers(asked, prefix);
            case COVERING, LONGEST -> prefix -> covers(prefix, asked);
        };
    }

    private static boolean covers(Prefix outer, Prefix inner) {
        return outer.length() <= inner.length() && outer.contains(inner.address());
    }

    /** All that can be decided without the database. A change of state passes the filters on routes, as it affects them all. */
    boolean concerns(ChangeRecord record, Change change) {
        boolean router = is("router", record.getRouter().getName())
                || equal("router_address", record.getRouter().getAddress())
                || equal("router_id", record.getRouterId());
        boolean peer = router && is("peer_address", record.getPeer().getAddress()) && is("peer_id", record.getPeerId());
        return switch (change.getBodyCase()) {
            case ROUTER -> router;
            case PEER -> peer;
            case TABLE ->
                peer
                        && is("view", change.getTable().getView())
                        && is("family", change.getTable().getFamily());
            case ROUTE -> peer && concerns(change.getRoute());
            case BODY_NOT_SET -> false;
        };
    }

    private boolean concerns(RouteChanged route) {
        RouteName name = route.getRoute();
        List<String> distinguishers = words("rds");
        return (!ON_REQUEST.contains(route.getChange()) || included.contains(route.getChange()))
                && is("view", route.getView())
                && is("family", route.getFamily())
                && (distinguishers.isEmpty()
                        || (name.hasRd()
                                && distinguishers.contains(HexFormat.of().toHexDigits(name.getRd()))))
                && (prefixes.isEmpty()
                        || (!name.getPrefix().isEmpty() && prefixes.get().test(Prefix.parse(name.getPrefix()))));
    }

    boolean accepts(Difference route) {
        return accepts(route.before()) || accepts(route.after());
    }

    private boolean accepts(@Nullable Attributes version) {
        return version != null
                && is("origin", version.originAsn())
                && is("rpki", version.verdict().rpki())
                && (is("next_hop", version.nextHop()) || is("next_hop", version.linkLocalNextHop()))
                && words("communities").stream()
                        .allMatch(community -> version.communities().contains(community)
                                || version.largeCommunities().contains(community)
                                || version.extendedCommunities().contains(community))
                && (path.isEmpty() || path.get().matches(version.asPathText()));
    }

    /** True too if the filter is not given. */
    private boolean is(String filter, @Nullable Object actual) {
        return values.value(filter).isEmpty() || equal(filter, actual);
    }

    private boolean equal(String filter, @Nullable Object actual) {
        return values.value(filter).filter(wanted -> wanted.equals(actual)).isPresent();
    }

    private List<String> words(String filter) {
        return values.value(filter).map(array -> List.of((String[]) array)).orElse(List.of());
    }
}
