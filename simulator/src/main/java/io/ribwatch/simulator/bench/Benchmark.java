package io.ribwatch.simulator.bench;

import io.ribwatch.command.Failure;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * The measures, in an order in which each leaves the stack as the next needs it. Those that count all routes come before
 * any that brings routers of its own. The questions come before the many routers, whose table gives prefixes other origins.
 */
final class Benchmark {
    private static final int MANY_ROUTERS = 200;

    private final BenchStack stack;
    private final Internet internet;
    private final Plan plan;
    private final Dumps dumps;
    private final Routers routers;
    private final Changes changes;
    private final FullTables tables;
    private int nextPeer;

    Benchmark(BenchStack stack, Internet internet, Plan plan, Dumps dumps, Routers routers) {
        this.stack = stack;
        this.internet = internet;
        this.plan = plan;
        this.dumps = dumps;
        this.routers = routers;
        changes = new Changes(internet, plan, dumps);
        tables = new FullTables(stack, internet, plan, routers, changes);
        nextPeer = plan.peers();
    }

    void run(List<Dump> firstDumps, OtherRelease other, Path alertFile)
            throws IOException, SQLException, InterruptedException {
        Map<String, ProcessHandle> processes = stack.processes();
        int samples = Math.max(3, plan.routes() / 20_000);
        Load first = tables.dump(firstDumps, other.firstDumps());
        try (Probe probe = new Probe(stack)) {
            if (plan.has(Part.REDUMP)) {
                tables.redump(firstDumps, other.redump(), probe);
            }
            Instant beforeChanges = Instant.now();
            if (plan.has(Part.CHANGES)) {
                tables.change();
            }
            if (plan.has(Part.LATENCY)) {
                latency(probe);
            }
            if (plan.addedPeers() > 0) {
                tables.grow(newRouters(internet, plan.addedPeers()), first, probe);
            }
            if (plan.has(Part.QUERIES)) {
                new Queries(stack, internet, Math.max(10, plan.routes() / 2000)).run(beforeChanges);
            }
            if (plan.has(Part.EXPORT)) {
                new Exports(stack, Internet.router(0), plan.routes()).measure();
            }
            if (plan.has(Part.IDLE)) {
                Idle.of(stack, plan).measure();
            }
            if (plan.has(Part.HIJACK)) {
                Report.times("Hijack to webhook", probe.hijacks(internet, alertFile, samples));
            }
        }
        if (plan.has(Part.LEAK)) {
            Leaks.measure(stack, internet, dumps, alertFile, samples);
        }
        if (plan.has(Part.COST)) {
            new RuleCost(stack, internet, dumps, routers).measure();
        }
        Roles.requireQuiet(stack);
        if (plan.has(Part.QUESTIONS)) {
            new Questions(stack, internet, plan, routers).measure(dumps, changes);
        }
        peerDown();
        if (plan.has(Part.ROUTERS)) {
            manyRouters();
        }
        if (plan.has(Part.COLLECTOR)) {
            CollectorAlone.measure(stack, newRouters(internet, plan.busyPeers()));
        }
        if (!stack.processes().equals(processes)) {
            throw new Failure("a process died during the benchmark; see the logs in " + stack.folder.logs());
        }
        Report.row("Heaps as under 'up'", "enough: no process died");
    }

    private void latency(Probe probe) {
        CompletableFuture<Void> churn =
                changes.steady(routers, Math.max(Changes.STEADY_PER_SECOND, plan.routes() / 20));
        Report.times(
                "BMP message to API, at 2,000 changes/s",
                probe.visibility(Duration.ofMillis(50), () -> !churn.isDone()));
        Background.result(churn);
    }

    private void peerDown() {
        byte[] down = Internet.peer(0).down(4, new byte[0]);
        CompletableFuture<Void> churn = changes.steady(routers, plan.peers() > 1 ? 2 * Changes.STEADY_PER_SECOND : 0);
        LockSupport.parkNanos(Duration.ofMillis(500).toNanos());
        Report.row("Peer Down of " + plan.routes() + " routes, at 2,000 changes/s", "%.0f ms", Report.millis(() -> {
            routers.link(Internet.router(0)).send(down, 0, down.length);
            stack.await(
                    "the Peer Down",
                    Duration.ofMillis(5),
                    () -> !stack.get("/peers?state=down&router=" + Internet.router(0))
                            .get("items")
                            .isEmpty());
        }));
        Background.result(churn);
    }

    private void manyRouters() {
        Load many = routers.load(newRouters(new Internet(1, Math.max(10, plan.routes() / MANY_ROUTERS)), MANY_ROUTERS));
        Report.row(
                MANY_ROUTERS + " routers dumping at once",
                "none dropped; all showed within %.1f s, and were done in %.1f s",
                many.longestWait(),
                many.seconds());
    }

    private List<Dump> newRouters(Internet source, int count) {
        nextPeer += count;
        return dumps.tables(source, IntStream.range(nextPeer - count, nextPeer));
    }
}
