package io.ribwatch.model;

import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.events.v1.RedumpCommand;
import io.ribwatch.rib.RouterState;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** A router with connections to two collectors, on a fake clock, for tests that write out what each connection says. */
abstract class TwoCollectors {
    static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    static final String TABLE = "198.51.100.1 in-pre";
    static final String A = "10.1.0.0/16";
    static final String B = "10.2.0.0/16";
    static final byte[] END = PEER.monitor(UpdateWriter.endOfRib(Family.IPV4_UNICAST));

    Instant now = Instant.parse("2020-01-01T00:00:00Z");
    final MemoryRib rib = new MemoryRib();
    final Pipeline pipeline = new Pipeline(rib, () -> now, new Random(1));

    /** Those that their collectors' heartbeats name. */
    final List<RouterSession> live = new ArrayList<>();

    static byte[] announce(String prefix, long origin) {
        return PEER.monitor(
                UpdateWriter.path(64501, origin).announce("192.0.2.1", prefix).toBytes());
    }

    static byte[] withdraw(String prefix) {
        return PEER.monitor(new UpdateWriter().withdraw(prefix).toBytes());
    }

    RouterSession connect(String collector, byte[]... dump) {
        RouterSession session = pipeline.accept(collector);
        live.add(session);
        send(session, BmpWriter.initiation("edge", ""));
        send(session, dump);
        return session;
    }

    RouterSession dumped(String collector) {
        return connect(collector, PEER.upFrom(50_000, 64500), announce(A, 1), announce(B, 1), END);
    }

    void send(RouterSession session, byte[]... messages) {
        for (byte[] message : messages) {
            now = now.plusMillis(1);
            pipeline.send(session, message);
        }
        pipeline.sweep();
    }

    void close(RouterSession session) {
        live.remove(session);
        pipeline.close(session);
        pipeline.sweep();
    }

    void pass(int seconds) {
        for (int passed = 0; passed < seconds; passed += 5) {
            now = now.plusSeconds(5);
            live.forEach(session -> pipeline.heartbeat(List.of(session), Instant.EPOCH));
            pipeline.tick();
            pipeline.sweep();
        }
    }

    Stream<String> routes() {
        return rib.routes(null).entrySet().stream()
                .map(route -> route.getKey().substring(TABLE.length() + 1) + " "
                        + route.getValue().origin() + (route.getValue().stale() ? " stale" : ""));
    }

    RouterState router() {
        return pipeline.publishedRouterState;
    }

    Stream<Long> closedOnRequest() {
        return pipeline.commands.stream().map(RedumpCommand::getConnectionId).distinct();
    }
}
