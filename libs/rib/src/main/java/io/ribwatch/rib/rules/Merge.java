package io.ribwatch.rib.rules;

import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.RoutesWithdrawn;
import io.ribwatch.events.writer.RouteReport;
import io.ribwatch.events.writer.VersionName;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.RouteId;
import java.time.Duration;
import java.util.List;

/**
 * Merges what one connection says of a peer with what the router's other connections have said.
 *
 * <p>The router tells each of them the same story, but any of them may be ahead. Whichever tells a change first gets it
 * into the RIB, and the others then owe it. When they tell it too, it is an echo, and is struck out. So no change waits for a
 * connection that is dead, and none is applied twice. Sessions are owed in the {@link Feed}, and routes in a
 * {@link Discrepancy}.
 *
 * <p>A connection may also say what is neither an echo nor surely new: a router skips changes for a connection that is
 * slow, and a standby's dump may be older than the RIB. That is held until another connection says the same, until this
 * one says otherwise, or until a {@link Review} finds that it is the last word.
 */
final class Merge {
    /** How long a router's first messages may wait for a collector that is held up. */
    private static final long LONGEST_WAY = Micros.of(Duration.ofMinutes(5));

    private final Peer peer;
    private final Station station;
    private final Feed feed;
    private final Batch batch;
    private final List<Station> others;
    private final boolean alone;

    Merge(Peer peer, Station station, Batch batch) {
        this.peer = peer;
        this.station = station;
        this.batch = batch;
        feed = peer.feeds.open(station);
        others = peer.router.stations.all().stream()
                .filter(other -> other != station)
                .toList();
        alone = peer.router.stations.isAlone(station);
    }

    /** The event as the RIB must take it, which is an empty one if it must not. */
    PeerEvent sift(PeerEvent event) {
        if (feed.waits()) {
            if (event.hasUp() || event.hasDown()) {
                feed.enter(event.hasUp() ? Feed.session(event.getUp()) : Feed.DOWN, false);
            }
            return PeerEvent.getDefaultInstance();
        }
        return switch (event.getBodyCase()) {
            case UP -> up(event);
            case DOWN -> down() ? event : PeerEvent.getDefaultInstance();
            case ANNOUNCED, WITHDRAWN, END_OF_RIB -> isCurrent(event) ? event : PeerEvent.getDefaultInstance();
            case STATISTICS, DUMP, BODY_NOT_SET ->
                station == peer.router.stations.inUse() ? event : PeerEvent.getDefaultInstance();
        };
    }

    private PeerEvent up(PeerEvent event) {
        String session = Feed.session(event.getUp());
        boolean wasUp = peer.session() == PeerState.UP;
        boolean isNew = comeUp(session, event.getUp().getReplacesSession());
        // An echo does no more than a repeat, which routers send anyway.
        return feed.owesSessions()
                ? PeerEvent.getDefaultInstance()
                : event.toBuilder()
                        .setUp(event.getUp().toBuilder().setReplacesSession(isNew && wasUp))
                        .build();
    }

    /** Tells whether the session is new to the RIB. */
    private boolean comeUp(String session, boolean replaces) {
        boolean opening = !feed.state().getReported()
                && (mayLag() || !session.equals(Feed.UP))
                && mayBeOlderThan(peer.facts.lastDownAt);
        boolean repeated = !replaces && Feed.same(feed.state().getSession(), session);
        boolean owes = feed.owesSessions();
        String current = Feed.session(peer);
        feed.reportUp();
        if (repeated && (owes || Feed.same(current, session))) {
            return false;
        }
        if (feed.pay(session, station.heardAt)) {
            feed.enter(session, true);
            return false;
        }
        feed.enter(session, false);
        if (!owes && !replaces && Feed.same(current, session)) {
            return false;
        }
        List<String> later = peer.feeds.since(session);
        if (opening && !later.isEmpty()) {
            feed.presumeBehind(later, station.heardAt);
            return false;
        }
        feed.overtake();
        lead(session);
        return true;
    }

    /** Tells whether the RIB must take it. */
    private boolean down() {
        if (feed.owesSessions()) {
            if (feed.state().getOwed(0).equals(Feed.DOWN)
                    && !feed.state().getSession().equals(Feed.DOWN)) {
                feed.pay(Feed.DOWN, station.heardAt);
                feed.enterDown();
            }
            return false;
        }
        boolean opening = feed.state().getSession().isEmpty() && mayLag() && mayBeOlderThan(peer.since());
        if (peer.session() == PeerState.UP) {
            if (opening || feed.state().getSession().equals(Feed.DOWN)) {
                feed.enter(Feed.DOWN, false);
                return false;
            }
            if (station.joining && !alone && feed.state().getReported() && (mayLag() || feed.isBehind())) {
                feed.enter(Feed.DOWN, false);
                feed.startWaiting(station.heardAt);
                batch.discrepancies.forget(peer, feed);
                return false;
            }
            lead(Feed.DOWN);
        }
        feed.enterDown();
        return true;
    }

    /** Whether it may still have things to tell from before it was followed. */
    private boolean mayLag() {
        return station.joining && (!feed.state().getCaughtUp() || feed.yields());
    }

    /** Whether a standby's opening word may have been on its way since before this time. */
    private boolean mayBeOlderThan(long time) {
        long opened = Math.min(station.connection.getStartedMicros(), peer.router.stations.inUse().heardAt);
        return station.joining && !alone && time > opened - LONGEST_WAY;
    }

    /** This connection is the first to tell of a change of session. What was owed of the last one is void. */
    private void lead(String session) {
        // A standby that has not spoken yet may still open with the last session that was up.
        String before = Feed.same(Feed.lastUp(peer), session) ? Feed.session(peer) : Feed.lastUp(peer);
        batch.discrepancies.forget(peer, feed);
        feed.lead();
        for (Station other : others) {
            Feed behind = peer.feeds.open(other);
            batch.discrepancies.forget(peer, behind);
            behind.owe(before, session, other.heardAt + station.lead());
        }
    }

    /** Whether routes are of the session that the RIB has. They may stand in for a Peer Up. */
    private boolean isCurrent(PeerEvent event) {
        if (!feed.state().getReported() || !feed.state().getSession().startsWith(Feed.UP)) {
            boolean ended = feed.state().getSession().equals(Feed.DOWN) || peer.hasEnded();
            if (ended && !event.hasAnnounced()) {
                return false;
            }
            comeUp(Feed.UP, false);
        }
        return !feed.owesSessions();
    }

    /** The connection announces or withdraws a route. */
    void report(Peer.Step step, Table table, RouteReport report) {
        RouteId id = RouteId.of(table.id, report.getRoute());
        PendingRoute route = batch.routes.get(id);
        VersionName current = current(table, id);
        boolean awaited = table.isDumping() && (route == null || !table.hasConfirmed(route.current));
        audit(step, table);
        feed.report(table);
        if (route != null && table.awaitsAudit(route.current)) {
            feed.madeProgress(report.getTimeMicros());
        }
        // A first dump keeps a row of each route that it withdraws, so one without a row is surely new.
        boolean surelyNew = table.isInFirstDump() && (route == null || route.current == null);
        boolean mayBeOld = !alone
                && (mayLag() ? !surelyNew : !awaited && feed.trailsIn(table))
                && !Discrepancy.same(current, Discrepancy.name(report));
        if (!mayBeOld && batch.discrepancies.find(id, feed) == null) {
            // Each connection is bound to tell a dump's routes, so they need not be owed one by one.
            apply(step, table, report, !awaited || station.joining);
            return;
        }
        if (report.hasAttributes()) {
            // What cannot be stored must fail with its own record, and not at a later review.
            Json.tree(report.getRoute().getDetailJson());
            batch.attributeSets.putIfAbsent(
                    Version.attributeId(report.getAttributes().getId()), report.getAttributes());
        }
        batch.discrepancies.change(id, feed, known -> known.hear(report, current, station.heardAt));
        if (route != null && report.hasAttributes()) {
            RouteRules.confirm(step, table, route);
        }
    }

    /** A table that the connection first speaks of, and that has routes from another, needs an audit. */
    private void audit(Peer.Step step, Table table) {
        boolean leadsItsDump = table.isDumping() && !mayLag() && !feed.trailsIn(table);
        if (!alone && !leadsItsDump && !feed.reports(table) && table.routes() > 0 && table.auditor() == 0) {
            table.startAudit(step, station.id());
            feed.madeProgress(station.heardAt);
        }
    }

    /** Puts the connection's word in the RIB. */
    void apply(Peer.Step step, Table table, RouteReport report, boolean owed) {
        RouteId id = RouteId.of(table.id, report.getRoute());
        VersionName before = current(table, id);
        VersionName after = Discrepancy.name(report);
        step.countsForAudit = owed || table.auditor() == station.id() || isKnownToAuditor(table, id);
        if (report.hasAttributes()) {
            RouteRules.announce(step, table, report.getRoute(), new RouteRules.Shared(report.getAttributes()));
        } else {
            RouteRules.withdraw(step, table, report.getRoute(), RoutesWithdrawn.getDefaultInstance());
        }
        step.countsForAudit = true;
        if (Discrepancy.same(before, after)) {
            return;
        }
        for (Station other : others) {
            Feed behind = peer.feeds.open(other);
            if (!behind.waits() && (owed || batch.discrepancies.find(id, behind) != null)) {
                long time = other.heardAt + station.lead();
                boolean inDump =
                        other.joining || behind.trailsIn(table) || table.isDumping() || table.auditor() == other.id();
                batch.discrepancies.change(
                        id, behind, known -> known.follow(before, after, time, inDump, behind.yields()));
            }
        }
    }

    private boolean isKnownToAuditor(Table table, RouteId id) {
        Feed auditor = peer.feeds.find(table.auditor());
        return auditor == null || batch.discrepancies.find(id, auditor) != null;
    }

    private VersionName current(Table table, RouteId id) {
        PendingRoute route = batch.routes.get(id);
        return Discrepancy.name(route != null && table.shows(route.current) ? route.current : null);
    }

    /** The connection has sent End-of-RIB. Tells whether that ends the table's own dump. */
    boolean endOfRib(Peer.Step step, Table table) {
        audit(step, table);
        feed.end(table);
        // A standby's dump may be newer than one that another connection is still in, and waits for a review.
        if (mayLag() && !alone && table.isDumping()) {
            return false;
        }
        if (table.auditor() != station.id()) {
            return !table.isAuditShown();
        }
        // Routes that the dump lacks may yet be on their way, and wait for one too.
        if (table.isAudited()) {
            table.finishAudit(step);
        }
        return false;
    }
}
