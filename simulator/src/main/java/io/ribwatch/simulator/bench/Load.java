package io.ribwatch.simulator.bench;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.Failure;
import io.ribwatch.command.net.BmpLink;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;

/** Routers that all send at once, timed from the first byte until the API shows the last route. */
final class Load {
    private static final Duration POLL = Duration.ofMillis(250);

    /** How many routes the API had counted after how many seconds. */
    private final NavigableMap<Long, Double> progress = new TreeMap<>(Map.of(0L, 0.0));

    /** For each router, the seconds until its first routes showed. */
    private final Map<String, Double> firstSeen = new HashMap<>();

    private final BenchStack stack;
    private final Set<String> routers;
    private final long routes;
    private volatile long arrived;
    private double seconds;

    Load(BenchStack stack, List<Dump> dumps) {
        this.stack = stack;
        routers = dumps.stream().map(Dump::router).collect(Collectors.toSet());
        routes = dumps.stream().mapToLong(Dump::routes).sum();
    }

    static CompletableFuture<Void> send(List<BmpLink> links, List<Dump> dumps) {
        return CompletableFuture.allOf(IntStream.range(0, dumps.size())
                .mapToObj(n -> CompletableFuture.runAsync(
                        () -> links.get(n)
                                .send(dumps.get(n).bytes(), 0, dumps.get(n).bytes().length),
                        Load::inThread))
                .toArray(CompletableFuture<?>[]::new));
    }

    static void inThread(Runnable task) {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
    }

    /** The links stay open: closing one would make its tables stale. */
    Load run(List<BmpLink> links, List<Dump> dumps) {
        long before = announced(peers());
        long start = System.nanoTime();
        CompletableFuture<Void> sending = send(links, dumps);
        boolean synced = false;
        while (arrived < routes || !synced) {
            long last = arrived;
            List<JsonNode> peers = new ArrayList<>();
            stack.await("more routes", POLL, () -> {
                if (sending.isCompletedExceptionally()) {
                    throw new Failure("the collector dropped a router; see its log in " + stack.folder.logs());
                }
                peers.clear();
                peers.addAll(peers());
                arrived = announced(peers) - before;
                return arrived > last || (arrived >= routes && allSynced(peers));
            });
            synced = allSynced(peers);
            seconds = (System.nanoTime() - start) / 1e9;
            progress.putIfAbsent(arrived, seconds);
            peers.forEach(peer -> firstSeen.putIfAbsent(peer.get("router").asText(), seconds));
            LockSupport.parkNanos(arrived < routes ? POLL.toNanos() : 0);
        }
        return this;
    }

    double rate() {
        return routes / seconds;
    }

    /** The rate between two numbers of routes. */
    double rate(long from, long to) {
        Map.Entry<Long, Double> first = requireNonNull(progress.floorEntry(from));
        Map.Entry<Long, Double> last = requireNonNullElse(progress.ceilingEntry(to), progress.lastEntry());
        return (last.getKey() - first.getKey()) / (last.getValue() - first.getValue());
    }

    double share() {
        return (double) arrived / routes;
    }

    double seconds() {
        return seconds;
    }

    double longestWait() {
        return Collections.max(firstSeen.values());
    }

    private List<JsonNode> peers() {
        return StreamSupport.stream(stack.get("/peers?limit=10000").get("items").spliterator(), false)
                .filter(peer -> routers.contains(peer.get("router").asText()))
                .toList();
    }

    /** The counters are stored in the same transaction as the routes. */
    private static long announced(List<JsonNode> peers) {
        return peers.stream()
                .flatMap(peer -> peer.get("counters").properties().stream())
                .filter(counter -> counter.getKey().startsWith("announced/"))
                .mapToLong(counter -> counter.getValue().asLong())
                .sum();
    }

    private static boolean allSynced(List<JsonNode> peers) {
        return peers.stream()
                .allMatch(peer ->
                        peer.get("tables").findValuesAsText("state").stream().allMatch("synced"::equals));
    }
}
