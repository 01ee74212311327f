package io.ribwatch.system.soak;

import io.ribwatch.testing.Router;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/** Four routers in an iBGP mesh, the churn of their external peers, and the faults that can be planted in them. */
final class Backbone implements AutoCloseable {
    static final String WATCHED = "10.200.0.0/16";
    static final long OWNER = 64510;
    static final String MARKER = "10.255.0.0/24";

    private static final int ROUTERS = 4;
    private static final int RESTLESS_PEERS = 3;
    private static final int CUSTOMERS = 10;
    private static final int PREFIXES = 200;
    private static final Duration TICK = Duration.ofMillis(20);

    /** A peer of the churn is down for at most this many ticks, which is far less than peer-down waits. */
    private static final int LONGEST_DOWN = 50;

    private record Session(ModelRouter router, ModelPeer peer) {
        void change(String prefix, Long origin) {
            router.happen(() -> peer.change(prefix, origin));
        }
    }

    final List<ModelRouter> routers = new ArrayList<>();
    private final List<Session> restless = new ArrayList<>();

    /** They never go down, and have the watched prefix. */
    private final List<Session> transits = new ArrayList<>();

    /** Those that are still up. */
    private final Queue<Session> customers = new ArrayDeque<>();

    private final Map<Session, Long> downUntil = new HashMap<>();
    private final Random random;
    private CompletableFuture<Void> churn = CompletableFuture.completedFuture(null);
    private volatile boolean churning;
    private int hijacks;

    Backbone(long seed) {
        random = new Random(seed);
        for (int n = 1; n <= ROUTERS; n++) {
            routers.add(new ModelRouter("edge" + n, "127.0.19." + n));
        }
        for (ModelRouter router : routers) {
            for (int n = 1; n <= RESTLESS_PEERS; n++) {
                restless.add(new Session(router, router.addPeer("198.51.100." + n, 64600 + n, vary(Map.of(), 300))));
            }
            transits.add(new Session(router, router.addPeer("192.0.2.9", 64501, Map.of(WATCHED, OWNER))));
            routers.stream()
                    .filter(other -> other != router)
                    .forEach(other -> router.addPeer(other.address, Router.LOCAL_ASN, vary(Map.of(), 10)));
        }
        for (int n = 1; n <= CUSTOMERS; n++) {
            ModelRouter router = routers.get(n % (ROUTERS - 1));
            customers.add(new Session(router, router.addPeer("203.0.113." + n, 64700 + n, vary(Map.of(), 5))));
        }
    }

    List<ModelRouter> living() {
        return routers.stream().filter(router -> !router.isDead()).toList();
    }

    void startChurn() {
        churning = true;
        churn = CompletableFuture.runAsync(this::churn, work -> new Thread(work, "churn").start());
    }

    private void churn() {
        for (long tick = 0; churning || !downUntil.isEmpty(); tick++) {
            for (Session session : restless) {
                if (downUntil.remove(session, tick)) {
                    Map<String, Long> table = vary(session.peer.routes, random.nextInt(10));
                    session.router.happen(() -> session.peer.comeUp(table));
                }
            }
            Session session = restless.get(random.nextInt(restless.size()));
            if (churning && !downUntil.containsKey(session)) {
                disturb(session, tick);
            }
            LockSupport.parkNanos(TICK.toNanos());
        }
    }

    private void disturb(Session session, long tick) {
        int dice = random.nextInt(100);
        String prefix = prefix();
        if (dice == 0) {
            session.router.happen(session.peer::goDown);
            downUntil.put(session, tick + 1 + random.nextInt(LONGEST_DOWN));
        } else if (dice < 10) {
            long origin = random.nextLong(65001, 65004);
            for (int flaps = 2 + random.nextInt(3); flaps > 0; flaps--) {
                session.change(prefix, null);
                session.change(prefix, origin);
            }
        } else {
            session.change(prefix, originOrNone());
        }
    }

    /** A few prefixes change far more often than the rest. */
    private String prefix() {
        return "10.0." + random.nextInt(random.nextInt(4) == 0 ? 3 : PREFIXES) + ".0/24";
    }

    /** There are few, so that a route often returns to what it was. */
    private Long originOrNone() {
        int choice = random.nextInt(4);
        return choice == 0 ? null : Long.valueOf(65000 + choice);
    }

    private Map<String, Long> vary(Map<String, Long> table, int changes) {
        Map<String, Long> varied = new HashMap<>(table);
        for (int n = 0; n < changes; n++) {
            Long origin = originOrNone();
            varied.compute(prefix(), (prefix, before) -> origin);
        }
        return varied;
    }

    /** Every other one lasts and reaches two routers. The rest are withdrawn at once. Returns the page that is due. */
    String hijack() {
        String prefix = "10.200." + hijacks % 256 + ".0/24";
        long origin = 100_000L + hijacks;
        transits.get(0).change(prefix, origin);
        if (hijacks++ % 2 == 0) {
            transits.get(1).change(prefix, origin);
        } else {
            transits.get(0).change(prefix, null);
        }
        return "wrong-origin " + prefix + " " + origin;
    }

    boolean hasCustomers() {
        return !customers.isEmpty();
    }

    /** It stays down. Returns the page that is due. */
    String loseCustomer() {
        Session customer = customers.remove();
        customer.router.happen(customer.peer::goDown);
        return "peer-down " + customer.router.name + " " + customer.peer.address;
    }

    /** The last router dies, and the others lose their sessions with it. */
    ModelRouter loseRouter() throws InterruptedException {
        ModelRouter doomed = routers.get(ROUTERS - 1);
        for (ModelRouter router : routers) {
            router.peers.stream()
                    .filter(peer -> peer.address.equals(doomed.address))
                    .forEach(peer -> router.happen(peer::goDown));
        }
        doomed.die();
        return doomed;
    }

    /** Ends the churn. The last word of each peer that is up is then {@link #MARKER}. */
    void finish() {
        churning = false;
        churn.join();
        for (ModelRouter router : routers) {
            router.peers.stream()
                    .filter(ModelPeer::isUp)
                    .forEach(peer -> router.happen(() -> peer.change(MARKER, 65000L)));
        }
    }

    @Override
    public void close() {
        churning = false;
        try {
            for (ModelRouter router : routers) {
                router.die();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
