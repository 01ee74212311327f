package io.ribwatch.rib.rules;

import io.ribwatch.events.writer.StoredFeed;
import io.ribwatch.events.writer.StoredFeeds;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.TableState;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A peer's {@link Feed} for each connection of its router. There are none while the router has one connection, and that one
 * has nothing left to catch up on.
 */
final class Feeds {
    private static final int MAX_PAST_SESSIONS = 4;

    private final Peer peer;
    private final List<Feed> feeds = new ArrayList<>();
    private final List<String> pastSessions;

    Feeds(Peer peer, StoredFeeds stored) {
        this.peer = peer;
        pastSessions = new ArrayList<>(stored.getPastSessionsList());
        stored.getFeedsList().forEach(feed -> feeds.add(new Feed(feed)));
    }

    StoredFeeds stored() {
        StoredFeeds.Builder stored = StoredFeeds.newBuilder().addAllPastSessions(pastSessions);
        feeds.forEach(feed -> stored.addFeeds(feed.stored()));
        return stored.build();
    }

    /** The peer's session is about to end, if it is up. */
    void endSession() {
        if (peer.session() == PeerState.UP) {
            pastSessions.add(Feed.session(peer));
            pastSessions
                    .subList(0, Math.max(0, pastSessions.size() - MAX_PAST_SESSIONS))
                    .clear();
        }
    }

    /** The changes of session since this one was up. None unless it is one that has ended. */
    List<String> since(String session) {
        List<String> later = new ArrayList<>();
        int last = pastSessions.lastIndexOf(session);
        if (last >= 0) {
            pastSessions.subList(last + 1, pastSessions.size()).forEach(past -> later.addAll(List.of(Feed.DOWN, past)));
            later.add(Feed.DOWN);
            if (peer.session() == PeerState.UP) {
                later.add(Feed.session(peer));
            }
        }
        return later;
    }

    @Nullable
    Feed find(long connection) {
        for (Feed feed : feeds) {
            if (feed.connection() == connection) {
                return feed;
            }
        }
        return null;
    }

    /** Null if there is nothing to compare this connection with. */
    @Nullable
    Feed of(Station station) {
        return peer.router.stations.hasStandby() ? open(station) : find(station.id());
    }

    Feed open(Station station) {
        Feed feed = find(station.id());
        if (feed == null) {
            feed = new Feed(
                    StoredFeed.newBuilder().setConnectionId(station.id()).build());
            feeds.add(feed);
        }
        return feed;
    }

    /** What the connections that have spoken of the peer call it. */
    Stream<String> speakers() {
        return feeds.stream()
                .filter(feed -> feed.state().getSequence() > 0)
                .map(feed -> feed.state().getSpeaker());
    }

    boolean haveDiscrepancies() {
        return feeds.stream().anyMatch(feed -> feed.state().getDiscrepancies() > 0);
    }

    boolean isBehind(Station station) {
        Feed feed = find(station.id());
        return feed != null && feed.isBehind();
    }

    boolean hasDiscrepancies(Station station) {
        Feed feed = find(station.id());
        return feed != null && feed.state().getDiscrepancies() > 0;
    }

    /** The connection in use gets a feed that has said all that the RIB has. */
    void beforeJoin(Batch batch) {
        Station inUse = peer.router.stations.inUse();
        if (find(inUse.id()) == null) {
            open(inUse).standFor(peer);
            batch.peers.add(peer);
        }
    }

    /** A standby's dump starts. */
    void join(Station standby, Batch batch) {
        open(standby).madeProgress(standby.heardAt);
        peer.at(0).step(batch, "", step -> peer.tables.forEach(table -> table.startAudit(step, standby.id())));
    }

    void takeOver(Station standby, Batch batch) {
        peer.continueOn(standby.id(), open(standby).state().getSequence(), batch);
    }

    /** A connection has ended, fallen silent or been heard again. What no open one vouches for is in doubt. */
    void stationsChanged(long time, Batch batch) {
        forgetEnded(batch);
        List<Feed> open = peer.router.stations.all().stream()
                .filter(Station::isOpen)
                .map(this::open)
                .toList();
        for (Table table : peer.tables) {
            if (table.auditor() != 0 && find(table.auditor()) == null) {
                // Routes that only the lost dump could have confirmed would be swept.
                if (table.isAuditShown()) {
                    peer.loseRecords(time, batch);
                }
                table.cancelAudit(batch);
            }
        }
        if (!open.isEmpty() && open.stream().allMatch(Feed::yields)) {
            open.forEach(Feed::excuse);
            peer.loseRecords(time, batch);
        }
        if (open.isEmpty() || peer.session() != PeerState.UP || open.stream().anyMatch(Feed::owesSessions)) {
            return;
        }
        boolean reported = open.stream().anyMatch(feed -> feed.state().getReported());
        List<Table> doubted = peer.tables.stream()
                .filter(table -> table.state() != TableState.DOWN && !table.isAuditShown() && table.routes() > 0)
                .filter(table ->
                        open.stream().noneMatch(feed -> feed.reports(table) && feed.connection() != table.auditor()))
                .toList();
        if (!doubted.isEmpty() || (!reported && peer.state() == PeerState.UP)) {
            peer.at(time).step(batch, "the standby has not reported the peer yet", step -> {
                peer.awaitDump(step, reported);
                doubted.forEach(table -> table.showAudit(step));
            });
        }
    }

    /** Drops the feeds of connections that no longer count. */
    void forgetEnded(Batch batch) {
        List.copyOf(feeds).stream()
                .filter(feed -> peer.router.stations.find(feed.connection()) == null)
                .forEach(feed -> drop(feed, batch));
    }

    /** Drops the feed of a router's only connection, once it has nothing left to catch up on. */
    void dropIfIdle(Feed feed, Batch batch) {
        if (!peer.router.stations.hasStandby()
                && !feed.isBehind()
                && feed.state().getSpeaker().equals(peer.identity().speaker())) {
            peer.continueOn(feed.connection(), feed.state().getSequence(), batch);
            drop(feed, batch);
        }
    }

    private void drop(Feed feed, Batch batch) {
        batch.discrepancies.forget(peer, feed);
        feeds.remove(feed);
        batch.peers.add(peer);
    }
}
