package io.ribwatch.rib.rules;

import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.RouterState;
import org.jspecify.annotations.Nullable;

/** Where a router's events come from. The methods are the rules for a live router; the others override some. */
enum Source {
    /** A router that reports over BMP. It dumps its tables on each connection, and after each Peer Up. */
    LIVE,

    /** MRT files, each of which is a connection that goes on where the last ended. No time passes for it but theirs. */
    IMPORT {
        @Override
        boolean isNews() {
            return false;
        }

        @Override
        boolean timesOut() {
            return false;
        }

        @Override
        boolean repeatsSpeakers() {
            return true;
        }

        /** Retiring has moved its peers' clocks to the present. */
        @Override
        boolean mayReconnect(Router.Link link) {
            return link != Router.Link.RETIRED;
        }

        @Override
        boolean mayRetire(Router.Link link) {
            return true;
        }

        @Override
        String whyConnected(@Nullable RouterState previous) {
            return "the import of a file began";
        }

        @Override
        void reconnected(Peer peer, long time, Batch batch) {
            peer.stayReported();
        }

        /** Unlike a router, a file does not repeat a Peer Up for each view. */
        @Override
        void beforePeerUp(Peer peer, Batch batch) {
            if (peer.session() == PeerState.UP) {
                peer.down(new Batch.Cause("a new session began; the files do not show the end of the last"), batch);
                peer.at(0);
            }
        }

        /** Only a table dump is a dump here. Every UPDATE belongs in the history. */
        @Override
        void cameUp(Peer peer, Peer.Step step) {
            peer.tables.forEach(table -> table.settle(step));
        }

        /** No timeout would ever give these routes up. */
        @Override
        void wentDown(Peer peer, Peer.Step step) {
            peer.tables.forEach(table -> table.giveUp(step, "the peer went down"));
        }

        /** Nothing is lost: the file stays incomplete, and a resumed import starts with the batch that is missing. */
        @Override
        boolean missed(Peer peer, long time, Batch batch) {
            return false;
        }
    },

    /**
     * The view from outside, which has changes and never a dump. After a gap nothing will tell which routes are gone,
     * so all of them stay, and each is stale until it is announced again.
     */
    OUTSIDE {
        @Override
        boolean dumpsAgain() {
            return false;
        }

        @Override
        void reconnected(Peer peer, long time, Batch batch) {
            peer.stayReported();
            missed(peer, time, batch);
        }

        @Override
        void cameUp(Peer peer, Peer.Step step) {
            IMPORT.cameUp(peer, step);
        }

        @Override
        void wentDown(Peer peer, Peer.Step step) {
            IMPORT.wentDown(peer, step);
        }

        @Override
        boolean missed(Peer peer, long time, Batch batch) {
            if (!peer.isNew()) {
                peer.at(time).step(batch, "the feed goes on after a gap", step -> {
                    peer.tables.forEach(table -> table.doubtRoutes(step));
                });
            }
            return true;
        }
    };

    static Source of(RouterIdentity router) {
        return router.getOutside() ? OUTSIDE : router.getImported() ? IMPORT : LIVE;
    }

    /** Whether routes that were given up during a gap can be had again, from a new dump. */
    boolean dumpsAgain() {
        return true;
    }

    /** Whether its changes are published. */
    boolean isNews() {
        return true;
    }

    /** Whether the writer's clock can make it fall silent and its routes expire. */
    boolean timesOut() {
        return true;
    }

    /** Whether it names a link-local peer exactly as that is stored, so that another speaker is another peer. */
    boolean repeatsSpeakers() {
        return false;
    }

    boolean mayReconnect(Router.Link link) {
        return true;
    }

    /** A router that has connected since the request stays. */
    boolean mayRetire(Router.Link link) {
        return link != Router.Link.OPEN;
    }

    String whyConnected(@Nullable RouterState previous) {
        return previous == RouterState.UP ? "a newer connection replaced the last" : "connected";
    }

    void reconnected(Peer peer, long time, Batch batch) {
        if (!peer.isNew()) {
            peer.at(time).step(batch, "the router has a new BMP connection", step -> {
                peer.openDump(step);
                peer.tables.forEach(table -> table.awaitConfirmation(step));
            });
        }
    }

    void beforePeerUp(Peer peer, Batch batch) {}

    void cameUp(Peer peer, Peer.Step step) {
        peer.openDump(step);
    }

    void wentDown(Peer peer, Peer.Step step) {}

    /** Some of the peer's records are missing. Tells whether to apply those that follow. */
    boolean missed(Peer peer, long time, Batch batch) {
        peer.loseRecords(time, batch);
        return true;
    }
}
