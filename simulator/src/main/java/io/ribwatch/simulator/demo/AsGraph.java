package io.ribwatch.simulator.demo;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;

/** Who buys transit from whom in the simulated Internet. Every number is reserved for documentation or private use. */
final class AsGraph {
    static final long OWN = 64_500;
    static final long HIJACKER = 64_666;
    /** They have no providers, and all peer with each other. */
    static final List<Long> TIER_ONE = List.of(64_501L, 64_502L, 64_503L, 64_504L, 64_505L, 64_506L);

    private static final long FIRST_REGIONAL = 64_512;
    private static final int REGIONALS = 60;
    /** The first regional networks, which buy from tier one alone and have the most customers. */
    private static final int LARGE = 8;

    private static final int STUBS = 1200;

    private final Map<Long, List<Long>> providers = new LinkedHashMap<>();
    private final List<Long> origins;

    AsGraph(SplittableRandom random) {
        TIER_ONE.forEach(asn -> providers.put(asn, List.of()));
        for (int i = 0; i < REGIONALS; i++) {
            int older = i < LARGE ? 0 : i;
            buy(FIRST_REGIONAL + i, 1 + random.nextInt(2), () -> provider(random, older, 55));
        }
        for (int i = 0; i < STUBS; i++) {
            long asn = i % 2 == 0 ? 64_700 + i / 2 : 4_200_000_000L + i;
            buy(asn, 1 + random.nextInt(2), () -> provider(random, REGIONALS, 8));
        }
        origins = List.copyOf(providers.keySet());

        providers.put(OWN, TIER_ONE.subList(0, 3));
        providers.put(64_580L, List.of(64_503L, 64_513L));
        providers.put(HIJACKER, List.of(64_580L));
        providers.put(64_581L, List.of(64_504L));
        providers.put(64_582L, List.of(64_580L));
        providers.put(64_583L, List.of(64_505L));
        LongStream.rangeClosed(64_600, 64_602).forEach(customer -> providers.put(customer, List.of(OWN)));
    }

    private void buy(long customer, int draws, LongSupplier provider) {
        providers.put(
                customer,
                LongStream.generate(provider).limit(draws).distinct().boxed().toList());
    }

    private static long provider(SplittableRandom random, int regionals, int tierOnePercent) {
        if (regionals == 0 || random.nextInt(100) < tierOnePercent) {
            return TIER_ONE.get(random.nextInt(TIER_ONE.size()));
        }
        return FIRST_REGIONAL + random.nextInt(random.nextInt(100) < 45 ? LARGE : regionals);
    }

    /** The networks whose prefixes are generated. */
    List<Long> origins() {
        return origins;
    }

    Set<Long> all() {
        return providers.keySet();
    }

    List<Long> providers(long asn) {
        return requireNonNull(providers.get(asn));
    }

    /** Whether {@code asn} is {@code top}, or its customer at any depth. */
    boolean inCone(long top, long asn) {
        return asn == top || providers(asn).stream().anyMatch(provider -> inCone(top, provider));
    }

    /** A path without a valley, as a tier-one network or one that has the origin in its cone would send it. */
    List<Long> path(long neighbor, long origin, SplittableRandom random) {
        Deque<Long> path = new ArrayDeque<>(List.of(origin));
        long at = origin;
        while (at != neighbor) {
            List<Long> toward =
                    providers(at).stream().filter(asn -> inCone(neighbor, asn)).toList();
            List<Long> choices = toward.isEmpty() ? providers(at) : toward;
            at = choices.isEmpty() ? neighbor : choices.get(random.nextInt(choices.size()));
            path.addFirst(at);
        }
        return List.copyOf(path);
    }

    /** The ASPAs of tier one, of the ISP, and of one in three of the others. */
    Map<Long, List<Long>> attestations() {
        Map<Long, List<Long>> attested = new LinkedHashMap<>();
        providers.forEach((asn, upstreams) -> {
            if (upstreams.isEmpty()) {
                attested.put(asn, List.of(0L));
            } else if (asn == OWN || (asn % 3 == 0 && asn != HIJACKER)) {
                attested.put(asn, upstreams);
            }
        });
        return attested;
    }
}
