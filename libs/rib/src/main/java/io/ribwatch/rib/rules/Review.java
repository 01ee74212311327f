package io.ribwatch.rib.rules;

import io.ribwatch.events.writer.RouteReport;
import java.util.List;

/**
 * Settles, at a connection's heartbeat, what {@link Merge} had to leave open. A collector's heartbeat follows all that it has
 * read. So once the connection has been calm for a while, it has told all that the router sent: what it holds is the last
 * word, its dump is complete, and what it still owes it has missed.
 */
record Review(Timeouts timeouts, RibStore store, Batch batch) {
    /** How many discrepancies of a peer one review looks at. */
    private static final int MAX_DISCREPANCIES = 20_000;

    /** What a review knows of its connection. {@code ripe} is the time of the last one. */
    private record Case(Station station, long now, long ripe, boolean calm, boolean alone) {}

    void of(Router router, Station station, long now) {
        long pause = timeouts.heartbeat() / 15;
        boolean paired = router.stations.hasStandby()
                || router.peers.values().stream().anyMatch(peer -> peer.feeds.find(station.id()) != null);
        if ((!paired && !station.joining) || now - station.reviewedAt() < pause) {
            return;
        }
        boolean overlong = station.joining && isOverlong(station, now);
        Case review = new Case(
                station,
                now,
                station.reviewedAt(),
                station.calmFor() >= pause || overlong,
                router.stations.isAlone(station));
        station.reviewFrom(now);
        batch.routers.add(router);
        boolean sound = !(station.doubted && review.calm);
        for (Peer peer : router.peers.values()) {
            Feed feed = peer.feeds.find(station.id());
            sound = sound && (feed == null || review(peer, feed, review));
        }
        if (!sound) {
            router.dropHalfOpen(station, batch);
        } else if (review.calm && station.isOpen()) {
            endDump(router, review);
        }
    }

    /** Tells whether the connection may still count. */
    private boolean review(Peer peer, Feed feed, Case review) {
        if (feed.isHopeless()) {
            return false;
        }
        if ((feed.owesSessions() || feed.state.getMissedWithdrawals())
                && isOverdue(feed.state.getOwedMicros(), review)) {
            // A connection need not tell of every peer.
            if (feed.state.getReported() || review.station.isMute()) {
                return false;
            }
            feed.state.clearOwed().clearSession().setMissedWithdrawals(false);
            batch.peers.add(peer);
        }
        if (feed.state.getDiscrepancies() == 0 || feed.owesSessions() || !review.station.isOpen()) {
            return true;
        }
        List<Discrepancy> ripe =
                batch.discrepancies.notedBefore(peer, feed, review.ripe, MAX_DISCREPANCIES, store.discrepancies());
        batch.fetch(peer, ripe.stream().map(found -> found.key.route()).toList(), store);
        batch.peers.add(peer);
        return ripe.stream().allMatch(found -> settle(peer, feed, found, review));
    }

    private boolean settle(Peer peer, Feed feed, Discrepancy found, Case review) {
        Table table = peer.table(found.key.route().table());
        RouteReport echo = found.echo();
        List<RouteReport> lastWords = found.held();
        if (found.isHopeless()) {
            return false;
        } else if (!review.calm && !(review.alone && !lastWords.isEmpty())) {
            return true;
        }
        // A dump does not withdraw what was gone before it began.
        boolean agrees = found.isMoot() || (review.station.joining && found.isUnspokenWithdrawal());
        if (lastWords.isEmpty() && !agrees) {
            if (review.alone && echo != null) {
                lastWords = List.of(echo);
            } else if (!isOverdue(found.notedAt(), review) || table.auditor() == review.station.id()) {
                if (feed.reports(table)) {
                    review.station.awaitWord();
                }
                return true;
            } else if (feed.reports(table) || review.station.isMute()) {
                return false;
            }
        }
        batch.discrepancies.change(found.key.route(), feed, Discrepancy::settle);
        Merge merge = new Merge(peer, review.station, batch);
        for (RouteReport word : lastWords) {
            peer.at(word.getTimeMicros()).step(batch, "", step -> merge.apply(step, table, word, true));
        }
        return true;
    }

    private boolean isOverlong(Station station, long now) {
        return now - station.connection.getStartedMicros() >= timeouts.maxDump();
    }

    private boolean isOverdue(long since, Case review) {
        return Math.min(review.ripe - since, review.station.calmFor()) >= timeouts.heartbeat();
    }

    private void endDump(Router router, Case review) {
        Station station = review.station;
        // Calm before the last review too, or this one has not seen all that the dump left open.
        boolean complete = station.calmFor() > review.now - review.ripe || isOverlong(station, review.now);
        for (Peer peer : router.peers.values()) {
            Feed feed = peer.feeds.find(station.id());
            if (feed != null) {
                for (Table table : peer.tables) {
                    if (table.auditor() == station.id()) {
                        complete &= endAudit(table, feed, review);
                    } else if (table.isDumping()
                            && !table.isAuditShown()
                            && feed.hasEnded(table)
                            && !feed.owesSessions()
                            && peer.isFollowed()) {
                        peer.at(review.now).step(batch, "", table::settle);
                    }
                }
                if (station.joining && !feed.state.getCaughtUp()) {
                    feed.state.setCaughtUp(true);
                    batch.peers.add(peer);
                }
                if (feed.state.getTrailing() && !feed.owesSessions() && !peer.isDumping()) {
                    feed.state.setTrailing(false);
                    batch.peers.add(peer);
                }
            }
        }
        station.joining &= !complete;
        if (!station.joining) {
            for (Peer peer : router.peers.values()) {
                Feed feed = peer.feeds.find(station.id());
                if (feed != null) {
                    peer.feeds.dropIfIdle(feed, batch);
                }
            }
        }
    }

    /** Tells whether the audit is over. */
    private boolean endAudit(Table table, Feed feed, Case review) {
        Peer peer = table.peer;
        Station station = review.station;
        boolean quiet = Math.min(station.calmFor(), review.now - feed.state.getProgressMicros()) >= timeouts.quiet()
                || isOverlong(station, review.now);
        if (!feed.reports(table) && table.routes() == 0 && !table.isAuditShown()) {
            table.cancelAudit(batch);
            return true;
        }
        if (feed.owesSessions() || peer.hasLostRecords() || !(feed.hasEnded(table) || quiet)) {
            return false;
        }
        if (!feed.reports(table) && !table.isAuditShown()) {
            // The router sends this table only to the other connection, unless that one is dead.
            List<Station> mute = peer.router
                    .stations
                    .openBeside(station)
                    .filter(Station::isMute)
                    .toList();
            mute.forEach(other -> peer.router.dropHalfOpen(other, batch));
            if (!table.isAuditShown()) {
                table.cancelAudit(batch);
                return true;
            }
        }
        if (!table.isAudited()) {
            peer.router
                    .stations
                    .openBeside(station)
                    .forEach(other -> peer.feeds
                            .open(other)
                            .state
                            .setMissedWithdrawals(true)
                            .setOwedMicros(Math.max(other.heardAt, review.now)));
        }
        peer.at(review.now).step(batch, "", table::finishAudit);
        return true;
    }
}
