package io.ribwatch.network.draft;

import io.ribwatch.network.Bogons;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.rpki.Role;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the tables' sizes and first routes show of each session by itself. It finds the likely providers, so that the
 * sampled prefixes can then be looked up in what we announce to them.
 *
 * <p>A table is full if it has the Internet's size. A lab's is smaller, and is known by two ASes that both send it.
 */
public final class Evidence {
    private static final int SMALLEST_FULL = 100;
    private static final int MAX_UPSTREAM_TABLES = 8;

    private final Tables tables;
    private final Network network;
    private final Samples samples;
    /** The largest tables of each family, if neighbours in several ASes send them. */
    private final List<Table> twins = new ArrayList<>();

    private final List<Session> providers;
    private final Set<Long> providerAsns;
    private final List<Table> fromProviders;

    public Evidence(Tables tables, Samples samples) {
        this.tables = tables;
        this.samples = samples;
        network = tables.network();
        Stream.of(false, true).map(this::twins).forEach(twins::addAll);
        providers = tables.neighbors()
                .filter(session -> session.role() == null
                        ? !isMember(session)
                                && !isTransparent(session)
                                && fullIn(session).or(() -> defaultIn(session)).isPresent()
                        : session.role() == Role.PROVIDER)
                .toList();
        providerAsns = providers.stream().map(Session::asn).collect(Collectors.toSet());
        fromProviders = providers.stream().flatMap(tables::taken).toList();
    }

    /** Of each family, the largest tables that we announce to providers. */
    public List<Table> toProviders() {
        return Stream.of(false, true)
                .flatMap(v6 -> providers.stream()
                        .flatMap(tables::sent)
                        .filter(table -> table.v6() == v6 && table.complete() && table.routes() > 0)
                        .sorted(Comparator.comparingLong(Table::routes).reversed())
                        .limit(MAX_UPSTREAM_TABLES))
                .toList();
    }

    /** The prefixes to look up in {@link #toProviders}. */
    public List<Prefix> toLookUp() {
        return tables.neighbors()
                .filter(session -> session.role() == null)
                .flatMap(this::prefixesOf)
                .distinct()
                .toList();
    }

    Tables tables() {
        return tables;
    }

    /** The first prefixes that it sends, less a default. */
    Stream<Prefix> prefixesOf(Session session) {
        return routes(session).map(Samples.Route::prefix).filter(prefix -> !Bogons.isDefault(prefix));
    }

    boolean isSampled(Session session) {
        return Stream.concat(tables.taken(session), tables.sent(session))
                .allMatch(table -> table.routes() == 0 || samples.byTable().containsKey(table.id()));
    }

    /** A member of our confederation that looks like a neighbour, because none of its routers is monitored. */
    boolean isMember(Session session) {
        return routes(session).anyMatch(route -> !session.isExternal(route.path()));
    }

    /** The ASes of our confederation that are no router's local AS. */
    Set<Long> members() {
        Set<Long> members = new TreeSet<>();
        tables.neighbors().filter(this::isMember).forEach(session -> {
            members.add(session.asn());
            routes(session)
                    .flatMap(route -> route.path().segments().stream())
                    .filter(segment -> segment.kind().isConfederation())
                    .forEach(segment -> members.addAll(segment.asns()));
        });
        return members;
    }

    /** Its AS is in none of its paths. Policy may have removed a private one, and AS_TRANS stands for another. */
    boolean isTransparent(Session session) {
        List<List<Long>> paths = tables.taken(session)
                .filter(table -> table.view() == View.IN_PRE || !Bogons.isPrivate(session.asn()))
                .flatMap(table -> paths(session, table))
                .filter(path -> !path.isEmpty())
                .toList();
        return !paths.isEmpty()
                && session.asn() != AsPath.AS_TRANS
                && paths.stream().noneMatch(path -> path.contains(session.asn()));
    }

    /** A full table that it sends, unless import policy rejects nearly all of it. */
    Optional<Table> fullIn(Session session) {
        return tables.of(session)
                .filter(table -> !table.view().isOutbound() && (table.hasInternetSize() || twins.contains(table)))
                .filter(table -> tables.find(session, View.IN_POST, table.v6())
                        .map(accepted -> 4 * accepted.routes() >= table.routes())
                        .orElse(true))
                .min(Comparator.comparing(Table::v6));
    }

    Optional<Table> defaultIn(Session session) {
        return tables.taken(session).filter(this::hasDefault).findFirst();
    }

    /** A full table that we send: one of the Internet's size, or nearly all of a provider's. */
    Optional<Table> fullOut(Session session) {
        return tables.sent(session)
                .filter(table -> table.hasInternetSize()
                        || (hasProviderRoutes(session, table) && isNearly(table, largestFromProviders(table.v6()))))
                .findFirst();
    }

    boolean hasDefault(Table table) {
        return samples.of(table).stream().anyMatch(route -> Bogons.isDefault(route.prefix()));
    }

    boolean hasProviderRoutes(Session session, Table sent) {
        return paths(session, sent)
                .anyMatch(
                        path -> !path.isEmpty() && path.get(0) != session.asn() && providerAsns.contains(path.get(0)));
    }

    /** Whether a provider sends far more routes than this. */
    boolean isDwarfed(Table table) {
        return largestFromProviders(table.v6()) >= Math.max(SMALLEST_FULL, 10 * table.routes());
    }

    /** Too many for a network's own and its customers' routes, by the measure of the Internet or of our providers. */
    boolean isLarge(Table table) {
        long full = largestFromProviders(table.v6());
        return table.hasInternetSize() || (full >= SMALLEST_FULL && 2 * table.routes() > full);
    }

    boolean isLikeTheInternet(Table table) {
        return table.hasInternetSize() || isNearly(table, largestFromProviders(table.v6()));
    }

    private long largestFromProviders(boolean v6) {
        return largest(fromProviders.stream().filter(table -> table.v6() == v6));
    }

    private List<Table> twins(boolean v6) {
        Predicate<Table> ofFamily = table -> table.v6() == v6;
        List<Session> candidates = tables.neighbors()
                .filter(session -> !isMember(session) && !isTransparent(session))
                .toList();
        long most = largest(candidates.stream().flatMap(tables::taken).filter(ofFamily));
        List<Table> largest = candidates.stream()
                .flatMap(tables::taken)
                .filter(ofFamily.and(table -> isNearly(table, most)))
                .toList();
        return largest.stream()
                .filter(table ->
                        largest.stream().anyMatch(other -> asnOf(other) != asnOf(table) && beginAlike(table, other)))
                .toList();
    }

    private boolean beginAlike(Table one, Table other) {
        Set<Prefix> prefixes =
                samples.of(one).stream().map(Samples.Route::prefix).collect(Collectors.toSet());
        long shared = samples.of(other).stream()
                .map(Samples.Route::prefix)
                .filter(prefixes::contains)
                .count();
        return 2 * shared > Samples.ROUTES;
    }

    private long asnOf(Table table) {
        return network.session(table.peerId()).orElseThrow().asn();
    }

    private static long largest(Stream<Table> some) {
        return some.mapToLong(Table::routes).max().orElse(0);
    }

    private static boolean isNearly(Table table, long full) {
        return full >= SMALLEST_FULL && 10 * table.routes() >= 9 * full;
    }

    private Stream<Samples.Route> routes(Session session) {
        return tables.taken(session).flatMap(table -> samples.of(table).stream());
    }

    private Stream<List<Long>> paths(Session session, Table table) {
        return samples.of(table).stream().map(route -> network.outsidePath(session, table.view(), route.path()));
    }
}
