package io.ribwatch.simulator.bench;

import io.ribwatch.command.Failure;
import io.ribwatch.command.net.BmpLink;
import io.ribwatch.wire.bytes.ByteWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The measures, in an order in which each leaves the stack as the next needs it. */
final class Benchmark {
    enum Part {
        REDUMP,
        CHANGES,
        LATENCY,
        GROWTH,
        QUERIES,
        HIJACK,
        LEAK,
        COST,
        ROUTERS,
        COLLECTOR
    }

    private static final int CHANGES_PER_SECOND = 2000;
    private static final int MANY_ROUTERS = 200;

    private final BenchStack stack;
    private final Stored stored;
    private final Internet internet;
    private final int routes;
    private final int peers;
    private final List<BmpLink> links = new ArrayList<>();
    private int nextPeer;
    private int lastVersion = 1;
    private double bare;

    Benchmark(BenchStack stack, Internet internet, int routes, int peers) {
        this.stack = stack;
        this.internet = internet;
        this.routes = routes;
        this.peers = peers;
        stored = new Stored(stack);
    }

    void runMrt(MrtTable table) throws IOException, SQLException {
        bare = Baselines.bareUpsert(stack, internet);
        List<Dump> dumps = IntStream.range(0, peers)
                .mapToObj(peer -> Dump.of(Internet.router(peer), table))
                .toList();
        Load load = load(dumps);
        stored.require("routes", "SELECT count(*) FROM rib_route", table.size() * peers);
        Report.row("Bare upsert", "%,.0f routes/s", bare);
        Report.rate("First byte to last route, " + peers + " peers of " + table.size(), load.rate(), bare);
        stored.reportBytesPerRoute();
    }

    void run(Set<Part> parts, int totalPeers, Path alertFile) throws IOException, SQLException, InterruptedException {
        Map<String, ProcessHandle> processes = stack.processes();
        bare = Baselines.bareUpsert(stack, internet);
        Report.row("Bare upsert", "%,.0f routes/s", bare);
        List<Dump> dumps = dumps(internet, peers);
        Load first = timed("First byte to last route, " + peers + " peers of " + routes, () -> load(dumps), peer -> 0);
        stored.reportBytesPerRoute();
        if (parts.contains(Part.REDUMP)) {
            closeLinks();
            timed("Re-dump of identical tables", () -> load(dumps), peer -> 0);
            stored.require("history rows", "SELECT count(*) FROM rib_change", 0);
        }
        Instant beforeChanges = Instant.now();
        if (parts.contains(Part.CHANGES)) {
            change();
        }
        try (Probe probe = new Probe(stack)) {
            if (parts.contains(Part.LATENCY)) {
                latency(probe);
            }
            if (parts.contains(Part.GROWTH) && totalPeers > peers) {
                grow(probe, totalPeers, first);
            }
            if (parts.contains(Part.QUERIES)) {
                new Queries(stack, internet, Math.max(10, routes / 2000)).run(beforeChanges);
            }
            if (parts.contains(Part.HIJACK)) {
                Report.times("Hijack to webhook", probe.hijacks(internet, alertFile, Math.max(3, routes / 20_000)));
            }
        }
        if (parts.contains(Part.LEAK)) {
            Leaks.measure(stack, internet, alertFile, Math.max(3, routes / 20_000));
        }
        if (parts.contains(Part.COST)) {
            new RuleCost(stack, internet, this::load).measure();
        }
        Roles.requireQuiet(stack);
        peerDown();
        if (parts.contains(Part.ROUTERS)) {
            Load many = load(dumps(new Internet(1, Math.max(10, routes / MANY_ROUTERS)), MANY_ROUTERS));
            Report.row(
                    MANY_ROUTERS + " routers dumping at once",
                    "none dropped; all showed within %.1f s, and were done in %.1f s",
                    many.longestWait(),
                    many.seconds());
        }
        if (parts.contains(Part.COLLECTOR)) {
            collectorAlone();
        }
        if (!stack.processes().equals(processes)) {
            throw new Failure("a process died during the benchmark; see the logs in " + stack.folder.logs());
        }
        Report.row("Heaps as under 'up'", "enough: no process died");
        closeLinks();
    }

    /** Nothing is reported before the first peers' stored tables have been checked. */
    private Load timed(String measure, Supplier<Load> work, ToIntFunction<Internet.Group> version)
            throws IOException, SQLException {
        Map<String, Double> before = stack.cpu();
        Load load = work.get();
        Map<String, Double> cpu = stack.cpuSince(before);
        stored.require("routes", "SELECT count(*) FROM rib_route", (long) routes * peers);
        stored.check(internet, 0, version);
        stored.check(internet, peers - 1, version);
        Report.rate(measure, load.rate(), bare);
        Report.cpu(cpu);
        return load;
    }

    /** An eighth of each table gets a new path. */
    private void change() throws IOException, SQLException {
        ToIntFunction<Internet.Group> version = group -> group.number() % 8 == 0 ? 1 : 0;
        List<Dump> changes = new ArrayList<>();
        for (int peer = 0; peer < peers; peer++) {
            ByteWriter out = new ByteWriter();
            long changed = 0;
            for (Internet.Group group : internet.shuffled(peer)) {
                if (version.applyAsInt(group) == 1) {
                    out.bytes(internet.update(peer, Internet.peer(peer), group, 1));
                    changed += group.prefixes().size();
                }
            }
            changes.add(new Dump(Internet.router(peer), out.toBytes(), changed));
        }
        timed("Changes to existing routes, with history", () -> new Load(stack, changes).run(links, changes), version);
        stored.require(
                "history rows",
                "SELECT count(*) FROM rib_change",
                changes.stream().mapToLong(Dump::routes).sum());
        stored.reportBytesPerHistoryRow();
    }

    private void latency(Probe probe) {
        CompletableFuture<Void> churn = churn(Math.max(CHANGES_PER_SECOND, routes / 20));
        Report.times(
                "BMP message to API, at 2,000 changes/s",
                probe.visibility(Duration.ofMillis(50), () -> !churn.isDone()));
        churn.join();
    }

    /** Steady changes on the first peers, but for the very first if there are others. */
    private CompletableFuture<Void> churn(int changes) {
        int version = ++lastVersion;
        return CompletableFuture.runAsync(
                () -> {
                    long start = System.nanoTime();
                    long sent = 0;
                    for (int n = 0; sent < changes; n++) {
                        Internet.Group group =
                                internet.groups().get(n % internet.groups().size());
                        int peer = peers - 1 - n % Math.max(1, peers - 1);
                        byte[] update = internet.update(peer, Internet.peer(peer), group, version);
                        links.get(peer).send(update, 0, update.length);
                        sent += group.prefixes().size();
                        LockSupport.parkNanos(start + sent * 1_000_000_000 / CHANGES_PER_SECOND - System.nanoTime());
                    }
                },
                Load::inThread);
    }

    /** The probe runs during the first half only, so that it does not weigh on the rate at the end. */
    private void grow(Probe probe, int totalPeers, Load first) throws IOException, SQLException {
        List<Dump> dumps = dumps(internet, totalPeers - peers);
        Load load = new Load(stack, dumps);
        CompletableFuture<Load> running =
                CompletableFuture.supplyAsync(() -> load.run(open(dumps.size()), dumps), Load::inThread);
        List<Double> quiet = probe.visibility(Duration.ofMillis(500), () -> load.share() < 0.5 && !running.isDone());
        running.join();
        stored.check(internet, totalPeers - 1, group -> 0);
        Report.times("The same for a quiet peer while " + dumps.size() + " others dump", quiet);
        long added = (long) routes * dumps.size();
        double early = first.rate(routes, 3L * routes);
        double late = load.rate(Math.max(0, added - 2L * routes), added);
        Report.row(
                "Rate at " + (long) routes * totalPeers + " routes against that at " + 2L * routes,
                "%.0f%%: %,.0f against %,.0f routes/s",
                100 * late / early,
                late,
                early);
    }

    private void peerDown() {
        byte[] down = Internet.peer(0).down(4, new byte[0]);
        CompletableFuture<Void> churn = churn(peers > 1 ? 2 * CHANGES_PER_SECOND : 0);
        LockSupport.parkNanos(Duration.ofMillis(500).toNanos());
        Report.row("Peer Down of " + routes + " routes, at 2,000 changes/s", "%.0f ms", Report.millis(() -> {
            links.get(0).send(down, 0, down.length);
            stack.await(
                    "the Peer Down",
                    Duration.ofMillis(5),
                    () -> !stack.get("/peers?state=down&router=" + Internet.router(0))
                            .get("items")
                            .isEmpty());
        }));
        churn.join();
    }

    /** The writer is frozen meanwhile. A connection is closed when all but its last few megabytes are in Kafka. */
    private void collectorAlone() throws IOException, InterruptedException {
        List<Dump> dumps = dumps(internet, peers);
        stack.signal("rib-writer", "STOP");
        try {
            List<BmpLink> own = Stream.generate(stack::connect).limit(peers).toList();
            double rate = 1000.0
                    * routes
                    * peers
                    / Report.millis(() -> {
                        Load.send(own, dumps).join();
                        own.forEach(BmpLink::finish);
                    });
            OptionalDouble other = Baselines.pmbmpd(stack, dumps.get(0));
            Report.row(
                    "Collector alone, into Kafka",
                    "%,.0f routes/s%s",
                    rate,
                    other.isEmpty()
                            ? "; pmbmpd is not installed"
                            : String.format(
                                    Locale.ROOT,
                                    ", %.1f times pmbmpd's %,.0f",
                                    rate / other.getAsDouble(),
                                    other.getAsDouble()));
        } finally {
            stack.signal("rib-writer", "CONT");
        }
    }

    /** Of routers that have not connected yet. */
    private List<Dump> dumps(Internet source, int count) {
        nextPeer += count;
        return IntStream.range(nextPeer - count, nextPeer)
                .parallel()
                .mapToObj(source::dump)
                .toList();
    }

    private Load load(List<Dump> dumps) {
        return new Load(stack, dumps).run(open(dumps.size()), dumps);
    }

    private List<BmpLink> open(int count) {
        List<BmpLink> opened = Stream.generate(stack::connect).limit(count).toList();
        links.addAll(opened);
        return opened;
    }

    private void closeLinks() throws IOException {
        for (BmpLink link : links) {
            link.close();
        }
        links.clear();
    }
}
