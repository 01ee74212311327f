package io.ribwatch.alerting.watch;

import io.ribwatch.alertfile.Watch;
import io.ribwatch.alerting.alerts.Wording;
import io.ribwatch.alerting.rib.Tables;
import io.ribwatch.rpki.Role;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Says which watches protect nothing, or less than they should, and why. */
final class IdleWatches {
    private IdleWatches() {}

    static List<String> of(Watchlist list, Tables tables) {
        Set<Watch.Kind> kinds = EnumSet.noneOf(Watch.Kind.class);
        Set<Long> origins = new HashSet<>();
        list.entries().stream().filter(entry -> entry.source() != null).forEach(entry -> {
            kinds.add(entry.watch().kind());
            origins.addAll(entry.origins());
        });
        List<String> problems = new ArrayList<>();
        List<Long> idle = list.asns().stream()
                .filter(asn -> !origins.contains(asn))
                .sorted()
                .toList();
        if (!idle.isEmpty()) {
            problems.add(
                    "The watch of " + Wording.list(idle.stream().map(asn -> "AS" + asn))
                            + " protects nothing: no router has a prefix that it alone originates and that is not RPKI-invalid. Check the number.");
        }
        if (list.ofKind(Watch.Kind.OWN) != null) {
            if (!kinds.contains(Watch.Kind.OWN)
                    && tables.network().ourAsns().stream().noneMatch(origins::contains)) {
                problems.add("The watch own protects nothing: no monitored view has a prefix that we originate"
                        + (tables.showAnnouncements() ? " and announce." : ". Monitor out-post or the Loc-RIB."));
            } else if (!tables.showAnnouncements()) {
                problems.add(
                        "The watch own cannot see what we announce, and protects the shortest prefixes that we originate: the view out-post is not monitored.");
            }
        }
        if (list.ofKind(Watch.Kind.CUSTOMERS) != null
                && list.entries().stream().allMatch(entry -> entry.customers().isEmpty())) {
            problems.add("The watch customers protects nothing: "
                    + (tables.network().asnsWith(Role.CUSTOMER).isEmpty()
                            ? "no neighbour has the role customer. Give them that in the network file."
                            : "no monitored view has a prefix that we accept from a customer."));
        }
        if (list.isFull()) {
            problems.add(
                    "The watches have learned " + Watchlist.MAX_LEARNED + " prefixes, and protect no further ones.");
        }
        return problems;
    }
}
