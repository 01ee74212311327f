package io.ribwatch.rib.rules;

import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.LiveConnection;
import io.ribwatch.events.writer.RouteReport;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Settles, at a connection's heartbeat, what {@link Merge} had to leave open. A collector's heartbeat follows all that it has
 * read. So once the connection has been calm for a while, it has told all that the router sent: what it holds is the last
 * word, its dump is complete, and what it still owes it has missed.
 */
final class Review {
    /** How many discrepancies one review looks at. */
    private static final int MAX_DISCREPANCIES = 20_000;

    /** The least time between two reviews, and the least calm that counts. */
    private static final long PAUSE = Micros.of(Duration.ofSeconds(2));

    private final Router router;
    private final Station station;
    private final Timeouts timeouts;
    private final RibStore store;
    private final Batch batch;
    private final long now;

    /** The time of the last review. What is older has had its time to be settled. */
    private final long ripe;

    private final boolean calm;
    private final boolean alone;
    private final boolean saidMoreThanHello;
    private boolean yielded;
    private int budget = MAX_DISCREPANCIES;

    private Review(
            Router router, Station station, LiveConnection live, Timeouts timeouts, RibStore store, Batch batch) {
        this.router = router;
        this.station = station;
        this.timeouts = timeouts;
        this.store = store;
        this.batch = batch;
        now = station.beatAt();
        ripe = station.reviewedAt();
        calm = station.calmFor() >= PAUSE || (station.joining && isOverlong());
        alone = router.stations.isAlone(station);
        saidMoreThanHello = live.getReceived() > 1;
    }

    static void ifDue(
            Router router, Station station, LiveConnection live, Timeouts timeouts, RibStore store, Batch batch) {
        boolean paired = station.joining
                || router.stations.hasStandby()
                || router.peers.values().stream().anyMatch(peer -> peer.feeds.find(station.id()) != null);
        if (paired && station.beatAt() - station.reviewedAt() >= PAUSE) {
            new Review(router, station, live, timeouts, store, batch).run();
        }
    }

    private void run() {
        station.reviewFrom(now);
        batch.routers.add(router);
        if (station.doubted && calm) {
            router.drop(station, "it is behind, and has said nothing since", batch);
        }
        forEachFeed(this::reviewSessions);
        forEachFeed(this::reviewRoutes);
        if (calm && station.isOpen()) {
            forEachFeed(this::endDumps);
            forEachFeed(this::endYielding);
            // Calm before the last review too, or this one has not seen all that the dump left open.
            boolean seenAll = budget > 0 && (station.calmFor() > now - ripe || isOverlong());
            station.joining &= !seenAll || yielded || isAuditing();
            if (!station.joining) {
                forEachFeed((peer, feed) -> peer.feeds.dropIfIdle(feed, batch));
            }
        }
    }

    /** Stops if the connection is given up. */
    private void forEachFeed(BiConsumer<Peer, Feed> action) {
        for (Peer peer : router.peers.values()) {
            Feed feed = peer.feeds.find(station.id());
            if (feed != null && station.isOpen()) {
                action.accept(peer, feed);
            }
        }
    }

    private void reviewSessions(Peer peer, Feed feed) {
        boolean owes = feed.owesSessions() || feed.state().getMissedWithdrawals();
        if (feed.state().getSpoiled()) {
            giveUp(peer, feed, "what it said cannot be merged");
        } else if (owes && isOverdue(feed.state().getOwedMicros())) {
            // A connection need not tell of every peer.
            if (feed.state().getReported() || station.isMute()) {
                giveUp(
                        peer,
                        feed,
                        feed.owesSessions() ? "it has missed a change of session" : "it has missed withdrawals");
            } else {
                feed.excuse();
                batch.peers.add(peer);
            }
        }
    }

    /** A router's only connection stays if it lives, and has to dump again. */
    private void giveUp(Peer peer, Feed feed, String why) {
        if (!alone || station.isMute()) {
            router.drop(station, why + ", of peer " + peer.identity().identity().getAddress(), batch);
        } else {
            feed.excuse();
            batch.discrepancies.forget(peer, feed);
            peer.loseRecords(now, batch);
        }
    }

    private void reviewRoutes(Peer peer, Feed feed) {
        if (feed.state().getDiscrepancies() == 0 || feed.owesSessions() || budget == 0 || !(calm || alone)) {
            return;
        }
        List<Discrepancy> found = batch.discrepancies.notedBefore(peer, feed, ripe, budget, store.discrepancies());
        budget -= found.size();
        batch.fetch(
                peer,
                found.stream()
                        .filter(one -> !lastWords(one).isEmpty())
                        .map(one -> one.key.route())
                        .toList(),
                store);
        batch.peers.add(peer);
        Merge merge = new Merge(peer, station, batch);
        for (Discrepancy one : found) {
            Table table = peer.table(one.key.route().table());
            List<RouteReport> words = lastWords(one);
            boolean agrees = one.isMoot() || one.isGoneBeforeDump() || one.isExcused();
            if (!words.isEmpty() || (calm && agrees)) {
                batch.discrepancies.change(one.key.route(), feed, Discrepancy::settle);
                words.forEach(word ->
                        peer.at(word.getTimeMicros()).step(batch, "", step -> merge.apply(step, table, word, true)));
            } else if (calm && !mayStillOwe(one, table, feed)) {
                giveUp(
                        peer,
                        feed,
                        "it has missed a change of " + one.key.route().prefix());
                return;
            }
        }
    }

    /** What the connection has said that must go into the RIB now. An echo does only if no other connection can bring it. */
    private List<RouteReport> lastWords(Discrepancy found) {
        RouteReport echo = found.echo();
        return found.held().isEmpty() && echo != null && alone && calm && !found.isMoot()
                ? List.of(echo)
                : found.held();
    }

    private boolean mayStillOwe(Discrepancy found, Table table, Feed feed) {
        if (!isOverdue(found.notedAt()) || table.auditor() == station.id()) {
            if (feed.reports(table)) {
                station.awaitWord();
            }
            return true;
        }
        // Nor need it tell of every table.
        batch.discrepancies.change(found.key.route(), feed, Discrepancy::settle);
        return !feed.reports(table) && !station.isMute();
    }

    private boolean isOverlong() {
        return now - station.connection.getStartedMicros() >= timeouts.maxDump();
    }

    private boolean isOverdue(long since) {
        return Math.min(ripe - since, station.calmFor()) >= timeouts.heartbeat();
    }

    private boolean isAuditing() {
        return router.peers.values().stream()
                .flatMap(peer -> peer.tables.stream())
                .anyMatch(table -> table.auditor() == station.id());
    }

    private void endDumps(Peer peer, Feed feed) {
        for (Table table : peer.tables) {
            if (table.isDumping() && !alone && feed.state().getDiscrepancies() > 0) {
                // Routes of its dump may still be held, and the dump's end would withdraw them.
                continue;
            }
            if (table.auditor() == station.id()) {
                endAudit(table, feed);
            } else if (table.isDumping()
                    && !table.isAuditShown()
                    && feed.hasEnded(table)
                    && !feed.owesSessions()
                    && peer.isFollowed()) {
                peer.at(now).step(batch, "", table::settle);
            }
        }
        if (feed.calmDown(peer.isDumping())) {
            batch.peers.add(peer);
        }
    }

    private void endYielding(Peer peer, Feed feed) {
        if (!feed.yields()) {
            return;
        }
        yielded = true;
        batch.peers.add(peer);
        if (!feed.waits()) {
            feed.stopYielding();
        } else if (Feed.same(feed.state().getSession(), Feed.session(peer))) {
            feed.resume();
            peer.tables.forEach(feed::end);
        } else if (isOverdue(feed.state().getOwedMicros())) {
            // The others have missed it. With them gone, this one has to dump again.
            router.stations
                    .openBeside(station)
                    .toList()
                    .forEach(other -> router.drop(other, "it has missed a Peer Down", batch));
        }
    }

    private void endAudit(Table table, Feed feed) {
        Peer peer = table.peer;
        boolean begun = feed.reports(table) || table.isAuditShown();
        boolean quiet =
                Math.min(station.calmFor(), now - feed.state().getProgressMicros()) >= timeouts.quiet() || isOverlong();
        // One heartbeat can be from before an outage of Kafka, and so older than what the RIB has from the other
        // connection.
        boolean ended =
                feed.hasEnded(table) && (table.isAudited() || feed.state().getProgressMicros() < ripe);
        if (!begun && (table.routes() == 0 || quiet)) {
            endUnreported(table, feed);
        } else if (begun && budget > 0 && !feed.owesSessions() && !peer.hasLostRecords() && (ended || quiet)) {
            if (!table.isAudited()) {
                router.stations
                        .openBeside(station)
                        .forEach(other -> peer.feeds.open(other).missWithdrawals(other.heardAt));
            }
            peer.at(now).step(batch, "", table::finishAudit);
        }
    }

    /** The router has told this connection of other peers and not of this one. If the other is mute, that one is dead. */
    private void endUnreported(Table table, Feed feed) {
        if (table.routes() > 0 && saidMoreThanHello && !feed.state().getReported()) {
            router.stations
                    .openBeside(station)
                    .filter(Station::isMute)
                    .toList()
                    .forEach(other -> router.drop(other, "it has said nothing since a newer one opened", batch));
        }
        if (table.isAuditShown()) {
            feed.madeProgress(now);
        } else {
            table.cancelAudit(batch);
        }
    }
}
