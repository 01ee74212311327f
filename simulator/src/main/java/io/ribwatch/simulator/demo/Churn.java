package io.ribwatch.simulator.demo;

import io.ribwatch.wire.net.Prefix;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The background of changes. A few prefixes of one provider never settle; all other routes soon return as they were. */
final class Churn {
    private static final long NOISY_NEIGHBOR = 64_502;
    private static final int NOISY_PREFIXES = 8;
    private static final int NOISY_PERCENT = 30;
    private static final int MAX_DISTURBED = 100;

    private record Target(SimulatedRouter router, Session session, Prefix prefix, long origin, Attributes usual) {
        void set(@Nullable Attributes route) {
            router.receive(session, prefix, route);
        }

        boolean isUsual() {
            return usual.equals(session.received.get(prefix));
        }
    }

    private final World world;
    private final SplittableRandom random;
    private final List<Target> targets = new ArrayList<>();
    private final List<Target> noisy;
    private final Deque<Target> disturbed = new ArrayDeque<>();

    Churn(Isp isp, long seed) {
        world = isp.world;
        random = new SplittableRandom(seed);
        world.addresses.announced().forEach((origin, prefixes) -> {
            for (Prefix prefix : prefixes) {
                for (Neighbor neighbor : isp.neighbors) {
                    neighbor.carrying(prefix)
                            .forEach(session -> Optional.ofNullable(session.received.get(prefix))
                                    .ifPresent(route -> targets.add(
                                            new Target(neighbor.router(), session, prefix, origin, route))));
                }
            }
        });
        noisy = Stream.generate(this::any)
                .filter(target -> target.session.asn() == NOISY_NEIGHBOR)
                .limit(NOISY_PREFIXES)
                .toList();
    }

    /** Changes one route of one session. */
    void step() {
        if (random.nextInt(100) < NOISY_PERCENT) {
            // The first is the noisiest by far.
            Target target = noisy.get((int) (Math.pow(random.nextDouble(), 2.5) * noisy.size()));
            target.set(target.isUsual() ? other(target, 60) : target.usual);
        } else if (disturbed.size() >= MAX_DISTURBED) {
            Target target = disturbed.removeFirst();
            target.set(target.usual);
        } else {
            Target target = any();
            disturbed.addLast(target);
            target.set(other(target, 25));
        }
    }

    private Target any() {
        return targets.get(random.nextInt(targets.size()));
    }

    private @Nullable Attributes other(Target target, int withdrawalPercent) {
        return random.nextInt(100) < withdrawalPercent ? null : world.route(target.session, target.origin, random);
    }
}
