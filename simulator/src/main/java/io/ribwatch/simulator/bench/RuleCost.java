package io.ribwatch.simulator.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What the rules for neighbours with a role cost first dumps. Rounds of equal dumps take turns, with the network file and
 * with an empty one. Their order cancels a steady drift, such as that of a growing database. A round's CPU time is counted
 * until the stack is calm again, so that it includes what alerting does late.
 */
record RuleCost(BenchStack stack, Internet internet, Dumps dumps, Routers routers) {
    /** For each round, whether its peers have roles. The first takes what earlier measures left to do, and does not count. */
    private static final List<Boolean> ROUNDS = List.of(false, true, false, false, true, false, true, true, false);

    /** Two providers, a customer and a peer. */
    private static final int PEERS = 4;

    /** Each dumps one in so many of the table's routes. */
    private static final int DIVISOR = 4;

    /** Above the peers of the full tables and the many routers, and a multiple of {@link Roles#CYCLE}. */
    private static final int FIRST_PEER = 1000;

    private static final double CALM_CORES = 0.5;
    private static final Duration MAX_CALMING = Duration.ofSeconds(30);

    /**
     * In seconds.
     *
     * @param cpu by process. The collector and the writer do the same work either way, so theirs shows the machine's drift
     */
    private record Effort(double elapsed, Map<String, Double> cpu) {
        static final Effort NONE = new Effort(0, Map.of());

        Effort plus(Effort other) {
            Map<String, Double> sum = new LinkedHashMap<>(cpu);
            other.cpu.forEach((process, seconds) -> sum.merge(process, seconds, Double::sum));
            return new Effort(elapsed + other.elapsed, sum);
        }
    }

    static int fullTables() {
        return ROUNDS.size() * PEERS / DIVISOR;
    }

    static IntStream peers() {
        return IntStream.range(0, ROUNDS.size()).flatMap(RuleCost::peersOf);
    }

    private static IntStream peersOf(int round) {
        return IntStream.range(0, PEERS).map(peer -> FIRST_PEER + round * Roles.CYCLE + peer);
    }

    void measure() throws IOException {
        Internet table = internet.fraction(DIVISOR);
        Effort with = Effort.NONE;
        Effort without = Effort.NONE;
        for (int round = 0; round < ROUNDS.size(); round++) {
            List<Dump> tables = dumps.tables(table, peersOf(round));
            if (round == 0) {
                dump(tables);
            } else if (ROUNDS.get(round)) {
                with = with.plus(dump(tables));
            } else {
                without = without.plus(Roles.without(stack, () -> dump(tables)));
            }
        }
        Report.row(
                "Cost of the neighbours' rules to first dumps",
                "%+.1f%% in time, %+.1f%% in CPU, over %,d routes each way",
                100 * (with.elapsed / without.elapsed - 1),
                100 * (Report.sum(with.cpu) / Report.sum(without.cpu) - 1),
                (long) table.routes() * PEERS * (ROUNDS.size() / 2));
        report("  With roles", with);
        report("  Without roles", without);
    }

    private static void report(String title, Effort effort) {
        Report.row(title, "%.1f s", effort.elapsed);
        Report.cpu(effort.cpu);
    }

    private Effort dump(List<Dump> tables) {
        // It takes a second at least, which is also how often alerting looks at the network file.
        awaitCalm();
        Map<String, Double> before = stack.cpu();
        Load load = routers.load(tables);
        awaitCalm();
        return new Effort(load.seconds(), stack.cpuSince(before));
    }

    private void awaitCalm() {
        stack.awaitCalm(CALM_CORES, Duration.ofSeconds(1), MAX_CALMING);
    }
}
