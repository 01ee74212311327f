package io.ribwatch.alerting.outside;

import static java.util.Objects.requireNonNull;

import io.ribwatch.events.BatchDraft;
import io.ribwatch.events.Micros;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.ConnectionClosed;
import io.ribwatch.events.v1.ConnectionOpened;
import io.ribwatch.events.v1.Heartbeat;
import io.ribwatch.events.v1.LiveConnection;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.events.v1.RouterRetired;
import io.ribwatch.events.v1.RoutesWithdrawn;
import io.ribwatch.events.v1.SessionDown;
import io.ribwatch.service.Cluster;
import io.ribwatch.settings.Causes;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bmp.PeerKey;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.Update;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Tells the writer of one connection to RIS Live, as a collector tells it of a router's. Times are microseconds. */
final class OutsideRouter {
    static final long MAX_UNACKNOWLEDGED_BYTES = 16 << 20;

    private static final long HEARTBEAT = Micros.of(Duration.ofSeconds(5));
    private static final IpAddress NO_ADDRESS = IpAddress.parse("0.0.0.0");
    private static final RouterIdentity IDENTITY = RouterIdentity.newBuilder()
            .setKey("outside:ris-live")
            .setName("ris-live")
            .setAddress(NO_ADDRESS.toString())
            .setOutside(true)
            .build();

    private final RecordSink sink;
    private final Cluster.BmpTopic topic;
    private final BmpConnection connection;
    private final Map<RisPeer, BatchDraft> drafts = new HashMap<>();
    private final Set<RisPeer> unsent = new LinkedHashSet<>();
    private final AtomicLong unacknowledgedBytes = new AtomicLong();
    private CompletableFuture<Void> lastNotice;
    private long noticeAt;
    private volatile boolean accepted;
    private volatile @Nullable String refusal;

    /** @param source the service's URL, without secrets */
    OutsideRouter(RecordSink sink, Cluster.BmpTopic topic, String source, long startedAt) {
        this.sink = sink;
        this.topic = topic;
        connection = BmpConnection.newBuilder()
                .setId(ThreadLocalRandom.current().nextLong())
                .setStartedMicros(startedAt)
                .setCollector("alerting")
                .setRouter(IDENTITY)
                .build();
        noticeAt = startedAt;
        lastNotice = broadcast(record(startedAt)
                .setOpened(ConnectionOpened.newBuilder()
                        .setDescription("The view from outside: RIPE RIS Live")
                        .addInformation(source)));
    }

    /** The writer does it only if the router is not connected. */
    static CompletableFuture<Void> retire(RecordSink sink, Cluster.BmpTopic topic, long now) {
        BmpRecord.Builder record = BmpRecord.newBuilder()
                .setTimeMicros(now)
                .setRetired(RouterRetired.newBuilder().setRouterKey(IDENTITY.getKey()));
        return sink.broadcast(record, IDENTITY.getKey(), topic.partitions());
    }

    long startedAt() {
        return connection.getStartedMicros();
    }

    /** Whether Kafka takes this connection's records. */
    boolean reachesKafka() {
        return accepted && refusal == null;
    }

    /** Why this connection's records cannot reach the writer, if so. */
    Optional<String> failure() {
        if (!sink.topic().orElse(topic).id().equals(topic.id())) {
            return Optional.of(Topics.BMP + " was created anew");
        }
        return unacknowledgedBytes.get() > MAX_UNACKNOWLEDGED_BYTES
                ? Optional.of("Kafka does not take its routes as fast as they come")
                : Optional.ofNullable(refusal).map(cause -> "Kafka refuses its routes: " + cause);
    }

    void update(RisMessage.Routes message, Update update, long now) {
        write(message.peer(), now, draft -> {
            draft.describe(message.asn(), NO_ADDRESS);
            draft.addRoutes(
                    update,
                    View.IN_PRE,
                    null,
                    position -> List.of(),
                    () -> event(now).setRouterTimeMicros(message.time()));
        });
    }

    void down(RisMessage.PeerDown message, long now) {
        SessionDown.Builder down = SessionDown.newBuilder()
                .setReason("its session with " + message.peer().collector() + " went down");
        write(
                message.peer(),
                now,
                draft -> draft.append(
                        event(now).setRouterTimeMicros(message.time()).setDown(down)));
    }

    /** A message of the peer could not be read, so any of its routes may be out of date. */
    void missed(RisPeer peer, long now) {
        flush(now);
        write(peer, now, draft -> {
            draft.markLoss();
            draft.count("malformed", 1);
        });
    }

    void giveUp(Inventory.Route route, String cause, boolean onlyUnconfirmed, long now) {
        RoutesWithdrawn.Builder withdrawn = RoutesWithdrawn.newBuilder()
                .setView(View.IN_PRE.toString())
                .setFamily(RisUpdate.family(route.prefix()).toString())
                .addRoutes(RouteName.newBuilder().setPrefix(route.prefix().toString()))
                .setCause(cause)
                .setOnlyUnconfirmed(onlyUnconfirmed);
        write(route.peer(), now, draft -> draft.append(event(now).setWithdrawn(withdrawn)));
    }

    /** Sends what has been collected, and a heartbeat if one is due. Those do not pile up while Kafka is away. */
    void flush(long now) {
        List.copyOf(unsent).forEach(peer -> send(peer, now));
        if (Math.abs(now - noticeAt) >= HEARTBEAT) {
            noticeAt = now;
            if (lastNotice.isDone()) {
                Heartbeat.Builder beat = Heartbeat.newBuilder()
                        .setCollector(connection.getCollector())
                        .addConnections(LiveConnection.newBuilder().setId(connection.getId()));
                lastNotice = broadcast(BmpRecord.newBuilder().setTimeMicros(now).setHeartbeat(beat));
            } else {
                accepted = false;
            }
        }
    }

    /** Completes when Kafka has all of the connection's records. */
    CompletableFuture<Void> close(String reason, long now) {
        flush(now);
        return broadcast(record(now).setClosed(ConnectionClosed.newBuilder().setReason(reason)));
    }

    private void write(RisPeer peer, long now, Consumer<BatchDraft> events) {
        BatchDraft draft = drafts.computeIfAbsent(
                peer, absent -> new BatchDraft(new PeerKey(0, new RouteDistinguisher(0), peer.address()), ""));
        events.accept(draft);
        unsent.add(peer);
        if (draft.isFull()) {
            send(peer, now);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The outcome is noted.
    private void send(RisPeer peer, long now) {
        unsent.remove(peer);
        PeerBatch.Builder batch = requireNonNull(drafts.get(peer)).take().toBuilder();
        batch.getPeerBuilder().setDistinguisher(peer.collector());
        BmpRecord record = record(now).setPeer(batch).build();
        String key = Topics.key(IDENTITY.getKey(), batch.getPeer());
        int bytes = record.getSerializedSize();
        unacknowledgedBytes.addAndGet(bytes);
        sink.send(Topics.partition(key, topic.partitions()), key, record).whenComplete((done, failure) -> {
            unacknowledgedBytes.addAndGet(-bytes);
            note(failure);
        });
    }

    private CompletableFuture<Void> broadcast(BmpRecord.Builder record) {
        return sink.broadcast(record, IDENTITY.getKey(), topic.partitions())
                .whenComplete((done, failure) -> note(failure));
    }

    private void note(@Nullable Throwable failure) {
        if (failure == null) {
            accepted = true;
        } else {
            refusal = Causes.of(failure);
        }
    }

    private BmpRecord.Builder record(long now) {
        return BmpRecord.newBuilder().setTimeMicros(now).setConnection(connection);
    }

    private static PeerEvent.Builder event(long now) {
        return PeerEvent.newBuilder().setTimeMicros(now);
    }
}
