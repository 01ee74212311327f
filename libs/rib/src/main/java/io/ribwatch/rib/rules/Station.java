package io.ribwatch.rib.rules;

import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.LiveConnection;
import io.ribwatch.events.writer.StoredStation;
import java.time.Duration;

/** One of a router's connections, as far as one partition has read. Times are by its collector's clock, unless said. */
final class Station {
    private static final long USUAL_LEAD = Micros.of(Duration.ofSeconds(15));

    final BmpConnection connection;
    Router.Link link;

    /** When it last showed life. */
    long heardAt;

    /** It came as a standby, and has not caught up yet. */
    boolean joining;

    /** It looks half-open, so that only a message from the router shows it alive, and its collector's heartbeats do not. */
    boolean doubted;

    /** It has said nothing since a newer connection opened, or since it was found to owe a change. */
    private boolean mute;

    /** Its count of messages at the first heartbeat since it became mute, or 0. */
    private long received;

    private long beatAt;
    private long busyAt;
    private long reviewedAt;

    /** The value of {@link #heardAt} at the last tick, and the writer's time when that was first seen. */
    private long heardAtTick = -1;

    private long unchangedSince;

    Station(BmpConnection connection, Router.Link link, long heardAt) {
        this.connection = connection;
        this.link = link;
        this.heardAt = heardAt;
        beatAt = heardAt;
        busyAt = heardAt;
    }

    static Station opened(BmpConnection connection) {
        return new Station(connection, Router.Link.OPEN, connection.getStartedMicros());
    }

    static Station of(StoredStation stored) {
        Router.Link link = stored.getSilent() ? Router.Link.SILENT : Router.Link.OPEN;
        Station station = new Station(stored.getConnection(), link, stored.getHeardMicros());
        station.beatAt = stored.getBeatMicros();
        station.busyAt = stored.getBusyMicros();
        station.reviewedAt = stored.getReviewedMicros();
        station.joining = stored.getJoining();
        station.mute = stored.getMute();
        station.doubted = stored.getDoubted();
        station.received = stored.getReceived();
        return station;
    }

    StoredStation stored() {
        return StoredStation.newBuilder()
                .setConnection(connection)
                .setSilent(link == Router.Link.SILENT)
                .setHeardMicros(heardAt)
                .setBeatMicros(beatAt)
                .setBusyMicros(busyAt)
                .setReviewedMicros(reviewedAt)
                .setJoining(joining)
                .setMute(mute)
                .setDoubted(doubted)
                .setReceived(received)
                .build();
    }

    long id() {
        return connection.getId();
    }

    boolean isOpen() {
        return link == Router.Link.OPEN;
    }

    boolean isAt(String collector) {
        return connection.getCollector().equals(collector);
    }

    boolean startedBefore(BmpConnection other) {
        return connection.getStartedMicros() != other.getStartedMicros()
                ? connection.getStartedMicros() < other.getStartedMicros()
                : id() < other.getId();
    }

    /** A collector that has skipped heartbeats was held up, and may have much left to read. */
    void beat(long time, LiveConnection live, Timeouts timeouts) {
        busyAt = Math.max(busyAt, time - beatAt > timeouts.heartbeat() * 3 / 4 ? time : live.getBusyMicros());
        beatAt = time;
        if (mute && received == 0) {
            received = live.getReceived();
        } else if (live.getReceived() > received) {
            spoke();
        }
    }

    boolean isMute() {
        return mute;
    }

    /** From now on it must show that the router is still at its other end. */
    void awaitWord() {
        received = mute ? received : 0;
        mute = true;
    }

    void spoke() {
        mute = false;
        doubted = false;
    }

    long beatAt() {
        return beatAt;
    }

    /** For how long it has had nothing like a dump or a backlog to tell, as of its last heartbeat. */
    long calmFor() {
        return beatAt - busyAt;
    }

    /** How far its records have been applied ahead of their turn, which heartbeats never are. */
    long lead() {
        return Math.max(0, heardAt - beatAt - USUAL_LEAD);
    }

    long reviewedAt() {
        return reviewedAt;
    }

    /** No review comes before this time has passed, and then it looks only at what is older. */
    void reviewFrom(long time) {
        reviewedAt = time;
    }

    /**
     * For how long it has surely said nothing, by the writer's clock, so that its collector's may be wrong. The count starts
     * at {@code now}, not at {@code applied}: the last record may be much newer than that.
     *
     * @param applied a time by which every record in Kafka has been applied
     */
    long silence(long applied, long now, boolean steady) {
        if (heardAt != heardAtTick || !steady) {
            heardAtTick = heardAt;
            unchangedSince = now;
        }
        return applied - unchangedSince;
    }
}
