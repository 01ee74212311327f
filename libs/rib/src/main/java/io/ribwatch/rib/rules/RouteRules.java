package io.ribwatch.rib.rules;

import static java.util.Objects.requireNonNull;

import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.events.v1.RoutesWithdrawn;
import io.ribwatch.rib.RouteId;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What an announcement, a withdrawal and the sweep do to one route, and what the history and the events say of it. */
final class RouteRules {
    /** What the routes of one announcement share. */
    record Shared(
            AttributeSet attributes, UUID id, @Nullable Long origin) {
        Shared(AttributeSet set) {
            this(
                    set,
                    Version.attributeId(set.getId()),
                    set.hasOriginAsn() ? Long.valueOf(Integer.toUnsignedLong(set.getOriginAsn())) : null);
        }
    }

    private RouteRules() {}

    static void announce(Peer.Step step, Table table, RouteName name, Shared shared) {
        AttributeSet attributes = shared.attributes;
        Batch batch = step.batch;
        PendingRoute route = batch.routes.computeIfAbsent(RouteId.of(table.id, name), id -> new PendingRoute(id, null));
        long time = step.timeFor(route);
        boolean dumped = table.isInFirstDump() && route.current == null;
        long hiddenAt = unhide(step, table, route);
        Version old = route.current;
        if (old != null && !table.hasConfirmed(old)) {
            table.peer.madeProgress();
        }

        UUID id = shared.id;
        if (old != null && old.says(id, name.getDetailJson())) {
            confirm(step, table, route, old, time);
            if (hiddenAt != 0) {
                batch.churn.count(table, time, 0, 0);
                batch.outgoing.routeChanged(table, time, "return", name, null, attributes);
            }
            return;
        }

        table.put(step, route, new Version(time, id, name.getDetailJson(), 0));
        batch.attributeSets.putIfAbsent(id, attributes);
        if (table.family.isUnicast()) {
            Prefix prefix = requireNonNull(route.id.prefix(), "a unicast route has no prefix");
            batch.prefixOrigins.add(new Batch.PrefixOrigin(prefix, shared.origin, time));
        }
        if (!dumped) {
            batch.history.add(new Batch.HistoryRow(time, route.id, old, hiddenAt, route.current, null));
        }
        batch.churn.count(table, time, dumped ? 0 : 1, 0);
        batch.outgoing.routeChanged(
                table, time, dumped ? "dump" : old == null ? "announce" : "update", name, old, attributes);
    }

    /** The router has the route, though perhaps not yet in the version that is stored. */
    static void confirm(Peer.Step step, Table table, PendingRoute route) {
        Version shown = route.current;
        if (shown != null && table.shows(shown)) {
            confirm(step, table, route, shown, step.timeFor(route));
        }
    }

    private static void confirm(Peer.Step step, Table table, PendingRoute route, Version version, long time) {
        if (!table.hasConfirmed(version) || table.awaitsAudit(version)) {
            table.put(step, route, version);
            step.batch
                    .confirmations
                    .computeIfAbsent(table, absent -> new ArrayList<>())
                    .add(new Batch.Confirmation(route.id, time));
        }
    }

    static void withdraw(Peer.Step step, Table table, RouteName name, RoutesWithdrawn event) {
        PendingRoute route = step.batch.routes.get(RouteId.of(table.id, name));
        if (route != null
                && table.shows(route.current)
                && !(event.getOnlyUnconfirmed() && table.hasConfirmed(route.current))) {
            Version old = route.current;
            long time = step.timeFor(route);
            table.remove(step, route);
            String cause = event.getCause().isEmpty() ? null : event.getCause();
            step.batch.history.add(new Batch.HistoryRow(time, route.id, old, 0, null, cause));
            step.batch.churn.count(table, time, 0, 1);
            step.batch.outgoing.routeChanged(table, time, "withdraw", name, old, null);
        }
    }

    /**
     * Deals with a stored route that the table may be hiding. If it can still return, this says when it was hidden, and
     * else 0. One that was given up is deleted, and only now gets its row in the history.
     */
    static long unhide(Peer.Step step, Table table, PendingRoute route) {
        Version row = route.current;
        if (row == null || table.shows(row)) {
            return 0;
        }
        HiddenRoutes group = table.release(step, row);
        if (group != null && !group.areTombstones()) {
            if (group.mayReturn()) {
                return group.hiddenAt();
            }
            long time = group.givenUpAt();
            long until = group.hiddenAt() < time ? group.hiddenAt() : 0;
            step.batch.history.add(new Batch.HistoryRow(time, route.id, row, until, null, group.cause()));
            step.batch.outgoing.routeChanged(table, time, "withdraw", route.id.toName(), row, null);
        }
        route.current = null;
        return 0;
    }
}
