package io.ribwatch.rib.rules;

import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.EndOfRib;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.events.v1.RoutesAnnounced;
import io.ribwatch.events.v1.RoutesWithdrawn;
import io.ribwatch.events.v1.TableDump;
import io.ribwatch.events.writer.RouteReport;
import io.ribwatch.rib.RouteId;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Applies one peer's batches of events, from one of its router's connections. */
final class PeerBatches {
    private final Peer peer;
    private final Station station;
    private final Batch batch;
    private final RibStore store;

    /** Null while there is no other connection to compare this one with. */
    private @Nullable Merge merge;

    PeerBatches(Peer peer, Station station, Batch batch, RibStore store) {
        this.peer = peer;
        this.station = station;
        this.batch = batch;
        this.store = store;
    }

    /** Adds the routes that the events name: those that the store may hold, and those that may have discrepancies. */
    static void collectRoutes(Peer peer, PeerBatch events, List<RouteId> stored, List<RouteId> disputed) {
        boolean mayDispute = peer.feeds.haveDiscrepancies();
        BiConsumer<@Nullable Table, List<RouteName>> collect = (table, names) -> {
            if (table != null) {
                for (RouteName name : names) {
                    RouteId route = RouteId.of(table.id, name);
                    if (table.storesAny()) {
                        stored.add(route);
                    }
                    if (mayDispute) {
                        disputed.add(route);
                    }
                }
            }
        };
        for (PeerEvent event : events.getEventsList()) {
            if (event.hasAnnounced()) {
                RoutesAnnounced routes = event.getAnnounced();
                collect.accept(find(peer, routes.getView(), routes.getFamily()), routes.getRoutesList());
            } else if (event.hasWithdrawn()) {
                RoutesWithdrawn routes = event.getWithdrawn();
                collect.accept(find(peer, routes.getView(), routes.getFamily()), routes.getRoutesList());
            }
        }
    }

    void apply(PeerBatch events, long recordTime) {
        long start =
                events.getEventsCount() == 0 ? recordTime : events.getEvents(0).getTimeMicros();
        peer.follow(start, batch);
        Feed feed = peer.feeds.of(station);
        long missing = feed == null ? peer.batchesBefore(events) : feed.batchesBefore(events);
        if (missing < 0 || (missing > 0 && !goOnAfterGap(start))) {
            return;
        }
        if (peer.isOn(station.connection) || peer.isNew()) {
            peer.facts.add(events);
        }
        peer.accept(station, events, batch);
        if (feed != null) {
            feed.accept(events);
            merge = new Merge(peer, station, batch);
        }
        for (PeerEvent event : events.getEventsList()) {
            apply(merge == null ? event : merge.sift(event), events);
        }
        if (peer.isNew()) {
            peer.at(recordTime).step(batch, "mentioned without a Peer Up", step -> {});
        }
    }

    private boolean goOnAfterGap(long time) {
        return !peer.router.abandon(station, "records of it were lost", batch)
                && peer.router.source.missed(peer, time, batch);
    }

    private void apply(PeerEvent event, PeerBatch events) {
        long time = peer.at(event);
        switch (event.getBodyCase()) {
            case UP -> peer.up(event.getUp(), event.getRouterTimeMicros(), batch);
            case DOWN -> peer.down(event.getDown(), event.getRouterTimeMicros(), batch);
            case ANNOUNCED -> announce(event.getAnnounced(), events, event.getTimeMicros());
            case WITHDRAWN -> withdraw(event.getWithdrawn(), event.getTimeMicros());
            case END_OF_RIB -> endOfRib(event.getEndOfRib());
            case DUMP -> dump(event.getDump());
            case STATISTICS ->
                batch.statistics.add(new Batch.Report(
                        time, peer.id, event.getStatistics().getView(), PeerFacts.json(event.getStatistics())));
            // An echo, or an event of a later release.
            case BODY_NOT_SET -> {}
        }
    }

    private void announce(RoutesAnnounced announced, PeerBatch events, long time) {
        Table table = reported(announced.getView(), announced.getFamily(), false);
        AttributeSet attributes = events.getAttributeSets(announced.getAttributeSet());
        RouteRules.Shared shared = new RouteRules.Shared(attributes);
        peer.step(batch, "", step -> {
            // A table that expired during a silence is down while its peer is up.
            table.comeUp(step);
            for (RouteName name : announced.getRoutesList()) {
                if (merge == null) {
                    RouteRules.announce(step, table, name, shared);
                } else {
                    merge.report(
                            step,
                            table,
                            report(name, time).setAttributes(attributes).build());
                }
            }
        });
        batch.routesSeen += announced.getRoutesCount();
    }

    /** Routers go on withdrawing a peer's routes after its Peer Down, which does not bring it back. */
    private void withdraw(RoutesWithdrawn withdrawn, long time) {
        batch.routesSeen += withdrawn.getRoutesCount();
        if (peer.hasEnded()) {
            return;
        }
        peer.sawRoutes(batch);
        Table table = find(peer, withdrawn.getView(), withdrawn.getFamily());
        if (table != null) {
            peer.step(batch, "", step -> {
                for (RouteName name : withdrawn.getRoutesList()) {
                    if (merge == null) {
                        RouteRules.withdraw(step, table, name, withdrawn);
                    } else {
                        merge.report(step, table, report(name, time).build());
                    }
                }
            });
        }
    }

    private static RouteReport.Builder report(RouteName name, long time) {
        return RouteReport.newBuilder().setTimeMicros(time).setRoute(name);
    }

    private void endOfRib(EndOfRib end) {
        if (!peer.hasEnded()) {
            Table table = reported(end.getView(), end.getFamily(), false);
            if (!peer.hasLostRecords()) {
                peer.at(0).step(batch, "", step -> {
                    if (merge == null || merge.endOfRib(step, table)) {
                        table.settle(step);
                    }
                });
            }
        }
    }

    private void dump(TableDump dump) {
        Table known = find(peer, dump.getView(), dump.getFamily());
        if (dump.getStage() == TableDump.Stage.STARTED) {
            reported(dump.getView(), dump.getFamily(), true);
        }
        if (known == null) {
            return;
        }
        peer.step(batch, "the table dump has none of its routes", step -> {
            switch (dump.getStage()) {
                case STARTED -> known.awaitConfirmation(step);
                case ENDED -> known.settle(step);
                case CUT_OFF -> known.endFirstDump(step);
                case ABSENT -> {
                    known.awaitConfirmation(step);
                    known.settle(step);
                    peer.doubtIfEmpty();
                }
                case STAGE_UNSPECIFIED, UNRECOGNIZED -> {}
            }
        });
    }

    private static @Nullable Table find(Peer peer, String view, String family) {
        return peer.table(View.parse(view), Family.parse(family));
    }

    /** The table that an event is about, made if it is new. Such an event shows that the peer is up. */
    private Table reported(String view, String family, boolean startsDump) {
        peer.sawRoutes(batch);
        Table known = find(peer, view, family);
        if (known != null) {
            return known;
        }
        boolean firstDump = startsDump || peer.isDumping();
        Table table = new Table(store.newTableId(), peer, View.parse(view), Family.parse(family), firstDump);
        peer.step(batch, "", step -> peer.tables.add(table));
        return table;
    }
}
