package io.ribwatch.api.status;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.api.deadletters.Letter;
import io.ribwatch.events.DeadLetters;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Explains why data may be missing. Each sentence ends in what to do. */
final class Advice {
    /** Routers retry within minutes, so a cause that lasts is never older than this. */
    static final Duration RECENT = Duration.ofMinutes(15);
    /** A record that has waited this long for the writer is overdue. */
    static final Duration OVERDUE = Duration.ofSeconds(30);

    private static final int MOST_NAMED = 5;

    record ConnectedRouter(String name, String address, long peersUp, long routes) {}

    private Advice() {}

    static List<String> of(List<ConnectedRouter> routers, List<Letter> recent, long overdue, boolean hasRpki) {
        List<String> advice = new ArrayList<>();
        if (overdue > 0) {
            advice.add(
                    "rib-writer is behind: " + overdue + " records have waited over " + OVERDUE.toSeconds()
                            + " seconds, and answers lack them. If lag_records does not fall, check that rib-writer runs and read its log.");
        }
        if (routers.isEmpty()) {
            advice.add(
                    "No router is connected. Point a router's BMP at the collector (TCP port 5000 by default), and check"
                            + " that the collector listens on an address that the router can reach: ribwatch up --listen ADDRESS.");
        }
        Set<String> connected = routers.stream().map(ConnectedRouter::address).collect(Collectors.toSet());
        named(recent.stream()
                        .filter(Advice::isRefusal)
                        .map(Letter::routerAddress)
                        .filter(address -> !connected.contains(address)))
                .ifPresent(names -> advice.add("The allow list refused BMP from " + names
                        + ". If that is a router of yours, add it to ribwatch.collector.allowed-sources."));
        named(routers.stream()
                        .filter(router -> router.routes == 0 && router.peersUp == 0)
                        .map(ConnectedRouter::name))
                .ifPresent(
                        names -> advice.add(
                                "Connected, but with no peer up and no routes: " + names
                                        + ". Check that the router's BGP sessions are established and that BMP is turned on for them."));
        named(routers.stream()
                        .filter(router -> router.routes == 0 && router.peersUp > 0)
                        .map(ConnectedRouter::name))
                .ifPresent(
                        names -> advice.add(
                                "Connected with peers up, but sending no routes: " + names
                                        + ". Turn on BMP route monitoring (pre-policy or post-policy) for each address family on the router."));
        named(recent.stream()
                        .filter(letter -> !isRefusal(letter))
                        .map(letter -> requireNonNullElse(letter.router(), letter.service())))
                .ifPresent(names ->
                        advice.add("Messages were not decoded in the last " + RECENT.toMinutes() + " minutes, from "
                                + names + ", so routes may be missing. Read /api/v1/dead-letters for each cause."));
        if (!hasRpki) {
            advice.add(
                    "There is no RPKI data, so routes have no verdict. Name a validator with ribwatch up --rpki SOURCE,"
                            + " or if one is named, read rpki.sources.");
        }
        return advice;
    }

    private static boolean isRefusal(Letter letter) {
        return letter.cause().equals(DeadLetters.SOURCE_REFUSED);
    }

    private static Optional<String> named(Stream<@Nullable String> all) {
        List<String> names = all.filter(Objects::nonNull).distinct().toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of(String.join(", ", names.subList(0, Math.min(names.size(), MOST_NAMED)))
                        + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : ""));
    }
}
