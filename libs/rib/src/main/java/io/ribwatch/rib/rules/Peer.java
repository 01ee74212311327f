package io.ribwatch.rib.rules;

import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.SessionDown;
import io.ribwatch.events.v1.SessionUp;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.RouterState;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A peer and its life cycle. Times are microseconds, with 0 for none.
 *
 * <p>The peer has a clock of its own, which only goes forward, so that time alone orders its history. Everything that
 * happens to the peer or its tables is a {@link Step} on that clock. States are never set: at the end of each step they
 * are derived, and those that differ from what readers were last told are recorded.
 */
public final class Peer {
    /** Leave to change the peer's tables. Only {@link #step} makes one, so no change can go unrecorded. */
    final class Step {
        final Batch batch;
        private final long start = clock;

        /** False while routes come that a standby's {@link Audit} has to meet for itself. */
        boolean countsForAudit = true;

        private Step(Batch batch) {
            this.batch = batch;
        }

        long time() {
            return clock;
        }

        /** One UPDATE may name a route twice, and each change needs a time of its own. */
        long timeFor(PendingRoute route) {
            route.changedAt = route.changedAt >= start ? ++clock : clock;
            return clock;
        }
    }

    final PeerId id;
    final Router router;
    final PeerFacts facts;
    final List<Table> tables = new ArrayList<>();

    final Feeds feeds;
    private QualifiedIdentity identity;
    private @Nullable PeerState recorded;
    private long since;
    private PeerState session;
    private long connectionId;
    private long sequence;
    private boolean reported;
    private boolean recordsLost;
    private long clock;
    private long dumpOpenedAt;
    private long progressAt;

    Peer(StoredPeer stored, Router router) {
        this.router = router;
        id = stored.id();
        identity = stored.identity();
        facts = stored.facts();
        recorded = stored.state();
        since = stored.since();
        session = stored.session();
        connectionId = stored.connectionId();
        sequence = stored.sequence();
        reported = stored.reported();
        recordsLost = stored.recordsLost();
        clock = stored.clock();
        dumpOpenedAt = stored.dumpOpenedAt();
        progressAt = stored.progressAt();
        stored.tables().forEach(table -> tables.add(new Table(table, this)));
        feeds = new Feeds(this, stored.feeds());
    }

    public StoredPeer stored() {
        return new StoredPeer(
                id,
                router.id,
                identity,
                facts,
                recorded,
                since,
                session,
                connectionId,
                sequence,
                reported,
                recordsLost,
                clock,
                dumpOpenedAt,
                progressAt,
                tables.stream().map(Table::stored).toList(),
                feeds.stored());
    }

    QualifiedIdentity identity() {
        return identity;
    }

    /** Each qualified identity numbers its batches from 1. A writer of the first release ignored them, and counted on. */
    void requalify(QualifiedIdentity next) {
        sequence = identity.isQualified() ? 0 : sequence;
        identity = next;
    }

    PeerState state() {
        return session == PeerState.UP && !(router.isConnected() && reported) ? PeerState.UNKNOWN : session;
    }

    PeerState session() {
        return session;
    }

    /** Whether the router is telling of this peer right now, with nothing missing. */
    boolean isFollowed() {
        return router.isConnected() && reported && !recordsLost;
    }

    boolean hasLostRecords() {
        return recordsLost;
    }

    boolean isNew() {
        return recorded == null;
    }

    boolean isDumping() {
        return dumpOpenedAt != 0;
    }

    long since() {
        return since;
    }

    long sequence() {
        return sequence;
    }

    /** Whether a batch of this connection has been applied. */
    boolean wasHeard(Station station) {
        Feed feed = feeds.find(station.id());
        return feed != null ? feed.state().getSequence() > 0 : sequence > 0 && isOn(station.connection);
    }

    /** Whether the session has ended, so that only a Peer Up or an announcement starts another. */
    boolean hasEnded() {
        return session == PeerState.DOWN || session == PeerState.RETIRED;
    }

    boolean isOn(BmpConnection connection) {
        return connectionId == connection.getId();
    }

    @Nullable
    Table table(View view, Family family) {
        for (Table table : tables) {
            if (table.view == view && table.family.equals(family)) {
                return table;
            }
        }
        return null;
    }

    Table table(TableId wanted) {
        return tables.stream()
                .filter(table -> table.id.equals(wanted))
                .findAny()
                .orElseThrow();
    }

    /** Moves the clock to this time, and in any case forward. */
    Peer at(long time) {
        clock = Math.max(clock + 1, time);
        return this;
    }

    /** As {@link #at(long)}, but an event that is simultaneous with the last shares its time. */
    long at(PeerEvent event) {
        clock = Math.max(event.getSimultaneous() ? clock : clock + 1, event.getTimeMicros());
        return clock;
    }

    /** @param reason why the peer's state changed, if it turns out to have */
    void step(Batch batch, String reason, Consumer<Step> change) {
        step(batch, new Batch.Cause(reason), change);
    }

    private void step(Batch batch, Batch.Cause cause, Consumer<Step> change) {
        Step step = new Step(batch);
        change.accept(step);
        batch.peers.add(this);
        if (state() != recorded) {
            Batch.PeerChange event = new Batch.PeerChange(clock, id, state(), recorded, cause);
            batch.peerEvents.add(event);
            batch.outgoing.peerChanged(this, event);
            recorded = state();
            since = clock;
        }
        tables.forEach(table -> table.record(step));
    }

    /** How many of the connection's batches are missing before this one. Negative for one that was applied. */
    long batchesBefore(PeerBatch events) {
        return events.getSequence() - sequence - 1;
    }

    void accept(Station from, PeerBatch events, Batch batch) {
        sequence = isOn(from.connection) ? events.getSequence() : sequence;
        batch.peers.add(this);
    }

    /** Moves the peer to the connection that has replaced its last. */
    void follow(long time, Batch batch) {
        if (!isOn(router.connection())) {
            connectionId = router.connection().getId();
            sequence = 0;
            recordsLost = false;
            reported = false;
            batch.peers.add(this);
            feeds.forgetEnded(batch);
            router.source.reconnected(this, time, batch);
        }
    }

    /** Moves the peer to a connection that has been followed all along. */
    void continueOn(long connection, long lastBatch, Batch batch) {
        connectionId = connection;
        sequence = lastBatch;
        batch.peers.add(this);
    }

    /** The connections that are left have not told all of the peer yet. */
    void awaitDump(Step step, boolean saidUp) {
        reported &= saidUp;
        openDump(step);
    }

    /** The new connection goes on where the last one ended. */
    void stayReported() {
        reported = session == PeerState.UP || !tables.isEmpty();
    }

    void up(SessionUp up, long routerTime, Batch batch) {
        router.source.beforePeerUp(this, batch);
        if (up.getReplacesSession()) {
            feeds.endSession();
        }
        facts.add(up, session == PeerState.UP && reported && !up.getReplacesSession());
        step(batch, new Batch.Cause("Peer Up", routerTime, null), step -> {
            if (up.getReplacesSession()) {
                recordsLost = false;
                tables.forEach(table -> table.awaitConfirmation(step));
            }
            comeUp(step);
        });
    }

    /** Routes show that a session is up, whether or not a Peer Up said so. */
    void sawRoutes(Batch batch) {
        if (session != PeerState.UP || !reported) {
            step(batch, "routes arrived without a Peer Up", this::comeUp);
        }
    }

    private void comeUp(Step step) {
        session = PeerState.UP;
        reported = true;
        tables.forEach(table -> table.comeUp(step));
        router.source.cameUp(this, step);
    }

    void openDump(Step step) {
        dumpOpenedAt = step.time();
        progressAt = step.time();
    }

    /** The dump has brought a route that was waited for. */
    void madeProgress() {
        progressAt = clock;
    }

    /** A peer that our own router has removed is retired. If the far side removed us, that is an outage. */
    void down(SessionDown down, long routerTime, Batch batch) {
        Batch.Cause cause = new Batch.Cause(down.getReason(), routerTime, PeerFacts.json(down));
        // Routers repeat Peer Down for a configured peer on each connection, and that must not page again.
        if (session == PeerState.RETIRED || PeerFacts.isRemoval(down)) {
            if (!hasEnded()) {
                facts.wentDown(clock, cause.reason());
            }
            retire(cause, "the peer was retired", batch);
        } else {
            down(cause, batch);
        }
    }

    void down(Batch.Cause cause, Batch batch) {
        if (session != PeerState.DOWN) {
            facts.wentDown(clock, cause.reason());
        }
        step(batch, cause, step -> {
            end(step, PeerState.DOWN);
            router.source.wentDown(this, step);
        });
    }

    void retireWithRouter(Batch batch) {
        retire(new Batch.Cause("the router was retired"), "the router was retired", batch);
    }

    /** A peer that has come up since the request stays. */
    void retireOnRequest(long time, Batch batch) {
        if (state() != PeerState.UP && session != PeerState.RETIRED) {
            // A silent connection may yet go on, and would not send the peer's routes again unasked.
            boolean mayGoOn = session == PeerState.UP
                    && !router.isConnected()
                    && router.source.timesOut()
                    && router.source.dumpsAgain();
            at(router.source.timesOut() ? time : 0)
                    .retire(new Batch.Cause("retired by an operator"), "the peer was retired", batch);
            recordsLost = mayGoOn;
        }
    }

    /** @param withdrawal the cause that the history gives for each of its routes */
    private void retire(Batch.Cause cause, String withdrawal, Batch batch) {
        step(batch, cause, step -> {
            end(step, PeerState.RETIRED);
            tables.forEach(table -> table.giveUp(step, withdrawal));
        });
    }

    private void end(Step step, PeerState state) {
        feeds.endSession();
        session = state;
        recordsLost = false;
        dumpOpenedAt = 0;
        tables.forEach(table -> table.goDown(step));
    }

    /** Without a route in any table, nothing shows any more that the session is up. */
    void doubtIfEmpty() {
        if (session == PeerState.UP && tables.stream().allMatch(table -> table.routes() == 0)) {
            session = PeerState.UNKNOWN;
        }
    }

    /** Only a Peer Down, a new session or a new connection makes the peer's tables trustworthy again. */
    void loseRecords(long time, Batch batch) {
        if (router.state() != RouterState.RETIRED) {
            at(time).step(batch, "", step -> recordsLost = true);
        }
    }

    /** The router's connection has opened or ended. */
    void routerChanged(long time, String reason, Batch batch) {
        at(time).step(batch, reason, step -> {
            // Routes that expired during a silence will not be sent again unasked.
            recordsLost |= router.isConnected()
                    && session == PeerState.UP
                    && tables.stream().anyMatch(table -> table.state() == TableState.DOWN);
        });
    }

    /** Ends a dump that sent no End-of-RIB, and gives up on a peer that a reconnect did not bring back. */
    void endDumpIfCalm(long now, long busyAt, Timeouts timeouts, Batch batch) {
        boolean calm =
                now - Math.max(progressAt, busyAt) >= timeouts.quiet() || now - dumpOpenedAt >= timeouts.maxDump();
        if (!isDumping() || recordsLost || !calm) {
            return;
        }
        dumpOpenedAt = 0;
        if (session == PeerState.UP && !reported) {
            at(now).down(new Batch.Cause("the router did not report the peer after it reconnected"), batch);
        } else {
            at(now).step(batch, "", step -> tables.forEach(table -> table.settle(step)));
        }
    }

    /** Gives up on routes that have been stale, or hidden by a Peer Down, for too long, and in the end on the peer. */
    void expire(long now, Timeouts timeouts, Batch batch) {
        if (session == PeerState.DOWN && timeouts.peerExpiry() > 0 && now - since >= timeouts.peerExpiry()) {
            at(now).retire(new Batch.Cause("it was down for too long"), "the peer stayed down", batch);
        }
        for (Table table : tables) {
            if (now - table.since() < timeouts.staleExpiry()) {
                continue;
            }
            if (table.state() != TableState.DOWN && !router.isConnected() && router.source.dumpsAgain()) {
                at(now).step(batch, "", step -> {
                    table.goDown(step);
                    table.giveUp(step, "stale for too long");
                    recordsLost = false;
                });
            } else if (table.state() == TableState.DOWN && table.awaitsReturns()) {
                at(now).step(batch, "", step -> table.giveUp(step, "the peer stayed down"));
            }
        }
    }

    /** A table that an earlier release stored can be in another state than follows from the rest of it. */
    void correctStates(Batch batch) {
        if (!tables.stream().allMatch(Table::isRecorded)) {
            at(0).step(batch, "", step -> {});
        }
    }
}
