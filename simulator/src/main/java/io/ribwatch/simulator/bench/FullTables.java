package io.ribwatch.simulator.bench;

import io.ribwatch.command.Failure;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Times the loads of the peers with full tables. No rate is reported before what was stored has been checked. */
record FullTables(BenchStack stack, Internet internet, Plan plan, Routers routers, Changes changes) {
    Load dump(List<Dump> dumps, @Nullable Timed other) throws IOException, SQLException {
        Timed timed = routers.timedLoad(dumps);
        check(plan.peers());
        timed.report(firstDumpsTitle(plan), other);
        stored().reportBytesPerRoute("Disk for a route", plan.firstRoutes());
        return timed.load();
    }

    static String firstDumpsTitle(Plan plan) {
        return "First byte to last route, " + plan.peers() + " peers of " + plan.routes();
    }

    void redump(List<Dump> dumps, @Nullable Timed other, Probe probe) throws IOException, SQLException {
        routers.disconnect();
        CompletableFuture<Timed> running =
                CompletableFuture.supplyAsync(() -> routers.timedLoad(dumps), Background::inThread);
        if (plan.has(Part.LATENCY)) {
            probeMeanwhile(probe, running);
        }
        Timed timed = Background.result(running);
        check(plan.peers());
        stored().requireHistoryRows(0);
        timed.report("Re-dump of identical tables", other);

        stored().reportBytesPerRoute("Disk for a route, after the re-dump", plan.firstRoutes());
    }

    /** Asking takes CPU from the load, so a long one is probed less often. */
    private void probeMeanwhile(Probe probe, CompletableFuture<Timed> running) {
        String measure = "BMP message to API for a quiet peer, during the re-dump";
        long start = System.nanoTime();
        try {
            Report.times(measure, probe.visibility(Duration.ofSeconds(1 + plan.peers() / 30), () -> !running.isDone()));
        } catch (Failure e) {
            Report.failure(measure, start, e);
        }
    }

    void change() throws IOException, SQLException {
        List<Dump> changed = changes.ofAnEighth();
        Timed timed = routers.timedLoad(changed);
        check(plan.peers());
        stored().requireHistoryRows(changed.stream().mapToLong(Dump::routes).sum());
        timed.report("Changes to existing routes, with history, on " + changed.size() + " peers", null);
        stored().reportBytesPerHistoryRow();
    }

    /** The probe runs during the first half only, so that it does not weigh on the rate at the end. */
    void grow(List<Dump> dumps, Load first, Probe probe) throws IOException, SQLException {
        long routes = plan.routes();
        int allPeers = plan.peers() + dumps.size();
        Load load = new Load(stack, dumps);
        CompletableFuture<Load> running =
                CompletableFuture.supplyAsync(() -> load.run(routers.links(dumps)), Background::inThread);
        List<Double> quiet = probe.visibility(Duration.ofMillis(500), () -> load.share() < 0.5 && !running.isDone());
        Background.result(running);
        check(allPeers);
        Report.times("The same for a quiet peer while " + dumps.size() + " others dump", quiet);
        long added = routes * dumps.size();
        double early = first.rate(routes, 3 * routes);
        double late = load.rate(Math.max(0, added - 2 * routes), added);
        Report.row(
                "Rate at " + routes * allPeers + " routes against that at " + 2 * routes,
                "%.0f%%: %,.0f against %,.0f routes/s",
                100 * late / early,
                late,
                early);
    }

    /** Counts the routes of all peers, and compares those of the first and the last with what was sent. */
    private void check(int peers) throws IOException, SQLException {
        stored().requireRoutes((long) plan.routes() * peers);
        for (int peer : IntStream.of(0, peers - 1).distinct().toArray()) {
            stored().check(internet, peer, group -> changes.version(peer, group));
        }
    }

    private Stored stored() {
        return new Stored(stack);
    }
}
