package io.ribwatch.rib.rules;

import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.ConnectionClosed;
import io.ribwatch.events.v1.ConnectionOpened;
import io.ribwatch.events.v1.LiveConnection;
import io.ribwatch.events.writer.StoredRedumps;
import io.ribwatch.events.writer.StoredStations;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.RouterState;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A router as far as one partition has read: which of its connections count, and its peers in that partition.
 *
 * <p>One connection is in use, and the router's state is that connection's. A second one to another collector is a
 * standby. What both say is merged by {@link Merge}, so the standby can take over with nothing to catch up on. A second one
 * to the same collector shows that the first is dead, and replaces it.
 */
public final class Router {
    /** What a standby has missed is stored for this long, in case its collector was only held up, unless another comes. */
    private static final long SILENT_STANDBY = Micros.of(Duration.ofMinutes(5));

    /** The state of a connection. */
    public enum Link {
        OPEN,
        /** Its collector stopped speaking of it. Unlike a closed one, it may yet go on. */
        SILENT,
        CLOSED,
        RETIRED
    }

    /**
     * @param connection the one in use, as are {@code link} and {@code heardAt}
     * @param primary this partition keeps the router's own row and events
     * @param heardAt when the connection last showed life, by its collector's clock
     */
    public record Stored(
            RouterId id, BmpConnection connection, Link link, boolean primary, long heardAt, StoredStations stations) {}

    final RouterId id;
    final Source source;
    final Map<QualifiedIdentity, Peer> peers = new LinkedHashMap<>();
    final Stations stations;
    private boolean primary;

    Router(Stored stored) {
        id = stored.id;
        stations = new Stations(new Station(stored.connection, stored.link, stored.heardAt), stored.stations);
        primary = stored.primary;
        source = Source.of(stored.connection.getRouter());
    }

    /** A router that is new to the partition. */
    static Router connect(RouterId id, BmpRecord record, Batch batch) {
        BmpConnection first = record.getConnection();
        Router router = new Router(
                new Stored(id, first, Link.OPEN, false, first.getStartedMicros(), StoredStations.getDefaultInstance()));
        router.start(record, null, batch);
        return router;
    }

    public Stored stored() {
        return new Stored(id, connection(), inUse().link, primary, inUse().heardAt, stations.stored());
    }

    private Station inUse() {
        return stations.inUse();
    }

    BmpConnection connection() {
        return inUse().connection;
    }

    boolean isConnected() {
        return inUse().isOpen();
    }

    RouterState state() {
        return switch (inUse().link) {
            case OPEN -> RouterState.UP;
            case SILENT, CLOSED -> RouterState.DOWN;
            case RETIRED -> RouterState.RETIRED;
        };
    }

    /** The record's connection, if what it says counts. */
    Optional<Station> admit(BmpRecord record, Batch batch) {
        if (record.hasClosed()) {
            stations.sawEndOf(record.getConnection().getId(), record.getTimeMicros());
            batch.routers.add(this);
        }
        Station station = stations.find(record.getConnection().getId());
        if (station == null) {
            if (!isNew(record)) {
                return Optional.empty();
            }
            station = open(record, batch);
        }
        if (record.hasPeer() && station.isMute()) {
            station.spoke();
            batch.routers.add(this);
        }
        boolean ends = record.hasClosed() && station.doubted;
        return hear(station, record.getTimeMicros(), batch) || ends ? Optional.of(station) : Optional.empty();
    }

    /**
     * Collectors' clocks may be wrong. So a connection whose start is seen here is new, whatever its time, unless it would
     * push aside a live one on no better evidence.
     */
    private boolean isNew(BmpRecord record) {
        BmpConnection other = record.getConnection();
        if (stations.dismissed().contains(other.getId()) || !source.mayReconnect(inUse().link)) {
            return false;
        }
        return inUse().startedBefore(other)
                || (source == Source.LIVE
                        && record.hasOpened()
                        && (!isConnected() || stations.mayPair(other) || inUse().isAt(other.getCollector())));
    }

    private Station open(BmpRecord record, Batch batch) {
        Station station = Station.opened(record.getConnection());
        String collector = station.connection.getCollector();
        boolean pairs = record.hasOpened() && stations.mayPair(station.connection) && !hasLostRecords();
        for (Station other : stations.all()) {
            if (pairs && other.isAt(collector)) {
                abandon(other, "a newer connection replaced it", batch);
            }
        }
        if (pairs && isConnected() && !inUse().isAt(collector)) {
            join(station, batch);
        } else {
            RouterState previous = state();
            stations.use(station);
            stations.standbys().forEach(stations::dismiss);
            start(record, previous, batch);
        }
        return station;
    }

    private void start(BmpRecord record, @Nullable RouterState previous, Batch batch) {
        long time = connection().getStartedMicros();
        primary = record.getPrimary();
        record(time, previous, source.whyConnected(previous), batch);
        peers.values().forEach(peer -> peer.follow(time, batch));
    }

    private void join(Station station, Batch batch) {
        // A table has one audit at a time.
        stations.standbys().stream()
                .filter(standby -> !standby.isOpen() || standby.joining)
                .forEach(standby -> dismiss(standby, batch));
        stations.surplus().ifPresent(standby -> dismiss(standby, batch));
        peers.values().forEach(peer -> peer.feeds.beforeJoin(batch));
        stations.all().forEach(Station::awaitWord);
        station.joining = true;
        // Records of the connection in use may have been applied far ahead of their turn.
        station.reviewFrom(station.heardAt + inUse().lead());
        stations.add(station);
        peers.values().forEach(peer -> peer.feeds.join(station, batch));
        batch.routers.add(this);
    }

    /** A sign of life from a connection. Tells whether it is open. */
    private boolean hear(Station station, long time, Batch batch) {
        station.heardAt = Math.max(station.heardAt, time);
        if (station.link == Link.SILENT && !station.doubted) {
            change(station, Link.OPEN, time, "the collector is heard again", batch);
        }
        if (stations.hasStandby()) {
            batch.routers.add(this);
        }
        return station.isOpen();
    }

    void describe(ConnectionOpened opened, Batch batch) {
        if (primary) {
            batch.routerDescriptions.put(id, opened);
            if (opened.hasFile()) {
                batch.importedFiles.add(new Batch.Import(id, connection(), opened.getFile()));
            }
        }
    }

    /** Its collector says that it holds this connection, which need not be one that counts. */
    void heartbeat(LiveConnection live, String collector, long time, Timeouts timeouts, RibStore store, Batch batch) {
        List<StoredRedumps> before = stations.redumps();
        Station station = stations.find(live.getId());
        if (station != null) {
            station.beat(time, live, timeouts);
            if (hear(station, time, batch) || station.doubted) {
                Review.ifDue(this, station, live, timeouts, store, batch);
            }
        }
        station = stations.find(live.getId());
        if (station == null || station.link == Link.CLOSED || station.link == Link.RETIRED) {
            askToReconnect(live.getId(), collector, time, batch);
        } else if (station == inUse() && isConnected()) {
            countMessages(live.getMessagesMap(), batch);
            endDumps(live, time, timeouts, batch);
        } else if (station.isOpen() && !station.joining) {
            stations.forStandby.notNeeded(time);
        }
        if (!before.equals(stations.redumps())) {
            batch.routers.add(this);
        }
    }

    private void endDumps(LiveConnection live, long time, Timeouts timeouts, Batch batch) {
        boolean standbyIsBusy = stations.openBeside(inUse()).anyMatch(other -> other.calmFor() < timeouts.quiet());
        long busyAt = standbyIsBusy ? time : live.getBusyMicros();
        peers.values().forEach(peer -> peer.endDumpIfCalm(time, busyAt, timeouts, batch));
        if (!hasLostRecords()) {
            stations.forRoutes.notNeeded(time);
        } else if (stations.forRoutes.mayAsk(time)) {
            batch.outgoing.redump(time, live.getId(), "records of this connection were lost");
        }
    }

    /** What this connection has said was ignored, so it can count only from a new start. */
    private void askToReconnect(long connection, String collector, long time, Batch batch) {
        if (stations.hasEnded(connection)) {
            return;
        }
        if (!isConnected()) {
            if (stations.forRoutes.mayAsk(time)) {
                batch.outgoing.redump(time, connection, "it is the router's only connection now");
            }
        } else if (stations.isAlone(inUse())
                && stations.mayPair(connection())
                && !inUse().isAt(collector)
                && stations.forStandby.mayAsk(time)) {
            batch.outgoing.redump(time, connection, "it cannot serve as the standby without one");
        }
    }

    private boolean hasLostRecords() {
        return peers.values().stream().anyMatch(Peer::hasLostRecords);
    }

    /** Records of this peer are missing, from some time after the router was last heard. */
    void missRecords(Peer peer, Batch batch) {
        source.missed(peer, inUse().heardAt, batch);
    }

    /** Records are missing, of any connection and peer. */
    void missRecords(Batch batch) {
        stations.standbys().forEach(standby -> dismiss(standby, batch));
        peers.values().forEach(peer -> missRecords(peer, batch));
    }

    /** Gives up on a connection, if the router has another that is open. */
    boolean abandon(Station station, String reason, Batch batch) {
        boolean spare = !stations.isAlone(station);
        if (spare) {
            drop(station, reason, batch);
        }
        return spare;
    }

    /** Nothing more that the connection says will count. */
    void drop(Station station, String why, Batch batch) {
        String reason = "the connection to collector " + station.connection.getCollector() + " was given up: " + why;
        batch.notes.add("router " + connection().getRouter().getName() + ": " + reason);
        station.doubted = false;
        change(station, Link.CLOSED, station.heardAt + 1, reason, batch);
    }

    void close(Station station, ConnectionClosed closed, long time, Batch batch) {
        if (station == inUse()) {
            countMessages(closed.getMessagesMap(), batch);
        }
        change(station, Link.CLOSED, time, closed.getReason(), batch);
    }

    void retire(long time, Batch batch) {
        if (inUse().link != Link.RETIRED && source.mayRetire(inUse().link)) {
            stations.standbys().forEach(standby -> dismiss(standby, batch));
            peers.values().forEach(peer -> peer.at(time).retireWithRouter(batch));
            change(inUse(), Link.RETIRED, Math.max(time, inUse().heardAt + 2), "retired by an operator", batch);
        }
    }

    void retirePeer(PeerId id, long time, Batch batch) {
        peers.values().stream().filter(peer -> peer.id.equals(id)).forEach(peer -> peer.retireOnRequest(time, batch));
    }

    /** The times are those of {@link PartitionRib#tick}. */
    void tick(long applied, long now, boolean steady, Timeouts timeouts, Batch batch) {
        peers.values().forEach(peer -> peer.correctStates(batch));
        if (!source.timesOut()) {
            return;
        }
        // Standbys first, so that none takes over only to be found silent too.
        List<Station> all = stations.all();
        for (int i = all.size() - 1; i >= 0; i--) {
            Station station = all.get(i);
            long silence = station.silence(applied, now, steady);
            if (station.isOpen() && silence >= timeouts.heartbeat()) {
                String reason = "collector " + station.connection.getCollector() + " fell silent";
                change(station, Link.SILENT, station.heardAt + 1, reason, batch);
            } else if (!station.isOpen()
                    && station != inUse()
                    && (silence >= SILENT_STANDBY
                            || stations.openBeside(station).count() > 1)) {
                dismiss(station, batch);
            }
        }
        peers.values().forEach(peer -> peer.expire(applied, timeouts, batch));
    }

    private void countMessages(Map<String, Long> messages, Batch batch) {
        if (primary && !messages.isEmpty()) {
            batch.routerMessages.put(id, messages);
        }
    }

    /** Sets a connection's state, puts the fittest connection in use, and records what that means for the router. */
    private void change(Station station, Link next, long time, String reason, Batch batch) {
        RouterState previous = state();
        boolean wasOpen = station.isOpen();
        station.link = next;
        if (wasOpen) {
            stations.openBeside(station)
                    .filter(stations::isAlone)
                    .findAny()
                    .ifPresent(left -> doubtIfMuteAndBehind(left, station));
        }
        Station last = inUse();
        stations.successor()
                .filter(standby -> !last.isOpen() && (standby.isOpen() || last.link == Link.CLOSED))
                .ifPresent(standby -> takeOver(standby, reason, batch));
        boolean wasPaired = stations.hasStandby();
        stations.standbys().stream().filter(other -> other.link == Link.CLOSED).forEach(stations::dismiss);
        batch.routers.add(this);
        if (state() != previous) {
            record(time, previous, reason, batch);
            String peerReason = isConnected() ? reason : "the BMP connection is lost: " + reason;
            peers.values().forEach(peer -> peer.routerChanged(time, peerReason, batch));
        }
        if (wasPaired) {
            peers.values().forEach(peer -> peer.feeds.stationsChanged(time, batch));
        }
    }

    /** @param ending what its dump has shown of the other may not have been reviewed yet */
    private void doubtIfMuteAndBehind(Station station, Station ending) {
        if (station.isMute()
                && peers.values().stream()
                        .anyMatch(peer -> peer.feeds.isBehind(station)
                                || (ending.joining && peer.feeds.hasDiscrepancies(ending)))) {
            station.doubted = true;
            station.link = Link.SILENT;
        }
    }

    private void takeOver(Station standby, String reason, Batch batch) {
        stations.use(standby);
        peers.values().forEach(peer -> peer.feeds.takeOver(standby, batch));
        if (primary) {
            batch.takeovers.add(new Batch.Takeover(id, connection()));
            batch.notes.add("router " + connection().getRouter().getName() + " is now followed through collector "
                    + connection().getCollector() + ": " + reason);
        }
    }

    private void dismiss(Station standby, Batch batch) {
        stations.dismiss(standby);
        batch.routers.add(this);
        peers.values().forEach(peer -> peer.feeds.stationsChanged(inUse().heardAt, batch));
    }

    private void record(long time, @Nullable RouterState previous, String reason, Batch batch) {
        batch.routers.add(this);
        if (primary) {
            Batch.RouterChange event = new Batch.RouterChange(time, id, connection(), state(), previous, reason);
            batch.routerEvents.add(event);
            batch.outgoing.routerChanged(this, event);
        }
    }
}
