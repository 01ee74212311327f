package io.ribwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.update.UpdateWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The random life of one router, told both to the real code, as BMP bytes, and to the {@link Model}. The two are compared
 * as it goes, and each of those moments again at the end, as the past. Time is a variable here, so days cost nothing.
 */
final class Scenario {
    private static final List<View> VIEWS = List.of(View.IN_PRE, View.IN_POST);
    private static final List<BmpWriter> PEERS = IntStream.rangeClosed(1, 3)
            .mapToObj(n -> BmpWriter.peer("198.51.100." + n, 64500 + n))
            .toList();
    private static final List<String> PREFIXES =
            IntStream.range(0, 8).mapToObj(n -> "10.0." + n + ".0/24").toList();
    private static final List<Duration> WAITS = List.of(
            Duration.ofSeconds(5),
            Duration.ofSeconds(35),
            Duration.ofSeconds(61),
            Duration.ofMinutes(31),
            Duration.ofHours(13),
            Duration.ofHours(25));

    record Moment(Map<String, Model.Route> routes, Map<String, Set<TableState>> states) {}

    private Instant now = Instant.parse("2020-01-01T00:00:00Z");

    final Model model = new Model(() -> now);
    final NavigableMap<Instant, Moment> past = new TreeMap<>();

    private final String router;
    private final StoredRib rib;
    private final Random random;
    private final Pipeline pipeline;
    private final boolean sendsEndOfRib;
    private final List<String> story = new ArrayList<>();

    /** Null while the router's newest connection is closed. */
    private RouterSession current;

    /** Those that a newer connection has replaced, and that are still open. */
    private final List<RouterSession> replaced = new ArrayList<>();

    /** By peer, the port in the Peer Up of its open session. */
    private final Map<String, Integer> ports = new HashMap<>();

    private Instant busy = Instant.EPOCH;
    private boolean silent;

    Scenario(long seed, String router, StoredRib rib) {
        this.router = router;
        this.rib = rib;
        random = new Random(new SplittableRandom(seed).nextLong());
        pipeline = new Pipeline(rib, () -> now, random);
        sendsEndOfRib = random.nextInt(3) > 0;
    }

    /** @param alsoCheck runs whenever the present has been compared */
    void run(int steps, Runnable alsoCheck) {
        try {
            for (int step = 0; step < steps; step++) {
                act();
                if (random.nextInt(3) == 0) {
                    pipeline.work();
                }
                if (random.nextInt(10) == 0) {
                    checkPresent(alsoCheck);
                }
            }
            sweep();
            checkPresent(alsoCheck);
            assertThat(rib.history()).isEqualTo(model.history);
            past.forEach(this::check);
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(router + " went wrong after\n" + String.join("\n", story), e);
        }
    }

    private void act() {
        int dice = random.nextInt(100);
        if (dice < 8) {
            waitFor(pick(WAITS));
        } else if (dice < 10) {
            sweep();
        } else if (dice < 13 && !replaced.isEmpty()) {
            useReplacedConnection();
        } else if (dice == 99 && !model.peerStates().isEmpty()) {
            String address = pick(model.peerStates().keySet().stream().sorted().toList());
            happen(
                    "an operator retires " + address,
                    () -> pipeline.retirePeer(router, address),
                    model.peer(address)::retireOnRequest);
        } else if (current == null && dice < 20) {
            happen("the router is retired", () -> pipeline.retire(router), model::retire);
        } else if (current == null || dice < 15) {
            connect();
        } else if (silent) {
            happen("the collector is heard again", this::heartbeat, () -> {
                model.resume();
                model.watch();
                model.heartbeat(busy);
            });
            silent = false;
        } else if (dice < 17) {
            happen("the connection closes", () -> pipeline.close(current), model::disconnect);
            current = null;
        } else if (dice < 19) {
            fallSilent();
        } else {
            report(pick(PEERS), pick(VIEWS));
        }
    }

    private void report(BmpWriter about, View view) {
        BmpWriter writer = about.in(view);
        String address = about.header().key().address().toString();
        String table = address + " " + view;
        Model.Peer peer = model.peer(address);
        String[] prefixes = Stream.generate(() -> pick(PREFIXES))
                .limit(1 + random.nextInt(4))
                .toArray(String[]::new);
        long origin = 65000L + random.nextInt(4) / 3;
        byte[] announcement = writer.monitor(UpdateWriter.path(about.header().asn(), origin)
                .announce("192.0.2.1", prefixes)
                .toBytes());
        int dice = random.nextInt(100);
        if (dice < 20) {
            send(
                    table + " withdraws " + List.of(prefixes),
                    writer.monitor(new UpdateWriter().withdraw(prefixes).toBytes()),
                    () -> Stream.of(prefixes).forEach(prefix -> peer.withdraw(view, prefix)));
        } else if (dice < 21) {
            ports.remove(address);
            send(address + " is removed", writer.down(5, new byte[0]), peer::retire);
        } else if (dice < 25) {
            ports.remove(address);
            send(address + " goes down", writer.down(4, new byte[0]), peer::down);
        } else if (dice < 32) {
            int port = 50_000 + random.nextInt(3) / 2;
            Integer last = ports.put(address, port);
            send(
                    address + " comes up from port " + port,
                    writer.upFrom(port, 64500),
                    last == null || last == port ? peer::up : peer::newSession);
        } else if (dice < 33) {
            pipeline.lose(current, announcement);
            send(
                    "a record of " + address + " is lost",
                    writer.message(BmpMessage.ROUTE_MIRRORING, new byte[0]),
                    peer::loseRecords);
        } else if (dice < 45 && sendsEndOfRib) {
            send(
                    table + " ends its dump",
                    writer.monitor(UpdateWriter.endOfRib(Family.IPV4_UNICAST)),
                    () -> peer.endOfRib(view));
        } else {
            send(
                    table + " announces " + List.of(prefixes) + " from " + origin,
                    announcement,
                    () -> Stream.of(prefixes).forEach(prefix -> peer.announce(view, prefix, origin)));
        }
    }

    private void connect() {
        Optional.ofNullable(current).ifPresent(replaced::add);
        silent = false;
        ports.clear();
        happen("the router connects", () -> current = pipeline.connect(router), model::connect);
    }

    private void useReplacedConnection() {
        RouterSession old = pick(replaced);
        if (random.nextBoolean()) {
            happen(
                    "an older connection reports a Peer Down",
                    () -> pipeline.send(old, pick(PEERS).down(4, new byte[0])),
                    () -> {});
        } else {
            replaced.remove(old);
            happen("an older connection closes", () -> pipeline.close(old), () -> {});
        }
    }

    /** The silence counts from the last heartbeat, although it is noticed only later. */
    private void fallSilent() {
        waitFor(Duration.ZERO);
        model.disconnect();
        model.watch();
        silent = true;
        now = now.plus(Model.HEARTBEAT);
        happen("the collector has fallen silent", pipeline::tick, model::tick);
    }

    private void waitFor(Duration time) {
        now = now.plus(time);
        busy = random.nextInt(4) == 0 ? now : busy;
        if (!silent) {
            happen(
                    "a heartbeat after " + time + ", last busy at " + busy,
                    this::heartbeat,
                    () -> model.heartbeat(busy));
        }
        happen("the writer's timers run", pipeline::tick, model::tick);
    }

    private void heartbeat() {
        pipeline.heartbeat(
                Stream.concat(replaced.stream(), Stream.ofNullable(current)).toList(), busy);
    }

    private void sweep() {
        happen("the sweep finishes", pipeline::sweep, model::swept);
    }

    private void send(String what, byte[] message, Runnable toModel) {
        happen(what, () -> pipeline.send(current, message), toModel);
    }

    /** Each thing has a millisecond of its own. The writer spreads what it causes over the first microseconds. */
    private void happen(String what, Runnable toCode, Runnable toModel) {
        now = now.plusMillis(1);
        story.add(now + " " + what);
        toCode.run();
        toModel.run();
        model.watch();
    }

    private void checkPresent(Runnable alsoCheck) {
        pipeline.catchUp();
        Moment moment = new Moment(model.routes(), model.tableStates());
        check(null, moment);
        assertThat(rib.sizes()).as("sizes").isEqualTo(model.sizes());
        assertThat(rib.peerStates()).as("peers").isEqualTo(model.peerStates());
        assertThat(pipeline.publishedStates).as("published states").isEqualTo(rib.tableStates(null));
        alsoCheck.run();
        past.put(now.plusNanos(999_000), moment);
    }

    private void check(Instant at, Moment expected) {
        assertThat(rib.routes(at)).as("routes at %s", at).isEqualTo(expected.routes);
        Map<String, TableState> states = rib.tableStates(at);
        assertThat(states.keySet()).as("tables at %s", at).isEqualTo(expected.states.keySet());
        states.forEach(
                (table, state) -> assertThat(state).as("%s at %s", table, at).isIn(expected.states.get(table)));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
