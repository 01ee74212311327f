package io.ribwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.rib.RouterState;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.update.UpdateWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The random life of a router that reports to two collectors. Each reads at its own pace, and one at a time is frozen, killed
 * or restarted. The {@link Model} hears each change once, over a connection that never fails, and the RIB must equal it.
 */
final class StandbyScenario {
    private static final Duration BEAT = Duration.ofSeconds(5);

    private final class Neighbor {
        final String address;
        final BmpWriter writer;
        final Map<String, Long> routes = new TreeMap<>();
        int port = 50_000;
        boolean up = true;

        Neighbor(int number) {
            address = "198.51.100." + number;
            writer = BmpWriter.peer(address, 64500 + number);
        }

        byte[] announcement(String prefix) {
            return writer.monitor(UpdateWriter.path(writer.header().asn(), routes.get(prefix))
                    .announce("192.0.2.1", prefix)
                    .toBytes());
        }

        void dump(Consumer<byte[]> to) {
            to.accept(writer.upFrom(port, 64500));
            routes.keySet().forEach(prefix -> to.accept(announcement(prefix)));
            to.accept(writer.monitor(UpdateWriter.endOfRib(Family.IPV4_UNICAST)));
        }

        void tellModel() {
            model.peer(address).up();
            routes.forEach((prefix, origin) -> model.peer(address).announce(View.IN_PRE, prefix, origin));
            model.peer(address).endOfRib(View.IN_PRE);
        }
    }

    /** One run of a collector, and what waits in its socket. */
    private final class Collector {
        final String name = "collector-" + ++runs;
        final RouterSession session = pipeline.accept(name);
        final Deque<byte[]> socket = new ArrayDeque<>();
        boolean running = true;
        int calmBeats;

        Collector() {
            socket.add(BmpWriter.initiation(router, ""));
            for (Neighbor neighbor : neighbors) {
                if (neighbor.up) {
                    neighbor.dump(socket::add);
                } else if (random.nextBoolean()) {
                    socket.add(neighbor.writer.down(2, new byte[2]));
                }
            }
        }

        void read(int messages) {
            for (int i = 0; i < messages && running && !socket.isEmpty(); i++) {
                now = now.plusMillis(1);
                pipeline.send(session, socket.remove());
            }
        }
    }

    private Instant now = Instant.parse("2020-01-01T00:00:00Z");
    private final Model model = new Model(() -> now);
    private final String router;
    private final StoredRib rib;
    private final Random random;
    private final Pipeline pipeline;
    private final List<Neighbor> neighbors =
            IntStream.rangeClosed(1, 3).mapToObj(Neighbor::new).toList();
    private final List<Collector> collectors = new ArrayList<>();
    private final List<String> story = new ArrayList<>();
    private int runs;

    StandbyScenario(long seed, String router, StoredRib rib) {
        this.router = router;
        this.rib = rib;
        random = new Random(new SplittableRandom(seed).nextLong());
        pipeline = new Pipeline(rib, () -> now, random);
    }

    void run(int steps) {
        try {
            model.connect();
            for (Neighbor neighbor : neighbors) {
                IntStream.range(0, 3).forEach(n -> neighbor.routes.put(prefix(), origin()));
                neighbor.tellModel();
            }
            collectors.addAll(List.of(new Collector(), new Collector()));
            IntStream.range(0, 20).forEach(n -> pick(collectors).read(1));
            settle();
            IntStream.range(0, steps).forEach(step -> act());
            mend();
            settle();
            assertThat(rib.history()).containsExactlyInAnyOrderEntriesOf(model.history);
            assertThat(rib.discrepancyCount()).isZero();
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(router + " went wrong after\n" + String.join("\n", story), e);
        }
    }

    private void act() {
        int dice = random.nextInt(100);
        if (dice < 35) {
            change(pick(neighbors));
        } else if (dice < 70) {
            Collector reader = pick(collectors);
            int messages = 1 + random.nextInt(4);
            story.add(reader.name + " reads " + Math.min(messages, reader.running ? reader.socket.size() : 0));
            reader.read(messages);
        } else if (dice < 82) {
            pipeline.work();
        } else if (dice < 83) {
            loseKafka();
        } else if (dice < 94) {
            beat();
        } else if (dice < 97) {
            mend();
        } else if (collectors.size() == 2
                && collectors.stream().allMatch(c -> c.running && c.calmBeats >= 3)
                && pipeline.isStandbyReady()) {
            fail(pick(collectors));
        }
    }

    private void change(Neighbor neighbor) {
        Consumer<byte[]> send = message -> collectors.forEach(collector -> collector.socket.add(message));
        String prefix = prefix();
        int dice = random.nextInt(100);
        if (!neighbor.up) {
            neighbor.up = true;
            neighbor.port++;
            neighbor.routes.compute(prefix, (same, old) -> dice < 50 ? null : origin());
            story.add(neighbor.address + " comes up with " + neighbor.routes);
            neighbor.dump(send);
            neighbor.tellModel();
        } else if (dice < 8) {
            story.add(neighbor.address + " goes down");
            neighbor.up = false;
            send.accept(neighbor.writer.down(4, new byte[0]));
            model.peer(neighbor.address).down();
        } else if (dice < 40) {
            story.add(neighbor.address + " withdraws " + prefix);
            neighbor.routes.remove(prefix);
            send.accept(
                    neighbor.writer.monitor(new UpdateWriter().withdraw(prefix).toBytes()));
            model.peer(neighbor.address).withdraw(View.IN_PRE, prefix);
        } else {
            long origin = origin();
            story.add(neighbor.address + " announces " + prefix + " from " + origin);
            neighbor.routes.put(prefix, origin);
            send.accept(neighbor.announcement(prefix));
            model.peer(neighbor.address).announce(View.IN_PRE, prefix, origin);
        }
    }

    private void fail(Collector collector) {
        int how = random.nextInt(3);
        story.add(collector.name
                + List.of(" freezes", " is killed", " shuts down").get(how));
        collector.running = false;
        if (how > 0) {
            collectors.remove(collector);
        }
        if (how == 2) {
            pipeline.close(collector.session);
        }
        collectors.forEach(other -> other.calmBeats = 0);
    }

    /** Each collector's backlog then comes in one piece, with the one heartbeat that has waited in it. */
    private void loseKafka() {
        story.add("Kafka is away");
        Instant start = now;
        IntStream.range(0, 12).forEach(n -> change(pick(neighbors)));
        List<Collector> order = new ArrayList<>(
                collectors.stream().filter(c -> c.running && c.calmBeats > 0).toList());
        Collections.shuffle(order, random);
        for (Collector collector : order) {
            now = start.plus(BEAT);
            collector.read(collector.socket.size() - random.nextInt(12));
            pipeline.heartbeat(List.of(collector.session), Instant.EPOCH);
            now = start.plus(BEAT.multipliedBy(4));
            collector.read(Integer.MAX_VALUE);
        }
        beat();
    }

    private void mend() {
        story.add("both collectors run");
        if (collectors.size() < 2) {
            collectors.add(new Collector());
        }
        collectors.stream().filter(collector -> !collector.running).forEach(collector -> {
            collector.running = true;
            collector.calmBeats = 0;
        });
    }

    private void beat() {
        story.add("heartbeats");
        now = now.plus(BEAT);
        for (Collector collector : collectors) {
            if (collector.running) {
                collector.read(Integer.MAX_VALUE);
                pipeline.heartbeat(List.of(collector.session), Instant.EPOCH);
                collector.calmBeats++;
            }
        }
        pipeline.tick();
        pipeline.sweep();
        model.swept();
        assertThat(rib.routes(null)).as("routes").containsExactlyInAnyOrderEntriesOf(model.routes());
        assertThat(rib.sizes()).as("sizes").isEqualTo(model.sizes());
        assertThat(rib.peerStates()).as("peers").isEqualTo(model.peerStates());
        assertThat(pipeline.everPublished).as("states").doesNotContain(TableState.STALE, RouterState.DOWN);
        assertThat(pipeline.commands).as("forced dumps").isEmpty();
    }

    private void settle() {
        IntStream.range(0, 10).forEach(n -> beat());
    }

    private String prefix() {
        return "10.0." + random.nextInt(5) + ".0/24";
    }

    private long origin() {
        return 65000L + random.nextInt(3);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
