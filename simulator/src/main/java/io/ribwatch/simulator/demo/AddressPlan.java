package io.ribwatch.simulator.demo;

import io.ribwatch.rpki.Vrp;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** The prefixes that each simulated network announces, and their ROAs. None of the addresses is globally routable. */
final class AddressPlan {
    private static final int[] V4_LENGTHS = {
        24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 23, 23, 23, 22, 22, 22, 22, 21, 20, 19
    };
    private static final int[] V6_LENGTHS = {48, 48, 48, 48, 48, 48, 44, 40};
    private static final String TRUST_ANCHOR = "demo";
    /** An AS that announces nothing, as the former holder of a prefix whose ROA was forgotten. */
    private static final long FORMER_HOLDER = 64_511;

    private final Deque<Prefix> pools =
            new ArrayDeque<>(List.of(Prefix.parse("10.0.0.0/8"), Prefix.parse("100.64.0.0/10")));
    private final Map<Long, List<Prefix>> announced = new LinkedHashMap<>();
    private final List<Vrp> roas = new ArrayList<>();
    private final List<Vrp> unsigned = new ArrayList<>();
    private final SplittableRandom random;
    private long nextV4;

    AddressPlan(List<Long> origins, SplittableRandom random) {
        this.random = random;
        for (long origin : origins) {
            boolean signs = random.nextInt(100) < 76;
            Set<Prefix> prefixes = new LinkedHashSet<>();
            // Most networks have a few prefixes, and a few have many.
            int blocks = 1 + (int) (Math.pow(random.nextDouble(), 8) * 44) + random.nextInt(3);
            for (int length : random.ints(blocks, 0, V4_LENGTHS.length)
                    .map(i -> V4_LENGTHS[i])
                    .sorted()
                    .toArray()) {
                Prefix block = allocateV4(length);
                boolean split = length < 23 && random.nextInt(100) < 30;
                add(origin, signs, block, split ? List.of(within(block, 24)) : List.of(), prefixes);
            }
            if (random.nextInt(100) < 55) {
                Prefix block = new Prefix(new IpAddress(true, (0x3fff_0001L + announced.size()) << 32, 0), 32);
                List<Prefix> parts = random.ints(blocks / 3, 0, V6_LENGTHS.length)
                        .mapToObj(i -> within(block, V6_LENGTHS[i]))
                        .toList();
                add(origin, signs, block, parts, prefixes);
            }
            announced.put(origin, List.copyOf(prefixes));
        }
    }

    private void add(long origin, boolean signs, Prefix block, List<Prefix> parts, Set<Prefix> prefixes) {
        prefixes.add(block);
        prefixes.addAll(parts);
        int longest = parts.stream().mapToInt(Prefix::length).max().orElse(block.length());
        if (signs) {
            boolean tooShort = random.nextInt(100) < 4;
            boolean forgotten = random.nextInt(1000) < 4;
            roas.add(roa(block, tooShort ? block.length() : longest, forgotten ? FORMER_HOLDER : origin));
        } else {
            unsigned.add(roa(block, longest, origin));
        }
    }

    static Vrp roa(Prefix prefix, int maxLength, long asn) {
        return new Vrp(prefix, maxLength, asn, TRUST_ANCHOR);
    }

    private Prefix allocateV4(int length) {
        long size = 1L << (32 - length);
        while (true) {
            Prefix pool = pools.getFirst();
            long start =
                    Math.max((nextV4 + size - 1) / size * size, pool.address().high() >>> 32);
            IpAddress address = new IpAddress(false, start << 32, 0);
            if (pool.contains(address)) {
                nextV4 = start + size;
                return new Prefix(address, length);
            }
            pools.removeFirst();
        }
    }

    private Prefix within(Prefix block, int length) {
        IpAddress base = block.address();
        return new Prefix(new IpAddress(base.v6(), base.high() | (random.nextLong() >>> block.length()), 0), length);
    }

    Map<Long, List<Prefix>> announced() {
        return announced;
    }

    List<Vrp> roas() {
        return roas;
    }

    /** The right ROAs of the networks that have made none. */
    List<Vrp> unsigned() {
        return unsigned;
    }
}
