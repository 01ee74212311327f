package io.ribwatch.alerting.rules;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Decides which RPKI-invalid routes count, and adds them up for each router. */
final class InvalidTally {
    private static final int EXAMPLES = 5;

    /**
     * A route whose stored origin is invalid.
     *
     * @param origin null for an AS_SET
     * @param reason what no ROA allows: its origin or its length
     */
    record Route(
            Session session,
            View view,
            String prefix,
            @Nullable Long origin,
            AsPath path,
            List<String> communities,
            String reason) {
        Reach reach() {
            return view == View.LOC_RIB ? Reach.BEST : view == View.IN_POST ? Reach.ACCEPTED : Reach.RECEIVED;
        }

        JsonObject toJson() {
            return new JsonObject()
                    .put("prefix", prefix)
                    .put("origin", origin)
                    .put("reason", reason)
                    .put("peer", session.peer().address().toString())
                    .put("as_path", path.toString());
        }
    }

    /** Says why a prefix is invalid with an origin, if it is. */
    interface Verdicts {
        Optional<String> invalid(String prefix, @Nullable Long origin);
    }

    private record Pair(
            int routerId, String prefix, @Nullable Long origin) {}

    private static final class Sum {
        final List<Route> examples = new ArrayList<>();
        long routes;
        long best;
        Reach reach = Reach.RECEIVED;
    }

    private final Map<Integer, Sum> byRouter = new TreeMap<>();

    /** Whether a session's routes can count at all. */
    static boolean judges(Session session) {
        return session.isMonitored() && session.internet();
    }

    /**
     * A pair of prefix and origin counts once for a router, however many tables have it. Nothing is added if a verdict fails.
     *
     * @param routes all that some prefixes have, in order of prefix
     */
    void add(Network network, List<Route> routes, Verdicts verdicts) {
        Map<Pair, List<Route>> pairs = routes.stream()
                .flatMap(route -> counted(network, route, verdicts).stream())
                .collect(Collectors.groupingBy(
                        route -> new Pair(route.session.peer().router().id(), route.prefix, route.origin),
                        LinkedHashMap::new,
                        Collectors.toList()));
        pairs.forEach((pair, copies) -> {
            Sum sum = byRouter.computeIfAbsent(pair.routerId, absent -> new Sum());
            Reach reach = Collections.max(copies.stream().map(Route::reach).toList());
            sum.routes++;
            sum.best += reach == Reach.BEST ? 1 : 0;
            sum.reach = Collections.max(List.of(sum.reach, reach));
            if (sum.examples.size() < EXAMPLES) {
                // An external session says most about whose import policy let it in.
                sum.examples.add(Collections.min(copies, Comparator.comparing(route -> route.session.kind())));
            }
        });
    }

    private static Optional<Route> counted(Network network, Route route, Verdicts verdicts) {
        if (!judges(route.session)
                || network.isBlackhole(route.communities)
                || network.isOriginatedHere(route.session, route.view, route.path)) {
            return Optional.empty();
        }
        Long origin = network.origin(route.session, route.view, route.path, route.origin);
        return Objects.equals(origin, route.origin)
                ? Optional.of(route)
                : verdicts.invalid(route.prefix, origin)
                        .map(reason -> new Route(
                                route.session,
                                route.view,
                                route.prefix,
                                origin,
                                route.path,
                                route.communities,
                                reason));
    }

    List<Condition> conditions(long minRoutes) {
        return byRouter.values().stream()
                .filter(sum -> sum.routes >= minRoutes)
                .map(InvalidTally::condition)
                .toList();
    }

    private static Condition condition(Sum sum) {
        Route first = sum.examples.get(0);
        StoredPeer.Router router = first.session.peer().router();
        String summary = "Router " + router.name() + " accepts " + sum.routes + " RPKI-invalid "
                + (sum.routes == 1 ? "route: " : "routes, such as ") + first.prefix
                + (first.path.segments().isEmpty() ? " with an empty path " : " with path " + first.path + " ")
                + source(first.session) + " (wrong " + first.reason + "); " + reach(sum);
        Map<String, String> labels = Subjects.router(router);
        labels.put(Reach.LABEL, sum.reach.toString());
        return Condition.of(
                Rule.RPKI_INVALID,
                Integer.toString(router.id()),
                labels,
                summary,
                new JsonObject()
                        .put("routes", sum.routes)
                        .put(
                                "examples",
                                new JsonArray(
                                        sum.examples.stream().map(Route::toJson).toList())));
    }

    private static String source(Session session) {
        if (session.kind() == Session.Kind.LOC_RIB) {
            return "in " + session.title();
        }
        return "from "
                + (session.entry().name() == null ? session.peer().address().toString() : session.title());
    }

    private static String reach(Sum sum) {
        return switch (sum.reach) {
            case BEST -> (sum.best == sum.routes ? "" : sum.best + " of them ") + "best on this router";
            case ACCEPTED -> "accepted by its import policy";
            default -> "received, and no later view is monitored";
        };
    }
}
