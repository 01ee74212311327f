package io.ribwatch.model;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import io.ribwatch.collector.session.EventSink;
import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.events.Micros;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.events.v1.Heartbeat;
import io.ribwatch.events.v1.LiveConnection;
import io.ribwatch.events.v1.PeerRetired;
import io.ribwatch.events.v1.RedumpCommand;
import io.ribwatch.events.v1.RouterRetired;
import io.ribwatch.events.writer.StoredStation;
import io.ribwatch.rib.RouterState;
import io.ribwatch.rib.TableState;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.Outgoing;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.net.IpAddress;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All between a router's socket and the storage: the collector's sessions, and a topic that a writer lags behind. */
final class Pipeline implements EventSink {
    private static final int PARTITIONS = 2;

    /** By table, the state in the latest change event. */
    final Map<String, TableState> publishedStates = new HashMap<>();

    /** Every state of a table or of the router that a change event has had. */
    final Set<Enum<?>> everPublished = new HashSet<>();

    final List<RedumpCommand> commands = new ArrayList<>();
    RouterState publishedRouterState;

    private final List<Deque<BmpRecord>> topic =
            Stream.<Deque<BmpRecord>>generate(ArrayDeque::new).limit(PARTITIONS).toList();
    private final StoredRib rib;
    private final InstantSource clock;
    private final Random random;
    private long connections;
    private boolean losing;

    Pipeline(StoredRib rib, InstantSource clock, Random random) {
        this.rib = rib;
        this.clock = clock;
        this.random = random;
    }

    RouterSession connect(String router) {
        RouterSession session = accept("collector");
        send(session, BmpWriter.initiation(router, ""));
        return session;
    }

    /** A connection that has said nothing yet. */
    RouterSession accept(String collector) {
        RouterSession.Rules rules = new RouterSession.Rules(collector, true, 10, router -> null);
        return new RouterSession(rules, IpAddress.parse("192.0.2.1"), ++connections, this);
    }

    void send(RouterSession session, byte[] message) {
        session.accept(message, now());
        session.flush(now());
    }

    /** The collector publishes the message, and Kafka loses it. */
    void lose(RouterSession session, byte[] message) {
        losing = true;
        send(session, message);
        losing = false;
    }

    void close(RouterSession session) {
        session.close("the router closed the connection", now());
    }

    void heartbeat(List<RouterSession> open, Instant busy) {
        Heartbeat.Builder heartbeat = Heartbeat.newBuilder();
        open.forEach(session -> heartbeat
                .setCollector(session.connection().getCollector())
                .addConnections(LiveConnection.newBuilder()
                        .setId(session.connection().getId())
                        .setBusyMicros(Micros.of(busy))
                        .setReceived(session.messages().values().stream()
                                .mapToLong(Long::longValue)
                                .sum())
                        .setRouterKey(session.connection().getRouter().getKey())));
        aboutRouter(BmpRecord.newBuilder().setTimeMicros(now()).setHeartbeat(heartbeat));
    }

    void retire(String router) {
        aboutRouter(BmpRecord.newBuilder()
                .setTimeMicros(now())
                .setRetired(RouterRetired.newBuilder().setRouterKey("/" + router)));
    }

    void retirePeer(String router, String address) {
        catchUp();
        aboutRouter(BmpRecord.newBuilder()
                .setTimeMicros(now())
                .setPeerRetired(PeerRetired.newBuilder()
                        .setRouterKey("/" + router)
                        .setPeerId(rib.peerId(address).value())));
    }

    /** One transaction of one partition, or a change of its writer. */
    void work() {
        int partition = random.nextInt(PARTITIONS);
        if (random.nextInt(10) == 0) {
            rib.restart(partition);
        } else {
            commit(partition, new Batch(), random.nextInt(3) == 0 ? 2 + random.nextInt(3) : 0);
        }
    }

    /** Applies every record, and leaves the sweep where it is. */
    void catchUp() {
        for (int partition = 0; partition < PARTITIONS; partition++) {
            while (!topic.get(partition).isEmpty()) {
                commit(partition, new Batch(), 0);
            }
        }
    }

    void sweep() {
        catchUp();
        for (int partition = 0; partition < PARTITIONS; partition++) {
            while (rib.rules(partition).needsSweep()) {
                commit(partition, new Batch(), 4);
            }
        }
    }

    /** What an operator waits for before stopping a collector. */
    boolean isStandbyReady() {
        catchUp();
        return IntStream.range(0, PARTITIONS)
                .mapToObj(partition -> rib.rules(partition).routers().get(0).stations())
                .flatMap(stations -> stations.getStandbysList().stream())
                .noneMatch(StoredStation::getJoining);
    }

    void tick() {
        catchUp();
        for (int partition = 0; partition < PARTITIONS; partition++) {
            Batch batch = new Batch();
            rib.rules(partition).tick(now(), now(), true, batch);
            if (!batch.isEmpty()) {
                commit(partition, batch, 0);
            }
        }
    }

    private void commit(int partition, Batch batch, int sweepRows) {
        List<BmpRecord> records = Stream.generate(topic.get(partition)::poll)
                .limit(1 + random.nextInt(12))
                .takeWhile(Objects::nonNull)
                .toList();
        for (Outgoing.Message message : rib.commit(partition, batch, records, sweepRows)) {
            if (message.topic().equals(Topics.CHANGES)) {
                ChangeRecord record = assertDoesNotThrow(() -> ChangeRecord.parseFrom(message.value()));
                record.getChangesList().stream()
                        .filter(Change::hasTable)
                        .forEach(change -> publishedStates.put(
                                record.getPeer().getAddress() + " "
                                        + change.getTable().getView(),
                                TableState.parse(change.getTable().getState())));
                for (Change change : record.getChangesList()) {
                    if (change.hasRouter()) {
                        publishedRouterState = RouterState.valueOf(
                                change.getRouter().getState().toUpperCase(Locale.ROOT));
                        everPublished.add(publishedRouterState);
                    } else if (change.hasTable()) {
                        everPublished.add(TableState.parse(change.getTable().getState()));
                    }
                }
            } else if (message.topic().equals(Topics.COMMANDS)) {
                commands.add(assertDoesNotThrow(() -> RedumpCommand.parseFrom(message.value())));
            }
        }
    }

    private long now() {
        return Micros.of(clock.instant());
    }

    @Override
    public int partitions() {
        return PARTITIONS;
    }

    @Override
    public void aboutRouter(BmpRecord.Builder record) {
        for (int partition = 0; partition < PARTITIONS; partition++) {
            topic.get(partition).add(record.setPrimary(partition == 0).build());
        }
    }

    @Override
    public void aboutPeer(BmpRecord record) {
        if (!losing) {
            String key = Topics.key(
                    record.getConnection().getRouter().getKey(),
                    record.getPeer().getPeer());
            topic.get(Topics.partition(key, PARTITIONS)).add(record);
        }
    }

    @Override
    public void deadLetter(DeadLetter letter) {
        throw new AssertionError(letter.getCause());
    }

    @Override
    public void peerRefused() {
        throw new AssertionError("a peer was refused");
    }
}
