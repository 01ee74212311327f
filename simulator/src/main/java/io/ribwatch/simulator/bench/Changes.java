package io.ribwatch.simulator.bench;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;

/** Gives routes of the first peers other paths, and knows which path each has. */
final class Changes {
    static final int STEADY_PER_SECOND = 2000;

    /** {@link #ofAnEighth} changes the groups whose numbers are multiples of this. */
    static final int ONE_IN = 8;

    /**
     * Two rounds of changes, of which the second undoes the first.
     *
     * @param origin of some of their routes
     */
    record Flaps(List<Dump> away, List<Dump> back, long origin) {}

    private record PeerGroup(int peer, int group) {}

    private final Internet internet;
    private final Plan plan;
    private final Dumps dumps;
    private final Map<PeerGroup, Integer> versions = new ConcurrentHashMap<>();
    private int lastVersion = 1;

    Changes(Internet internet, Plan plan, Dumps dumps) {
        this.internet = internet;
        this.plan = plan;
        this.dumps = dumps;
    }

    /** Of the group's path, once all changes that were handed out have been sent. */
    int version(int peer, Internet.Group group) {
        return versions.getOrDefault(new PeerGroup(peer, group.number()), 0);
    }

    /** An eighth of each busy peer's table gets a new path. */
    List<Dump> ofAnEighth() {
        return write(
                peer -> internet.shuffled(peer).stream()
                        .filter(group -> group.number() % ONE_IN == 0)
                        .toList(),
                (peer, group) -> remember(peer, group, 1));
    }

    /** About so many changes in all, on the busy peers. Only valid routes flap, so a search for invalid ones must pass them all. */
    Flaps flaps(long changes) {
        int version = ++lastVersion;
        List<Internet.Group> valid =
                internet.groups().stream().filter(Internet::hasMatchingRoa).toList();
        long groups =
                Math.max(1, changes / 2 / plan.busyPeers() * internet.groups().size() / internet.routes());
        List<Internet.Group> flapping = valid.subList(0, (int) Math.min(groups, valid.size()));
        return new Flaps(
                write(peer -> flapping, (peer, group) -> version),
                write(peer -> flapping, this::version),
                flapping.get(0).origin());
    }

    /** Steady changes on the first peers, but for the very first if there are others. */
    CompletableFuture<Void> steady(Routers routers, int changes) {
        int version = ++lastVersion;
        return CompletableFuture.runAsync(
                () -> {
                    long start = System.nanoTime();
                    long sent = 0;
                    for (int n = 0; sent < changes; n++) {
                        Internet.Group group =
                                internet.groups().get(n % internet.groups().size());
                        int peer = plan.peers() - 1 - n % Math.max(1, plan.peers() - 1);
                        byte[] update =
                                internet.update(peer, Internet.peer(peer), group, remember(peer, group, version));
                        routers.link(Internet.router(peer)).send(update, 0, update.length);
                        sent += group.prefixes().size();
                        LockSupport.parkNanos(start + sent * 1_000_000_000 / STEADY_PER_SECOND - System.nanoTime());
                    }
                },
                Background::inThread);
    }

    private int remember(int peer, Internet.Group group, int version) {
        versions.put(new PeerGroup(peer, group.number()), version);
        return version;
    }

    private List<Dump> write(
            IntFunction<List<Internet.Group>> groups, ToIntBiFunction<Integer, Internet.Group> version) {
        return IntStream.range(0, plan.busyPeers())
                .parallel()
                .mapToObj(peer -> dumps.write(Internet.router(peer), out -> {
                    for (Internet.Group group : groups.apply(peer)) {
                        out.announcement(
                                group,
                                internet.update(peer, Internet.peer(peer), group, version.applyAsInt(peer, group)));
                    }
                }))
                .toList();
    }
}
