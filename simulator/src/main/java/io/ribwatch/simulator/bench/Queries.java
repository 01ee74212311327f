package io.ribwatch.simulator.bench;

import io.ribwatch.command.Failure;
import io.ribwatch.wire.net.Prefix;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** Times the API's answers, one at a time, each about another random part of the table. */
record Queries(BenchStack stack, Internet internet, int samples) {
    /** A measure that has its least number of samples takes no more after this long. */
    private static final Duration BUDGET = Duration.ofSeconds(5);

    private static final Duration WARM_UP = Duration.ofSeconds(2);
    private static final int LEAST_SAMPLES = 20;
    private static final String ALL_PEERS = "?limit=1000&prefix=";

    void run(Instant past) {
        int few = Math.max(LEAST_SAMPLES, samples / 10);
        time("Exact match", samples, group -> "/routes" + ALL_PEERS + first(group));
        time(
                "Longest match",
                samples,
                group -> "/routes" + ALL_PEERS + first(group).address());
        time("One prefix's history", samples, group -> "/history" + ALL_PEERS + first(changedNear(group)));
        time(
                "One prefix at a past time",
                samples,
                group -> "/routes" + ALL_PEERS + first(changedNear(group)) + "&at=" + past);
        time("First page by origin", few, group -> "/routes?origin=" + group.origin());
        time(
                "First page by community",
                few,
                group -> "/routes?community=" + internet.path(0, group, 0)[1] + ":" + group.number() % 100);
        time("First page by AS path", few, group -> "/routes?as_path=_" + internet.path(0, group, 0)[1] + "_");
        time("First page of rpki=invalid", few, group -> "/routes?rpki=invalid");
        for (String statistic : List.of(
                "series",
                "noisiest/peers",
                "noisiest/prefixes",
                "noisiest/origins",
                "prefix-lengths",
                "path-lengths")) {
            time("/stats/" + statistic, Math.max(2, samples / 50), group -> "/stats/" + statistic);
        }
    }

    private Internet.Group changedNear(Internet.Group group) {
        return internet.groups().get(group.number() - group.number() % Changes.ONE_IN);
    }

    private static Prefix first(Internet.Group group) {
        return group.prefixes().get(0);
    }

    /** Up to half as many go first and are not counted: they warm the JVM up. */
    private void time(String measure, int count, Function<Internet.Group, String> path) {
        Iterator<String> paths = new Random(measure.hashCode())
                .ints(0, internet.groups().size())
                .mapToObj(group -> path.apply(internet.groups().get(group)))
                .iterator();
        long start = System.nanoTime();
        try {
            sample(paths, 1, count / 2, WARM_UP);
            List<Sample> taken = sample(paths, Math.min(count, LEAST_SAMPLES), count, BUDGET);
            long partial = taken.stream().filter(Sample::partial).count();
            Report.row(
                    measure,
                    "%s%s",
                    Report.percentiles(taken.stream().map(Sample::millis).toList()),
                    partial == 0 ? "" : ", " + partial + " of them partial");
        } catch (Failure e) {
            Report.failure(measure, start, e);
        }
    }

    private List<Sample> sample(Iterator<String> paths, int least, int most, Duration budget) {
        List<Sample> taken = new ArrayList<>();
        long end = System.nanoTime() + budget.toNanos();
        while (taken.size() < least || (taken.size() < most && System.nanoTime() - end < 0)) {
            String path = paths.next();
            long start = System.nanoTime();
            boolean partial = Question.Answer.of(stack.get(path)).partial();
            taken.add(new Sample((System.nanoTime() - start) / 1e6, partial));
        }
        return taken;
    }

    private record Sample(double millis, boolean partial) {}
}
