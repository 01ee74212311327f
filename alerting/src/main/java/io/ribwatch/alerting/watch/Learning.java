package io.ribwatch.alerting.watch;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.Watch;
import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.alerting.neighbors.Policy;
import io.ribwatch.alerting.rib.Sighting;
import io.ribwatch.alerting.rib.Table;
import io.ribwatch.alerting.watch.Watched.Basis;
import io.ribwatch.events.Micros;
import io.ribwatch.network.Bogons;
import io.ribwatch.network.Network;
import io.ribwatch.rpki.Role;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whose a prefix is, for the watches that list none.
 *
 * <p>It is ours if we originate and announce it, a customer's if we accept it from one, and a watched AS's if all its routes
 * agree on that origin. The first claim stands: a later one is a hijack of it. Within a protected prefix, a more-specific
 * needs {@link Vouching}.
 */
final class Learning {
    /** A customer with more routes than this and than its {@code max_prefixes} is taken to be leaking. */
    private static final long MAX_OF_CUSTOMER = 20_000;

    /** Another network's route that is this much older than a customer's claim is no hijack of it. */
    private static final long LONG_STANDING = Micros.of(Duration.ofHours(1));

    private final Watchlist list;
    private final PrefixRoutes routes;
    private final Policy policy;
    private final Network network;
    private final long now;
    private final @Nullable Watched known;
    private final @Nullable Watched cover;
    private final boolean disputed;

    Learning(Watchlist list, PrefixRoutes routes, Policy policy, long now) {
        this.list = list;
        this.routes = routes;
        this.policy = policy;
        this.now = now;
        network = routes.tables.network();
        Watched stored = list.get(routes.prefix);
        boolean current = stored != null && now - stored.seenAt() < Watchlist.FORGET_AFTER;
        disputed = current && requireNonNull(stored).basis() == Basis.DISPUTED;
        known = current && !disputed ? stored : null;
        cover = list.above(routes.prefix);
    }

    static boolean teachesCustomerPrefixes(Table table) {
        return table.session().role() == Role.CUSTOMER
                && !table.isOutbound()
                && table.routes()
                        <= Math.max(
                                MAX_OF_CUSTOMER,
                                requireNonNullElse(table.session().entry().maxPrefixes(), 0L));
    }

    /**
     * What to remember of the prefix, if anything.
     *
     * @param stripped we announce it as ours only because we strip a customer's private AS
     */
    Optional<Watched> result(boolean stripped) {
        if (Bogons.isDefault(routes.prefix)) {
            return Optional.empty();
        }
        Optional<Watched> ours = stripped
                        || (known != null
                                && !known.isOwn()
                                && known.origins().stream().noneMatch(network::isOurs))
                ? Optional.empty()
                : asOurs();
        if (ours.isPresent() || known == null) {
            return ours.or(this::asCustomers).or(this::byOrigin);
        }
        boolean mistaken = known.isOwn()
                && (stripped
                        || (known.basis() == Basis.HELD
                                && routes.held().findAny().isPresent()));
        return mistaken ? Optional.empty() : Optional.of(refreshed(known));
    }

    private Optional<Watched> asOurs() {
        Optional<Sighting> announced = routes.announcedAsOurs().findFirst();
        return announced.or(() -> routes.held().findFirst()).flatMap(route -> {
            Watch ofAs = list.ofOrigin(route.origin());
            Watch watch = ofAs == null ? list.ofKind(Watch.Kind.OWN) : ofAs;
            Set<Long> origins = route.origin() == null ? network.ourAsns() : Set.of(route.origin());
            if (watch == null || origins.isEmpty()) {
                return Optional.empty();
            }
            if (announced.isPresent() || (known != null && known.basis() != Basis.HELD)) {
                return Optional.of(entry(
                        watch,
                        announced.isPresent()
                                ? Basis.ANNOUNCED
                                : requireNonNull(known).basis(),
                        origins,
                        Set.of()));
            }
            // More-specifics are the rule within a network, and seldom leave it.
            boolean mayLeave =
                    (ofAs != null || !routes.tables.showAnnouncements()) && (cover == null || routes.isValid(route));
            return mayLeave ? Optional.of(entry(watch, Basis.HELD, origins, Set.of())) : Optional.empty();
        });
    }

    private List<Sighting> fromCustomers() {
        return routes.local()
                .filter(route -> teachesCustomerPrefixes(route.table())
                        && route.origin() != null
                        && !Bogons.isTooLong(route.prefix()))
                .filter(route -> routes.reach(route) != Reach.REJECTED
                        && !routes.validity(route).isInvalid()
                        && !route.attributes().blackhole())
                .filter(route ->
                        route.session().isExceptedFrom(Rule.IMPORT_LEAK.toString()) || policy.importLeak(route) == null)
                .toList();
    }

    private Optional<Watched> asCustomers() {
        List<Sighting> accepted =
                fromCustomers().stream().filter(this::mayClaim).toList();
        Watch watch = list.ofKind(Watch.Kind.CUSTOMERS);
        if (accepted.isEmpty()) {
            return Optional.empty();
        }
        if (watch == null || accepted.stream().anyMatch(route -> list.ofOrigin(route.origin()) != null)) {
            return Optional.ofNullable(cover)
                    .map(above -> entry(
                            requireNonNullElse(list.ofOrigin(accepted.get(0).origin()), above.watch()),
                            Basis.SEEN,
                            origins(accepted),
                            senders(accepted)));
        }
        return Optional.of(entry(watch, Basis.ACCEPTED, origins(accepted), senders(accepted)));
    }

    /** A customer may use a part of our own space, or of its own. */
    private boolean mayClaim(Sighting route) {
        if (routes.isValid(route)) {
            return true;
        }
        if (cover != null) {
            return cover.isOwn()
                    || isOwnersSession(route, cover)
                    || (cover.basis() == Basis.ACCEPTED && !disputed && !route.isNewSince(cover.since()));
        }
        return routes.local()
                .noneMatch(other -> !other.hasOriginOf(route)
                        && other.session().role() != Role.CUSTOMER
                        && (other.attributes().originatedHere()
                                || routes.isValid(other)
                                || other.time() < route.time() - LONG_STANDING));
    }

    private boolean isOwnersSession(Sighting route, Watched owner) {
        return new Vouching(routes, owner).isOwners(route.session().asn());
    }

    private Optional<Watched> byOrigin() {
        if (cover == null) {
            return routes.local()
                    .filter(route -> !route.attributes().originatedHere()
                            && !route.attributes().blackhole())
                    // What a watched AS originates by mistake is disputed or invalid, and is not learned as its own.
                    .filter(route -> routes.isValid(route)
                            || (!routes.validity(route).isInvalid()
                                    && routes.local().allMatch(route::hasOriginOf)))
                    .flatMap(route -> ofWatchedAs(route).stream())
                    .findFirst();
        }
        Vouching vouching = new Vouching(routes, cover);
        Set<Long> right = cover.rightOrigins(network);
        List<Sighting> claims = routes.inbound.stream()
                .filter(route -> !route.attributes().originatedHere() && !routes.isBlackhole(route, right))
                .toList();
        List<Sighting> owners =
                claims.stream().filter(route -> route.isFrom(right)).toList();
        if (owners.stream().anyMatch(vouching::holdsFor) || (!disputed && vouching.wereThereAllAlong(owners))) {
            return Optional.of(entry(cover.watch(), Basis.SEEN, cover.origins(), cover.customers()));
        }
        for (Sighting route : claims) {
            Optional<Watched> others = route.isSeenOutside() ? Optional.empty() : ofWatchedAs(route);
            if (others.isPresent()
                    && (routes.isValid(route)
                            || (!routes.validity(route).isInvalid()
                                    && (!disputed && vouching.wereThereAllAlong(claims))))) {
                return others;
            }
            boolean older = cover.basis() == Basis.ACCEPTED && route.time() < cover.since() - LONG_STANDING;
            if (route.origin() != null && (older || vouching.isOfUnseenCustomer(route))) {
                return Optional.of(entry(cover.watch(), Basis.SEEN, Set.of(route.origin()), Set.of()));
            }
        }
        Watched stored = list.get(routes.prefix);
        return claims.stream().allMatch(routes::isValid)
                ? Optional.ofNullable(disputed ? stored : null)
                : Optional.of(entry(cover.watch(), Basis.DISPUTED, cover.origins(), Set.of()));
    }

    private Optional<Watched> ofWatchedAs(Sighting route) {
        return Optional.ofNullable(list.ofOrigin(route.origin()))
                .map(watch -> entry(watch, Basis.SEEN, watch.origins(), Set.of()));
    }

    /** A customer may change the origin of its own prefix, and an origin may move to another customer. */
    private Watched refreshed(Watched entry) {
        if (entry.basis() == Basis.SEEN) {
            Set<Long> right = entry.rightOrigins(network);
            return routes.local().anyMatch(route -> route.isFrom(right))
                    ? entry(entry.watch(), Basis.SEEN, entry.origins(), entry.customers())
                    : entry;
        }
        List<Sighting> accepted = entry.basis() != Basis.ACCEPTED
                ? List.of()
                : fromCustomers().stream()
                        .filter(route ->
                                isOwnersSession(route, entry) || route.isFrom(entry.origins()) || routes.isValid(route))
                        .toList();
        return accepted.isEmpty()
                ? entry
                : entry(
                        entry.watch(),
                        Basis.ACCEPTED,
                        union(entry.origins(), origins(accepted)),
                        union(entry.customers(), senders(accepted)));
    }

    private Watched entry(Watch watch, Basis basis, Set<Long> origins, Set<Long> customers) {
        Watched before = disputed && basis == Basis.DISPUTED ? list.get(routes.prefix) : known;
        return before == null
                ? new Watched(watch, routes.prefix, basis, origins, customers, now, now, Watched.Spread.NONE)
                : new Watched(
                        watch,
                        routes.prefix,
                        basis,
                        origins,
                        customers,
                        before.since(),
                        now - before.seenAt() > Watchlist.SEEN_PRECISION ? now : before.seenAt(),
                        before.spread());
    }

    private static Set<Long> origins(List<Sighting> routes) {
        return routes.stream()
                .map(route -> requireNonNull(route.origin()))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Set<Long> senders(List<Sighting> routes) {
        return routes.stream().map(route -> route.session().asn()).collect(Collectors.toCollection(TreeSet::new));
    }

    private static Set<Long> union(Set<Long> one, Set<Long> other) {
        return Stream.concat(one.stream(), other.stream()).collect(Collectors.toCollection(TreeSet::new));
    }
}
