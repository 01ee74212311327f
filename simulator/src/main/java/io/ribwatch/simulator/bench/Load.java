package io.ribwatch.simulator.bench;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.Failure;
import io.ribwatch.command.net.BmpLink;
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
    private static final double MIN_PAUSE_SECONDS = 0.25;
    private static final double MAX_PAUSE_SECONDS = 10;

    /** How many routes the API had counted after how many seconds. */
    private final NavigableMap<Long, Double> progress = new TreeMap<>(Map.of(0L, 0.0));

    /** For each router, the seconds until its first routes showed. */
    private final Map<String, Double> firstSeen = new HashMap<>();

    private final BenchStack stack;
    private final List<Dump> dumps;
    private final Set<String> routers;
    private final long routes;
    private volatile long arrived;
    private double seconds;

    Load(BenchStack stack, List<Dump> dumps) {
        this.stack = stack;
        this.dumps = dumps;
        routers = dumps.stream().map(Dump::router).collect(Collectors.toSet());
        routes = dumps.stream().mapToLong(Dump::routes).sum();
    }

    static CompletableFuture<Void> send(List<BmpLink> links, List<Dump> dumps) {
        return CompletableFuture.allOf(IntStream.range(0, dumps.size())
                .mapToObj(
                        n -> CompletableFuture.runAsync(() -> dumps.get(n).sendTo(links.get(n)), Background::inThread))
                .toArray(CompletableFuture<?>[]::new));
    }

    /** @param links one for each dump. They stay open */
    Load run(List<BmpLink> links) {
        long before = announced(peers());
        long start = System.nanoTime();
        CompletableFuture<Void> sending = send(links, dumps);
        long unsynced = 0;
        long lastProgress = start;
        while (true) {
            if (sending.isCompletedExceptionally()) {
                throw new Failure("the collector dropped a router; see its log in " + stack.folder.logs());
            }
            List<JsonNode> peers = peers();
            long now = System.nanoTime();
            if (announced(peers) - before != arrived || unsynced(peers) != unsynced) {
                lastProgress = now;
            }
            arrived = announced(peers) - before;
            unsynced = unsynced(peers);
            seconds = (now - start) / 1e9;
            progress.putIfAbsent(arrived, seconds);
            if (arrived > 0) {
                peers.forEach(peer -> firstSeen.putIfAbsent(peer.get("router").asText(), seconds));
            }
            if (arrived >= routes && unsynced == 0) {
                return this;
            }
            stack.requirePatience("more routes", lastProgress);
            // A process of PostgreSQL that comes and goes counts only if it is seen.
            stack.cpu();
            LockSupport.parkNanos((long) (pauseSeconds(seconds, share()) * 1e9));
        }
    }

    /**
     * Asking takes CPU from what is measured, so the pause is a twentieth of the time to the nearer end of the load. Near
     * the finish it is the shortest, or a five-hundredth of a long load's time.
     */
    static double pauseSeconds(double elapsed, double share) {
        double toNearerEnd = share < 0.5 ? elapsed : elapsed * (1 - share) / share;
        return Math.max(MIN_PAUSE_SECONDS, Math.min(MAX_PAUSE_SECONDS, Math.max(toNearerEnd / 20, elapsed / 500)));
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

    private static long unsynced(List<JsonNode> peers) {
        return peers.stream()
                .flatMap(peer -> peer.get("tables").findValuesAsText("state").stream())
                .filter(state -> !state.equals("synced"))
                .count();
    }
}
