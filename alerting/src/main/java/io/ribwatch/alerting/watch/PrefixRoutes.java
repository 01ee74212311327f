package io.ribwatch.alerting.watch;

import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.alerting.rib.Sighting;
import io.ribwatch.alerting.rib.Tables;
import io.ribwatch.network.Bogons;
import io.ribwatch.rpki.Role;
import io.ribwatch.rpki.Validity;
import io.ribwatch.wire.net.Prefix;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All routes to one prefix at one moment, with the RPKI's verdicts. */
final class PrefixRoutes {
    final Prefix prefix;
    final Tables tables;

    /** What our routers and the view from outside have received or chosen. */
    final List<Sighting> inbound;

    final List<Sighting> outbound;
    private final List<Sighting> all;
    private final Function<Sighting, Validity> validities;

    PrefixRoutes(Prefix prefix, List<Sighting> routes, Tables tables, Function<Sighting, Validity> validities) {
        this.prefix = prefix;
        this.tables = tables;
        this.validities = validities;
        all = routes;
        inbound = routes.stream().filter(route -> !route.table().isOutbound()).toList();
        outbound = routes.stream().filter(route -> route.table().isOutbound()).toList();
    }

    Validity validity(Sighting route) {
        return validities.apply(route);
    }

    boolean isValid(Sighting route) {
        return validity(route) == Validity.VALID;
    }

    Reach reach(Sighting route) {
        return tables.reach(route, all);
    }

    /** What our own routers have. */
    Stream<Sighting> local() {
        return inbound.stream().filter(route -> !route.isSeenOutside());
    }

    /** The routes to it that we originate, and that may leave our network. */
    Stream<Sighting> held() {
        return local().filter(PrefixRoutes::isOurs)
                .filter(route -> !route.attributes().noExport());
    }

    /** The routes to it that we announce with no other AS in the path. */
    Stream<Sighting> announcedAsOurs() {
        return outbound.stream().filter(PrefixRoutes::isOurs);
    }

    static boolean isOurs(Sighting route) {
        return route.attributes().originatedHere()
                && !route.attributes().blackhole()
                && !Bogons.isDefault(route.prefix())
                && !Bogons.isTooLong(route.prefix());
    }

    /**
     * Whether a route asks us to drop traffic, and claims nothing. Anybody can set the community, so it counts only from a
     * customer, or on a prefix too long to spread that has a right origin or whose sender's role is unknown. Policy may
     * change the community, so all routes with such a one's path count.
     */
    boolean isBlackhole(Sighting route, Set<Long> rightOrigins) {
        return inbound.stream()
                .filter(other -> other.attributes().blackhole() && other.hasPathOf(route))
                .anyMatch(other -> {
                    List<Long> outside = other.attributes().outside();
                    Set<Role> roles = other.isExternal() || outside.isEmpty()
                            ? Stream.ofNullable(other.session().role()).collect(Collectors.toSet())
                            : tables.network().rolesOf(outside.get(0));
                    boolean ours = !other.isSeenOutside();
                    return other.attributes().originatedHere()
                            || (ours && roles.contains(Role.CUSTOMER))
                            || (Bogons.isTooLong(prefix) && (other.isFrom(rightOrigins) || (ours && roles.isEmpty())));
                });
    }
}
