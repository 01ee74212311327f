package io.ribwatch.alerting.rules;

import static java.util.Objects.requireNonNull;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Wording;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.rib.TableState;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.bmp.View;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The rule about neighbours that come near their {@code max_prefixes}. As on a router, the limit holds for each address
 * family by itself. It counts what import policy has accepted, or what was received where only that is monitored.
 */
public final class PrefixLimits {

    private PrefixLimits() {}

    public static Findings find(Sql sql, Network network, RuleSettings settings) {
        Integer[] limited = limited(network).map(Session::id).toArray(Integer[]::new);
        if (limited.length == 0) {
            return new Findings(List.of(), List.of());
        }
        List<TableSize> tables = sql.rows(
                        "SELECT peer_id, view, family, state, routes FROM rib_table WHERE peer_id = ANY ($1) ORDER BY id",
                        (Object) limited)
                .flatMap(row -> TableSize.of(row, network).stream())
                .toList();
        return judge(network, tables, RouterStates.read(sql), settings.number("percent"));
    }

    static Findings judge(Network network, List<TableSize> tables, RouterStates routers, long percent) {
        Map<Integer, List<TableSize>> byPeer = tables.stream()
                .filter(table -> !table.view().isOutbound())
                .collect(Collectors.groupingBy(table -> table.session().id()));
        List<Condition> found = new ArrayList<>();
        List<Session> unseen = new ArrayList<>();
        for (Session session : limited(network).toList()) {
            List<TableSize> inbound = byPeer.getOrDefault(session.id(), List.of());
            if (!inbound.isEmpty()) {
                judge(session, inbound, routers, percent).ifPresent(found::add);
            } else if (session.peer().state().equals("up")
                    && !routers.dumping().contains(session.peer().router().id())) {
                unseen.add(session);
            }
        }
        return new Findings(found, unseen.isEmpty() ? List.of() : List.of(unprotected(unseen)));
    }

    private static Stream<Session> limited(Network network) {
        return network.sessions().stream()
                .filter(session -> session.entry().maxPrefixes() != null
                        && session.isMonitored()
                        && !session.peer().isRetired()
                        && !session.isExceptedFrom(Rule.PREFIX_LIMIT.toString()));
    }

    private static Optional<Condition> judge(
            Session session, List<TableSize> inbound, RouterStates routers, long percent) {
        long limit = requireNonNull(session.entry().maxPrefixes());

        List<TableSize> counted = inbound.stream()
                .filter(table -> table.view() == View.IN_POST
                        || inbound.stream()
                                .noneMatch(later -> later.view() == View.IN_POST
                                        && later.family().equals(table.family())))
                .sorted(Comparator.comparingLong(TableSize::routes).reversed())
                .toList();
        List<TableSize> near = counted.stream()
                .filter(table -> table.routes() > 0 && table.routes() * 100 >= limit * percent)
                .toList();
        TableSize fullest = counted.get(0);
        View view = fullest.view();
        // A dump may send in-pre whole before it begins in-post.
        boolean sure = near.stream().anyMatch(table -> table.state() == TableState.SYNCED)
                && (view == View.IN_POST || !routers.dumping().contains(fullest.routerId()));
        if (near.isEmpty()
                && counted.stream().noneMatch(TableSize::isUnsettled)
                && !routers.down().contains(fullest.routerId())) {
            return Optional.empty();
        }
        String counts = (near.isEmpty() ? List.of(fullest) : near)
                .stream()
                        .map(table -> table.routes() + " " + table.family() + " routes (" + table.routes() * 100 / limit
                                + "%)")
                        .collect(Collectors.joining(" and "));
        return Optional.of(Subjects.aboutPeer(
                        Rule.PREFIX_LIMIT,
                        session,
                        "has " + counts + " in " + view + ", of a limit of " + limit
                                + (near.isEmpty() ? "; its tables are not complete" : ""),
                        new JsonObject()
                                .put("routes", fullest.routes())
                                .put("max_prefixes", limit)
                                .put("family", fullest.family().toString())
                                .put("view", view.toString()))
                .doubtfulIf(!sure));
    }

    private static String unprotected(List<Session> sessions) {
        return "The rule prefix-limit cannot count the routes of " + Wording.sessions(sessions.stream())
                + ": neither in-post nor in-pre is monitored, so nothing warns before max_prefixes is reached.";
    }
}
