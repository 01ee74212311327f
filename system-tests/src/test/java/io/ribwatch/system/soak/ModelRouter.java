package io.ribwatch.system.soak;

import io.ribwatch.wire.bmp.BmpWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Supplier;

/** A router that reports to several collectors. Whatever happens to its peers goes into the queue of each connection. */
final class ModelRouter {
    private static final int DUMP_STEP = 20;

    final String name;

    /** Also its BGP ID, and the address of its iBGP sessions. */
    final String address;

    final List<ModelPeer> peers = new ArrayList<>();
    final List<Uplink> uplinks = new ArrayList<>();
    private final List<Queue<byte[]>> queues = new ArrayList<>();
    private volatile boolean dead;

    ModelRouter(String name, String address) {
        this.name = name;
        this.address = address;
    }

    ModelPeer addPeer(String peerAddress, long asn, Map<String, Long> routes) {
        ModelPeer peer = new ModelPeer(address, peerAddress, asn, routes);
        peers.add(peer);
        return peer;
    }

    void reportTo(String collector, int port) {
        uplinks.add(new Uplink(this, collector, port));
    }

    /** Nothing happens on a dead router. */
    synchronized void happen(Supplier<byte[]> event) {
        if (!dead) {
            byte[] messages = event.get();
            queues.forEach(queue -> queue.add(messages));
        }
    }

    boolean isDead() {
        return dead;
    }

    /** Its connections end after what they have queued, so that the model knows what was said. */
    void die() throws InterruptedException {
        synchronized (this) {
            dead = true;
        }
        for (Uplink uplink : uplinks) {
            uplink.awaitEnd();
        }
    }

    synchronized Dump connect(Queue<byte[]> queue) {
        queues.add(queue);
        queue.add(BmpWriter.initiation(name, "a router of the soak"));
        List<Position> positions = new ArrayList<>();
        for (ModelPeer peer : peers) {
            if (peer.isUp()) {
                queue.add(peer.peerUp());
                positions.add(new Position(peer, peer.states.size(), ""));
            }
        }
        return new Dump(queue, positions);
    }

    synchronized void disconnect(Queue<byte[]> queue) {
        queues.removeIf(other -> other == queue);
    }

    /** How far one session's table has been dumped. */
    private record Position(ModelPeer peer, int session, String prefix) {}

    /** Walks the tables for a new connection, which gets the changes meanwhile as every other does. */
    final class Dump {
        private final Queue<byte[]> queue;
        private final List<Position> left;

        private Dump(Queue<byte[]> queue, List<Position> left) {
            this.queue = queue;
            this.left = left;
        }

        /** Queues a few routes as they are now, and tells whether the dump has ended. */
        boolean step() {
            synchronized (ModelRouter.this) {
                // A session that came up since has sent its own table.
                left.removeIf(at -> at.peer.states.size() != at.session);
                for (int n = 0; n < DUMP_STEP && !left.isEmpty(); n++) {
                    Position at = left.remove(0);
                    String next = at.peer.routes.higherKey(at.prefix);
                    if (next == null) {
                        queue.add(at.peer.endOfRib());
                    } else {
                        queue.add(at.peer.route(next));
                        left.add(0, new Position(at.peer, at.session, next));
                    }
                }
                return left.isEmpty();
            }
        }
    }
}
