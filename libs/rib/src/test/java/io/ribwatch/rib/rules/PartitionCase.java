package io.ribwatch.rib.rules;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.EndOfRib;
import io.ribwatch.events.v1.Heartbeat;
import io.ribwatch.events.v1.LiveConnection;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.events.v1.RoutesAnnounced;
import io.ribwatch.events.v1.SessionDown;
import io.ribwatch.events.v1.SessionUp;
import java.util.List;
import java.util.stream.Stream;

/** One partition in memory, and a router whose batches a test sends to it. */
abstract class PartitionCase {
    static final long SECOND = 1_000_000;
    static final Timeouts TIMEOUTS =
            new Timeouts(60 * SECOND, 3600 * SECOND, 30 * SECOND, 86_400 * SECOND, 30 * 86_400 * SECOND);
    static final PeerEvent.Builder UP = PeerEvent.newBuilder().setUp(SessionUp.getDefaultInstance());
    static final PeerEvent.Builder DOWN = PeerEvent.newBuilder().setDown(SessionDown.getDefaultInstance());
    static final PeerEvent.Builder END = PeerEvent.newBuilder()
            .setEndOfRib(EndOfRib.newBuilder().setView("in-pre").setFamily("ipv4-unicast"));

    final MemoryStore store = new MemoryStore();
    PartitionRib rib = new PartitionRib(List.of(), List.of(), TIMEOUTS);
    Peer peer;
    long now = 1000 * SECOND;
    long connection = 1;
    long sequence;
    boolean imported;
    boolean outside;

    static PeerEvent.Builder announce(String detail, String... prefixes) {
        RoutesAnnounced.Builder routes =
                RoutesAnnounced.newBuilder().setView("in-pre").setFamily("ipv4-unicast");
        Stream.of(prefixes)
                .forEach(prefix -> routes.addRoutes(
                        RouteName.newBuilder().setPrefix(prefix).setDetailJson(detail)));
        return PeerEvent.newBuilder().setAnnounced(routes);
    }

    Batch apply(BmpRecord.Builder record) {
        Batch batch = new Batch();
        rib.apply(List.of(record.setTimeMicros(now).build()), store, batch);
        batch.peers.forEach(changed -> peer = changed);
        return batch;
    }

    Batch send(PeerEvent.Builder... events) {
        return send(PeerBatch.newBuilder().setSequence(++sequence), events);
    }

    Batch send(PeerBatch.Builder start, PeerEvent.Builder... events) {
        PeerBatch.Builder batch =
                start.clone().addAttributeSets(AttributeSet.newBuilder().setId(ByteString.copyFrom(new byte[16])));
        Stream.of(events).forEach(event -> batch.addEvents(event.clone().setTimeMicros(now)));
        return apply(BmpRecord.newBuilder()
                .setPeer(batch)
                .setConnection(BmpConnection.newBuilder()
                        .setId(connection)
                        .setStartedMicros(connection)
                        .setRouter(RouterIdentity.newBuilder()
                                .setKey("edge")
                                .setImported(imported)
                                .setOutside(outside))));
    }

    Batch heartbeat(long afterSeconds, boolean busy) {
        now += afterSeconds * SECOND;
        return apply(BmpRecord.newBuilder()
                .setHeartbeat(Heartbeat.newBuilder()
                        .addConnections(
                                LiveConnection.newBuilder().setId(connection).setBusyMicros(busy ? now : 0))));
    }

    Batch tick(long time, boolean steady) {
        Batch batch = new Batch();
        rib.tick(time, time, steady, batch);
        return batch;
    }

    Table table() {
        return peer.tables.get(0);
    }

    static List<String> topics(Batch batch) {
        return batch.outgoing.finish().stream().map(Outgoing.Message::topic).toList();
    }
}
