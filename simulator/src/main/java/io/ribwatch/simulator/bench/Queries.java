package io.ribwatch.simulator.bench;

import io.ribwatch.wire.net.Prefix;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** Times the API's answers, one at a time, each about another random part of the table. */
record Queries(BenchStack stack, Internet internet, int samples) {
    void run(Instant past) {
        int few = Math.max(3, samples / 10);
        time("Exact match", samples, group -> "/routes?prefix=" + first(group));
        time("Longest match", samples, group -> "/routes?prefix=" + first(group).address());
        time("One prefix's history", samples, group -> "/history?prefix=" + first(group));
        time("One prefix at a past time", samples, group -> "/routes?prefix=" + first(group) + "&at=" + past);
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
            time("/stats/" + statistic, Math.max(2, few / 5), group -> "/stats/" + statistic);
        }
    }

    private static Prefix first(Internet.Group group) {
        return group.prefixes().get(0);
    }

    /** The first third is not counted: it warms the JVM up. */
    private void time(String measure, int count, Function<Internet.Group, String> path) {
        List<Double> millis = new Random(measure.hashCode())
                .ints(count + count / 2, 0, internet.groups().size())
                .mapToObj(group -> Report.millis(
                        () -> stack.get(path.apply(internet.groups().get(group)))))
                .toList();
        Report.times(measure, millis.subList(count / 2, millis.size()));
    }
}
