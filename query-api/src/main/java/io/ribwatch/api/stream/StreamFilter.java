package io.ribwatch.api.stream;

import io.ribwatch.api.history.Difference;
import io.ribwatch.api.http.Endpoint;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.RawQuery;
import io.ribwatch.api.routes.Attributes;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.RouteChanged;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.network.Network;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.query.AttributeFilter;
import io.ribwatch.rib.query.NeighborFilter;
import io.ribwatch.rib.query.PathExpression;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one client wants to hear. The values are parsed by the code that parses them for lists. */
public final class StreamFilter {
    public static final String INCLUDE = "include";

    private static final Set<String> ON_REQUEST = Set.of("dump", "return");

    private final RouteQuery wanted;
    private final Optional<String> routerAddress;
    private final Set<String> included;

    StreamFilter(String requestPath, RawQuery raw) {
        wanted = Filters.routes(
                Endpoint.STREAM.read(requestPath, raw.without(INCLUDE).encoded()));
        routerAddress = wanted.tables().routerAddress().map(IpAddress::toString);
        included = raw.value(INCLUDE).stream()
                .flatMap(text -> Stream.of(text.split(",", -1)))
                .map(String::strip)
                .collect(Collectors.toSet());
        if (!ON_REQUEST.containsAll(included)) {
            throw ProblemException.badParameter(INCLUDE, "it takes dump, return or both. Example: include=dump,return");
        }
        if (wanted.prefixes().isLongest() && raw.value(Param.MATCH.toString()).isPresent()) {
            throw ProblemException.badParameter(
                    Param.MATCH, "any change can move the longest match, so follow 'covering'");
        }
    }

    /** The filters on the peer's AS, role and tag. The network is asked only for the last two. */
    boolean followsNeighbor(ChangeRecord record, Supplier<Network> networks) {
        NeighborFilter chosen = wanted.tables().neighbors();
        if (record.getPeerId() == 0) {
            return true;
        }
        if (!is(chosen.asn(), Integer.toUnsignedLong(record.getPeerAsn()))) {
            return false;
        }
        if (!chosen.needsNetwork()) {
            return true;
        }
        Network network = networks.get();
        return network.session(record.getPeerId())
                .filter(network.having(chosen.role(), chosen.tag()))
                .isPresent();
    }

    /** All else that can be decided without the database. A change of state passes the filters on routes, as it affects them all. */
    boolean concerns(ChangeRecord record, Change change) {
        TableFilter tables = wanted.tables();
        boolean router = is(tables.router(), record.getRouter().getName())
                || routerAddress.equals(Optional.of(record.getRouter().getAddress()))
                || new RouterId(record.getRouterId()).equals(tables.routerId());
        if (record.getRouter().getOutside()
                && tables.router() == null
                && !new PeerId(record.getPeerId()).equals(tables.peerId())) {
            return false;
        }
        boolean peer = router
                && is(tables.peerAddress(), record.getPeer().getAddress())
                && is(tables.peerId(), record.getPeerId());
        return switch (change.getBodyCase()) {
            case ROUTER -> router;
            case PEER -> peer;
            case TABLE ->
                peer
                        && is(tables.view(), change.getTable().getView())
                        && is(tables.family(), change.getTable().getFamily());
            case ROUTE -> peer && concerns(change.getRoute());
            case BODY_NOT_SET -> false;
        };
    }

    private boolean concerns(RouteChanged route) {
        RouteName name = route.getRoute();
        List<RouteDistinguisher> distinguishers = wanted.distinguishers();
        return (!ON_REQUEST.contains(route.getChange()) || included.contains(route.getChange()))
                && is(wanted.tables().view(), route.getView())
                && is(wanted.tables().family(), route.getFamily())
                && (distinguishers.isEmpty()
                        || (name.hasRd() && distinguishers.contains(new RouteDistinguisher(name.getRd()))))
                && (wanted.prefixes().prefix() == null
                        || (!name.getPrefix().isEmpty() && wanted.prefixes().matches(Prefix.parse(name.getPrefix()))));
    }

    boolean accepts(Difference route) {
        return accepts(route.before()) || accepts(route.after());
    }

    private boolean accepts(@Nullable Attributes version) {
        AttributeFilter filter = wanted.attributes();
        PathExpression path = filter.path();
        return version != null
                && is(filter.origin(), version.originAsn())
                && is(filter.rpki(), version.verdict().rpki())
                && (is(filter.nextHop(), version.nextHop()) || is(filter.nextHop(), version.linkLocalNextHop()))
                && filter.communities().stream()
                        .allMatch(community -> version.communities().contains(community)
                                || version.largeCommunities().contains(community)
                                || version.extendedCommunities().contains(community))
                && (path == null || path.matches(version.asPathText()));
    }

    /** Whether both have the same text. True too if the filter is not given. */
    private static boolean is(@Nullable Object filter, @Nullable Object actual) {
        return filter == null || (actual != null && filter.toString().equals(actual.toString()));
    }
}
