package io.ribwatch.rib.rules;

import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.ConnectionClosed;
import io.ribwatch.events.v1.ConnectionOpened;
import io.ribwatch.events.v1.LiveConnection;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.RouterState;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A router as far as one partition has read: which of its BMP connections counts, and its peers in that partition. */
public final class Router {
    /** A dump costs a router minutes of work, and what spoiled one may spoil the next. */
    private static final long REDUMP_PAUSE = Micros.of(Duration.ofMinutes(5));

    /** The state of the router's newest connection. */
    public enum Link {
        OPEN,
        /** Its collector stopped speaking of it. Unlike a closed one, it may yet go on. */
        SILENT,
        CLOSED,
        RETIRED
    }

    /**
     * @param primary this partition keeps the router's own row and events
     * @param heardAt when the connection last showed life, by its collector's clock
     */
    public record Stored(RouterId id, BmpConnection connection, Link link, boolean primary, long heardAt) {}

    final RouterId id;
    final Source source;
    final Map<QualifiedIdentity, Peer> peers = new LinkedHashMap<>();

    private BmpConnection connection;
    private Link link;
    private boolean primary;
    private long heardAt;

    /** The value of {@link #heardAt} at the last tick, and the writer's time when that was first seen. */
    private long heardAtTick = -1;

    private long unchangedSince;
    private long redumpAskedAt;

    Router(Stored stored) {
        id = stored.id;
        connection = stored.connection;
        link = stored.link;
        primary = stored.primary;
        heardAt = stored.heardAt;
        source = Source.of(connection.getRouter());
    }

    /** A router that is new to the partition. */
    static Router connect(RouterId id, BmpRecord record, Batch batch) {
        Router router = new Router(new Stored(id, record.getConnection(), Link.OPEN, false, 0));
        router.start(record, null, batch);
        return router;
    }

    public Stored stored() {
        return new Stored(id, connection, link, primary, heardAt);
    }

    BmpConnection connection() {
        return connection;
    }

    boolean isConnected() {
        return link == Link.OPEN;
    }

    RouterState state() {
        return switch (link) {
            case OPEN -> RouterState.UP;
            case SILENT, CLOSED -> RouterState.DOWN;
            case RETIRED -> RouterState.RETIRED;
        };
    }

    /** Tells whether a record of this connection counts. The newest connection wins. */
    boolean admit(BmpRecord record, Batch batch) {
        BmpConnection other = record.getConnection();
        if (other.getId() != connection.getId()) {
            boolean newer = other.getStartedMicros() != connection.getStartedMicros()
                    ? other.getStartedMicros() > connection.getStartedMicros()
                    : other.getId() > connection.getId();
            if (!newer || !source.mayReconnect(link)) {
                return false;
            }
            start(record, state(), batch);
        }
        return hear(record.getTimeMicros(), batch);
    }

    private void start(BmpRecord record, @Nullable RouterState previous, Batch batch) {
        connection = record.getConnection();
        link = Link.OPEN;
        primary = record.getPrimary();
        heardAt = connection.getStartedMicros();
        record(heardAt, previous, source.whyConnected(previous), batch);
        peers.values().forEach(peer -> peer.follow(heardAt, batch));
    }

    /** A sign of life from the connection. Tells whether it is open. */
    private boolean hear(long time, Batch batch) {
        if (link == Link.SILENT) {
            change(Link.OPEN, time, "the collector is heard again", batch);
        }
        heardAt = Math.max(heardAt, time);
        return isConnected();
    }

    void describe(ConnectionOpened opened, Batch batch) {
        if (primary) {
            batch.routerDescriptions.put(id, opened);
            if (opened.hasFile()) {
                batch.importedFiles.add(new Batch.Import(id, connection, opened.getFile()));
            }
        }
    }

    void heartbeat(LiveConnection live, long time, Timeouts timeouts, Batch batch) {
        if (hear(time, batch)) {
            countMessages(live.getMessagesMap(), batch);
            peers.values().forEach(peer -> peer.endDumpIfCalm(time, live.getBusyMicros(), timeouts, batch));
            if (peers.values().stream().anyMatch(Peer::hasLostRecords) && mayAskForDump(time)) {
                batch.outgoing.redump(time, live.getId(), "records of this connection were lost");
            }
        }
    }

    /** A yes counts as asking. */
    boolean mayAskForDump(long time) {
        boolean due = time - redumpAskedAt >= REDUMP_PAUSE;
        redumpAskedAt = due ? time : redumpAskedAt;
        return due;
    }

    /** Records of this peer are missing, from some time after the router was last heard. */
    void missRecords(Peer peer, Batch batch) {
        source.missed(peer, heardAt, batch);
    }

    void close(ConnectionClosed closed, long time, Batch batch) {
        countMessages(closed.getMessagesMap(), batch);
        change(Link.CLOSED, time, closed.getReason(), batch);
    }

    void retire(long time, Batch batch) {
        if (link != Link.RETIRED && source.mayRetire(link)) {
            peers.values().forEach(peer -> peer.at(time).retireWithRouter(batch));
            change(Link.RETIRED, Math.max(time, heardAt + 2), "retired by an operator", batch);
        }
    }

    void retirePeer(PeerId id, long time, Batch batch) {
        peers.values().stream().filter(peer -> peer.id.equals(id)).forEach(peer -> peer.retireOnRequest(time, batch));
    }

    /** Silence is measured on the writer's clock alone, so that a collector's may be wrong. */
    void tick(long now, boolean kafkaSteady, Timeouts timeouts, Batch batch) {
        peers.values().forEach(peer -> peer.correctStates(batch));
        if (!source.timesOut()) {
            return;
        }
        if (heardAt != heardAtTick || !kafkaSteady) {
            heardAtTick = heardAt;
            unchangedSince = now;
        } else if (isConnected() && now - unchangedSince >= timeouts.heartbeat()) {
            change(Link.SILENT, heardAt + 1, "collector " + connection.getCollector() + " fell silent", batch);
        }
        peers.values().forEach(peer -> peer.expire(now, timeouts, batch));
    }

    private void countMessages(Map<String, Long> messages, Batch batch) {
        if (primary && !messages.isEmpty()) {
            batch.routerMessages.put(id, messages);
        }
    }

    private void change(Link next, long time, String reason, Batch batch) {
        RouterState previous = state();
        link = next;
        record(time, previous, reason, batch);
        String peerReason = isConnected() ? reason : "the BMP connection is lost: " + reason;
        peers.values().forEach(peer -> peer.routerChanged(time, peerReason, batch));
    }

    private void record(long time, @Nullable RouterState previous, String reason, Batch batch) {
        batch.routers.add(this);
        if (primary) {
            Batch.RouterChange event = new Batch.RouterChange(time, id, connection, state(), previous, reason);
            batch.routerEvents.add(event);
            batch.outgoing.routerChanged(this, event);
        }
    }
}
