package io.ribwatch.rib.rules;

import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.RouterState;
import org.jspecify.annotations.Nullable;

/** Where a router's events come from. All the rules that differ between a router and an import are here. */
sealed interface Source {
    static Source of(RouterIdentity router) {
        return router.getImported() ? new Import() : new Live();
    }

    /** Whether its changes are published. */
    boolean isNews();

    /** Whether the writer's clock can make it fall silent and its routes expire. */
    boolean timesOut();

    boolean mayReconnect(Router.Link link);

    boolean mayRetire(Router.Link link);

    String whyConnected(@Nullable RouterState previous);

    /** Whether the peer counts as reported on a new connection that has yet to name it. */
    boolean staysReported(Peer peer);

    void reconnected(Peer peer, long time, Batch batch);

    void beforePeerUp(Peer peer, Batch batch);

    void cameUp(Peer peer, Peer.Step step);

    void wentDown(Peer peer, Peer.Step step);

    /** Some of the peer's records are missing. Tells whether to apply those that follow. */
    boolean missed(Peer peer, long time, Batch batch);

    /** A router that reports over BMP. It dumps its tables on each connection, and after each Peer Up. */
    record Live() implements Source {
        @Override
        public boolean isNews() {
            return true;
        }

        @Override
        public boolean timesOut() {
            return true;
        }

        @Override
        public boolean mayReconnect(Router.Link link) {
            return true;
        }

        /** A router that has connected since the request stays. */
        @Override
        public boolean mayRetire(Router.Link link) {
            return link != Router.Link.OPEN;
        }

        @Override
        public String whyConnected(@Nullable RouterState previous) {
            return previous == RouterState.UP ? "a newer connection replaced the last" : "connected";
        }

        @Override
        public boolean staysReported(Peer peer) {
            return false;
        }

        @Override
        public void reconnected(Peer peer, long time, Batch batch) {
            if (!peer.isNew()) {
                peer.at(time).step(batch, "the router has a new BMP connection", step -> {
                    peer.openDump(step);
                    peer.tables.forEach(table -> table.awaitConfirmation(step));
                });
            }
        }

        @Override
        public void beforePeerUp(Peer peer, Batch batch) {}

        @Override
        public void cameUp(Peer peer, Peer.Step step) {
            peer.openDump(step);
        }

        @Override
        public void wentDown(Peer peer, Peer.Step step) {}

        @Override
        public boolean missed(Peer peer, long time, Batch batch) {
            peer.loseRecords(time, batch);
            return true;
        }
    }

    /** MRT files, each of which is a connection that goes on where the last ended. No time passes for it but theirs. */
    record Import() implements Source {
        @Override
        public boolean isNews() {
            return false;
        }

        @Override
        public boolean timesOut() {
            return false;
        }

        /** Retiring has moved its peers' clocks to the present. */
        @Override
        public boolean mayReconnect(Router.Link link) {
            return link != Router.Link.RETIRED;
        }

        @Override
        public boolean mayRetire(Router.Link link) {
            return true;
        }

        @Override
        public String whyConnected(@Nullable RouterState previous) {
            return "the import of a file began";
        }

        @Override
        public boolean staysReported(Peer peer) {
            return peer.session() == PeerState.UP || !peer.tables.isEmpty();
        }

        @Override
        public void reconnected(Peer peer, long time, Batch batch) {}

        /** Unlike a router, a file does not repeat a Peer Up for each view. */
        @Override
        public void beforePeerUp(Peer peer, Batch batch) {
            if (peer.session() == PeerState.UP) {
                peer.down(
                        new Batch.Cause("a new session began; the files do not show the end of the last", 0, null),
                        batch);
                peer.at(0);
            }
        }

        /** Only a table dump is a dump here. Every UPDATE belongs in the history. */
        @Override
        public void cameUp(Peer peer, Peer.Step step) {
            peer.tables.forEach(table -> table.settle(step));
        }

        /** No timeout would ever give these routes up. */
        @Override
        public void wentDown(Peer peer, Peer.Step step) {
            peer.tables.forEach(table -> table.giveUp(step, "the peer went down"));
        }

        /** Nothing is lost: the file stays incomplete, and a resumed import starts with the batch that is missing. */
        @Override
        public boolean missed(Peer peer, long time, Batch batch) {
            return false;
        }
    }
}
