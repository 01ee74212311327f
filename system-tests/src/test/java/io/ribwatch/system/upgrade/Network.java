package io.ribwatch.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What the routers tell the release. It leaves a table in each of the conditions in which an upgrade can find one. */
final class Network {
    /** Its routes flap, and it is dumped again after a Peer Down and after a reconnect. */
    static final BmpWriter BUSY = BmpWriter.peer("198.51.100.1", 64501);

    /** It is down at the upgrade, with routes that may yet come back. */
    static final BmpWriter DOWN = BmpWriter.peer("198.51.100.2", 64502);

    /** It is half way through its dump after a Peer Down. */
    static final BmpWriter RETURNING = BmpWriter.peer("198.51.100.3", 64503);

    /** It is half way through its dump after the reconnect. */
    static final BmpWriter UNCONFIRMED = BmpWriter.peer("198.51.100.4", 64504);

    /** Of the router {@code late}. The second half of its first dump waits in Kafka. */
    static final BmpWriter LATE = BmpWriter.peer("198.51.100.5", 64505);

    static final List<BmpWriter> CORE = List.of(BUSY, DOWN, RETURNING, UNCONFIRMED);
    static final long ORIGIN = 64510;

    final Instant start = Instant.now();
    final Instant importedAt = start.minus(Duration.ofDays(3)).truncatedTo(ChronoUnit.SECONDS);
    final List<Instant> moments = new ArrayList<>();
    final List<Instant> momentsAfterReconnect = new ArrayList<>();
    Instant beforeFlaps;
    Instant end;

    private final TestStack stack;
    private final Api api;
    private Router core;
    private Router late;

    Network(TestStack stack) {
        this.stack = stack;
        api = stack.api;
    }

    /** 10.0.FROM.0/24 and onwards, up to but without 10.0.TO.0/24. */
    static String[] prefixes(int from, int to) {
        return IntStream.range(from, to).mapToObj(n -> "10.0." + n + ".0/24").toArray(String[]::new);
    }

    /** Returns the router {@code core}, which stays connected. */
    Router dump() throws IOException {
        try (Router families = stack.router("families")) {
            EveryFamily.dumpAndChange(families);
            settle(families, "families", EveryFamily.PEER);
        }
        awaitDown("families");
        core = stack.router("core");
        for (BmpWriter peer : CORE) {
            core.up(peer).announce(peer, ORIGIN, prefixes(0, 100)).endOfRib(peer);
        }
        beforeFlaps = mark(moments);
        return core;
    }

    void flap() throws IOException {
        for (int round = 0; round < 3; round++) {
            core.withdraw(BUSY, prefixes(5, 10)).announce(BUSY, 64518 + round, prefixes(5, 9));
            mark(moments);
        }
    }

    /** Each new dump changes one route and leaves out another. */
    void dumpAgainAfterPeerDown() throws IOException {
        core.down(BUSY);
        mark(moments);
        core.up(BUSY).announce(BUSY, ORIGIN, prefixes(10, 50)).announce(BUSY, 64520, prefixes(5, 9));
        mark(moments);
        core.announce(BUSY, ORIGIN, prefixes(50, 98))
                .announce(BUSY, 64521, prefixes(98, 99))
                .endOfRib(BUSY);
        awaitTable("198.51.100.1 in-pre ipv4-unicast synced 93");
        mark(moments);
    }

    Router dumpAgainAfterReconnect() throws IOException {
        core.close();
        awaitDown("core");
        moments.add(Instant.now());
        core = stack.router("core");
        for (BmpWriter peer : CORE) {
            core.up(peer).announce(peer, ORIGIN, prefixes(10, 50));
        }
        mark(momentsAfterReconnect);
        core.announce(BUSY, 64520, prefixes(5, 9))
                .announce(BUSY, ORIGIN, prefixes(50, 96))
                .announce(BUSY, 64521, prefixes(96, 97))
                .endOfRib(BUSY);
        awaitTable("198.51.100.1 in-pre ipv4-unicast synced 91");
        core.down(DOWN).down(RETURNING).up(RETURNING).announce(RETURNING, ORIGIN, prefixes(0, 30));
        mark(momentsAfterReconnect);
        return core;
    }

    void retireARouter() throws IOException {
        try (Router gone = stack.router("gone")) {
            settle(gone.up(BUSY).announce(BUSY, 64530, "192.0.2.0/24").endOfRib(BUSY), "gone", BUSY);
        }
        moments.add(Instant.now());
        awaitDown("gone");
        String router = "/api/v1/routers/" + api.router("gone").get("id");
        Wait.until(() -> assertThat(api.send("DELETE", router).statusCode()).isEqualTo(202));
        Wait.until(
                () -> assertThat(api.fields("/history?origin=64530", "change")).containsExactly("withdraw"));
    }

    void startALateDump() throws IOException {
        late = stack.router("late");
        settle(late.up(LATE).announce(LATE, ORIGIN, prefixes(0, 50)), "late", LATE);
    }

    /** For the time when the writer reads no more. Both routers are gone at the end. */
    void sendTheLastRecords(String moreSpecific) throws IOException {
        late.announce(LATE, ORIGIN, prefixes(50, 100))
                .endOfRib(LATE)
                .withdraw(LATE, prefixes(0, 2))
                .announce(LATE, ORIGIN, prefixes(1, 2))
                .announce(LATE, Router.LOCAL_ASN, moreSpecific);
        core.announce(RETURNING, ORIGIN, prefixes(30, 40))
                .announce(UNCONFIRMED, ORIGIN, prefixes(50, 60))
                .withdraw(BUSY, prefixes(10, 11));
        for (Router router : List.of(late, core)) {
            router.socket().shutdownOutput();
            router.awaitClosed();
            router.close();
        }
        end = Instant.now();
    }

    private Instant mark(List<Instant> list) throws IOException {
        for (BmpWriter peer : CORE) {
            settle(core, "core", peer);
        }
        list.add(Instant.now());
        return list.get(list.size() - 1);
    }

    /** A peer's messages stay in order, and an empty Route Mirroring message changes only a counter. */
    private void settle(Router router, String name, BmpWriter peer) throws IOException {
        long before = mirrored(name);
        router.send(peer.message(BmpMessage.ROUTE_MIRRORING, new byte[0]));
        Wait.until(() -> assertThat(mirrored(name)).isGreaterThan(before));
    }

    private long mirrored(String router) {
        return api.list("/peers?router=" + router).stream()
                .mapToLong(peer -> peer.at("/counters/mirrored").asLong())
                .sum();
    }

    private void awaitTable(String table) {
        Wait.until(() -> assertThat(api.tables("core")).contains(table));
    }

    private void awaitDown(String router) {
        Wait.until(() -> assertThat(api.tables(router)).isNotEmpty().allMatch(table -> table.contains(" stale ")));
    }
}
