package io.ribwatch.alerting.watch;

import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.alerting.rib.Sighting;
import io.ribwatch.alerting.rib.Table;
import io.ribwatch.events.Micros;
import io.ribwatch.network.Bogons;
import io.ribwatch.network.Network;
import io.ribwatch.rib.TableState;
import io.ribwatch.rpki.Role;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What can speak for a more-specific within a protected prefix. Its origin cannot, because that can be forged.
 *
 * @param owner the entry that covers it
 */
record Vouching(PrefixRoutes routes, Watched owner) {
    /** How much later than another table the owner's own session may report a route. */
    private static final long OUT_OF_STEP = Micros.of(Duration.ofSeconds(3));

    /** How long after one another the routers of a new installation may send their tables. */
    static final long FIRST_DUMPS = Micros.of(Duration.ofHours(1));

    /** Whether an AS is one that the prefix is known to come from. */
    boolean isOwners(long asn) {
        return owner.origins().contains(asn) || owner.customers().contains(asn);
    }

    /** @param route one with a right origin */
    boolean holdsFor(Sighting route) {
        if (route.isSeenOutside()) {
            return false;
        }
        if (routes.isValid(route)) {
            return true;
        }
        if (owner.isOwn()) {
            return !routes.tables.showAnnouncements()
                    && routes.local().anyMatch(other -> other.attributes().originatedHere());
        }
        return route.isExternal()
                ? isOwners(route.session().asn())
                : unseenSender(route).filter(this::isOwners).isPresent();
    }

    /** Whether it is a customer's route within our own space that entered on a session which is not monitored. */
    boolean isOfUnseenCustomer(Sighting route) {
        return owner.isOwn()
                && !Bogons.isTooLong(route.prefix())
                && !routes.validity(route).isInvalid()
                && unseenSender(route)
                        .filter(asn -> network().rolesOf(asn).equals(Set.of(Role.CUSTOMER)))
                        .isPresent();
    }

    /** The neighbour that a route of iBGP or a Loc-RIB came from, if only its path can say. */
    private Optional<Long> unseenSender(Sighting route) {
        return route.attributes().outside().stream()
                .findFirst()
                .filter(asn -> !route.isSeenOutside()
                        && routes.local().noneMatch(Sighting::isExternal)
                        && tablesOf(asn).findAny().isEmpty());
    }

    /** Whether routes were there when the cover was learned, or came with a dump, which may have been there for years. */
    boolean wereThereAllAlong(List<Sighting> claims) {
        List<Sighting> local =
                claims.stream().filter(route -> !route.isSeenOutside()).toList();
        // What we announce says what is ours, however long something else has been out there.
        return !local.isEmpty()
                && !(owner.isOwn() && routes.tables.showAnnouncements())
                && (local.stream().anyMatch(route -> route.time() <= owner.since())
                        || local.stream().noneMatch(route -> route.isNewSince(owner.since())));
    }

    /**
     * Whether a disputed prefix has a likely harmless cause. A customer may use a part of our space that is too long or lacks a
     * ROA, and others may have used a part of a customer's space since before our first dump.
     */
    boolean isLikelyHarmless() {
        if (owner.isOwn()) {
            List<Sighting> accepted = routes.local()
                    .filter(route -> route.session().role() == Role.CUSTOMER && routes.reach(route) != Reach.REJECTED)
                    .toList();
            return claims().allMatch(route -> accepted.stream().anyMatch(route::hasOriginOf));
        }
        return owner.basis() == Watched.Basis.ACCEPTED
                && claims().anyMatch(route -> !route.isNewSince(0) && route.time() < owner.since() + FIRST_DUMPS);
    }

    /**
     * Whether a table that could vouch for all routes to the prefix may just not have reported it yet.
     *
     * @param waited how long the prefix has been disputed, in microseconds
     */
    boolean mayYetCome(long waited) {
        return claims().allMatch(route -> {
            boolean dumped = !route.isNewSince(0);
            if (owner.isOwn() && route.isFrom(network().ourAsns())) {
                return routes.tables.forWatches().stream()
                        .anyMatch(table -> table.isOutbound() && mayYetReport(table, dumped, waited));
            }
            return route.attributes().outside().stream()
                    .filter(asn -> owner.isOwn() ? network().rolesOf(asn).contains(Role.CUSTOMER) : isOwners(asn))
                    .flatMap(asn -> network().sessionsWith(asn).stream())
                    .anyMatch(session -> routes.tables.accepting(session).stream()
                                    .anyMatch(table -> mayYetReport(table, dumped, waited))
                            || (dumped && routes.tables.awaitsItsDump(session)));
        });
    }

    private static boolean mayYetReport(Table table, boolean dumped, long waited) {
        return table.state() != TableState.DOWN
                && (waited < OUT_OF_STEP || (dumped && table.state() == TableState.SYNCING));
    }

    private Stream<Sighting> claims() {
        return routes.inbound.stream().filter(route -> !route.attributes().originatedHere());
    }

    private Stream<Table> tablesOf(long asn) {
        return network().sessionsWith(asn).stream().flatMap(session -> routes.tables.accepting(session).stream());
    }

    private Network network() {
        return routes.tables.network();
    }
}
