package io.ribwatch.alerting.watch;

import io.ribwatch.alertfile.Watch;
import io.ribwatch.alerting.rib.Rib;
import io.ribwatch.alerting.rib.Sighting;
import io.ribwatch.alerting.rib.Table;
import io.ribwatch.alerting.rib.Tables;
import io.ribwatch.network.Bogons;
import io.ribwatch.network.Network;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** One pass over every prefix that a watch may be about, in steps. It first lists them, so that a cover comes before what it covers. */
final class Sweep {
    private static final int MAX_PREFIXES = 500_000;
    private static final int COVERS_PER_STEP = 500;
    private static final int PAGE = 2000;

    private final Deque<Runnable> listing = new ArrayDeque<>();
    private final NavigableSet<Prefix> prefixes = new TreeSet<>();
    private final Rib rib;

    /** @param ours whether to look for the prefixes that we originate */
    Sweep(Rib rib, Tables tables, Watchlist list, Set<Prefix> announced, boolean ours) {
        this.rib = rib;
        List<Prefix> covers = list.entries().stream()
                .map(Watched::prefix)
                .filter(prefix -> !Bogons.isDefault(prefix) && list.above(prefix) == null)
                .toList();
        list.entries().forEach(entry -> prefixes.add(entry.prefix()));
        prefixes.addAll(announced);
        for (int from = 0; from < covers.size(); from += COVERS_PER_STEP) {
            List<Prefix> some = covers.subList(from, Math.min(covers.size(), from + COVERS_PER_STEP));
            listing.add(() -> add(rib.within(some).stream()));
        }
        listing.add(() -> add(rib.originatedBy(list.asns()).stream()));
        if (ours || list.asns().stream().anyMatch(tables.network()::isOurs)) {
            // A route of ours is stored with its session's local AS, which in a confederation is a member's.
            Set<Long> local = new HashSet<>(tables.network().ourAsns());
            tables.all()
                    .forEach(table ->
                            local.addAll(table.session().paths().local().instance()));
            listing.add(() -> add(rib.originatedBy(local).stream().filter(prefix -> !Bogons.isTooLong(prefix))));
        }
        if (list.ofKind(Watch.Kind.CUSTOMERS) != null) {
            tables.all().stream()
                    .filter(table -> table.routes() > 0
                            && Learning.teachesCustomerPrefixes(table)
                            && tables.accepting(table.session()).contains(table))
                    .forEach(table -> listTable(tables.network(), table, PrefixMatch.FIRST));
        }
    }

    private void listTable(Network network, Table table, Prefix first) {
        listing.add(() -> {
            Rib.Page page = rib.atOnce(() -> rib.page(network, table, first, PAGE));
            add(page.routes().stream().map(Sighting::prefix));
            Optional.ofNullable(page.next()).ifPresent(next -> listTable(network, table, next));
        });
    }

    private void add(Stream<Prefix> found) {
        found.takeWhile(prefix -> prefixes.size() < MAX_PREFIXES).forEach(prefixes::add);
    }

    boolean isOver() {
        return listing.isEmpty() && prefixes.isEmpty();
    }

    /** The next prefixes to check. There are none while it is still listing them. */
    List<Prefix> next(int most) {
        if (!listing.isEmpty()) {
            listing.remove().run();
            return List.of();
        }
        List<Prefix> next = prefixes.stream().limit(most).toList();
        next.forEach(prefixes::remove);
        return next;
    }
}
