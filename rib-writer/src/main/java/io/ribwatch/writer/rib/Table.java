package io.ribwatch.writer.rib;

import io.ribwatch.wire.bgp.Family;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One view and family of a peer. Its routes are in the database; this is what decides which of them count. */
public final class Table {
    /** Bounds what a peer that flaps without ever finishing a dump can pile up. */
    private static final int MAX_OPEN_CUTS = 32;

    public enum Phase {
        DUMPING,
        SETTLED,
        DOWN
    }

    /** What a reader needs to tell the table's routes, now or at a past time. */
    public record Face(String state, int generation, int visibleFrom, long returningSince) {}

    public final int id;
    public final Peer peer;
    public final String view;
    public final String family;
    final boolean unicast;

    /** In order of generation. */
    public final List<Cut> cuts = new ArrayList<>();

    public Phase phase = Phase.DUMPING;
    public boolean firstDump;
    public int generation = 1;
    public int visibleFrom = 1;
    public long routes;

    /** Those of {@link #routes} that have the current generation. */
    public long confirmed;

    /** Set while hidden routes may come back. */
    public long returningSince;

    /** As last recorded, and since when it has had that state. */
    public Face face = new Face("", 0, 0, 0);

    public long since;

    /** Has every route of this table. Null after the first dump, and if another writer saw that begin. */
    @Nullable
    SeenRoutes seen;

    /** The last row that the sweep has passed. Forgetting it costs only time. */
    public @Nullable RouteId sweptTo;

    public Table(int id, Peer peer, String view, String family) {
        this.id = id;
        this.peer = peer;
        this.view = view;
        this.family = family;
        unicast = Family.parse(family).isUnicast();
    }

    public boolean hasRows() {
        return routes > 0 || !cuts.isEmpty();
    }

    /** Rows below this generation wait for the sweep; 0 if none does. */
    public int condemnedBelow() {
        return cuts.stream().filter(Cut::isCondemned).mapToInt(Cut::below).max().orElse(0);
    }

    Face currentFace() {
        String state;
        if (phase == Phase.DOWN) {
            state = "down";
        } else if (!peer.isWatched() || peer.recordsLost) {
            state = "stale";
        } else {
            state = phase == Phase.DUMPING || condemnedBelow() > 0 ? "syncing" : "synced";
        }
        return new Face(state, generation, visibleFrom, returningSince);
    }

    /** A new connection: the routes stay, and each has to be confirmed. */
    void awaitConfirmation() {
        if (phase != Phase.DOWN) {
            generation++;
            confirmed = 0;
            phase = Phase.DUMPING;
        }
    }

    /** Hides every route at once. */
    void goDown(long time, Batch batch) {
        if (phase != Phase.DOWN) {
            awaitConfirmation();
            hideUnconfirmed(time, batch);
            phase = Phase.DOWN;
            if (cuts.stream().filter(cut -> !cut.isCondemned()).count() > MAX_OPEN_CUTS) {
                condemn(time, "the peer kept going down before its dump was complete", batch);
            }
        }
    }

    void comeUp(long time) {
        if (phase == Phase.DOWN) {
            phase = Phase.DUMPING;
            returningSince = cuts.stream().allMatch(Cut::isCondemned) ? 0 : time;
        }
    }

    /** The dump is complete: what it did not hold is gone. */
    void settle(long time, Batch batch) {
        if (phase == Phase.DUMPING) {
            hideUnconfirmed(time, batch);
            condemn(time, "not in the router's new dump", batch);
            phase = Phase.SETTLED;
        }
    }

    private void hideUnconfirmed(long time, Batch batch) {
        if (routes > confirmed) {
            cuts.add(new Cut(generation, routes - confirmed, time, 0, ""));
            routes = confirmed;
            batch.churn.count(this, time, 0, 0);
        }
        visibleFrom = generation;
        returningSince = 0;
        firstDump = false;
        seen = null;
    }

    /** Gives up on every hidden route. */
    void condemn(long time, String cause, Batch batch) {
        for (int i = 0; i < cuts.size(); i++) {
            Cut cut = cuts.get(i);
            if (!cut.isCondemned()) {
                cuts.set(i, new Cut(cut.below(), cut.rows(), cut.hiddenAt(), time, cause));
                sweptTo = null;
                if (!cut.holdsTombstones()) {
                    batch.churn.count(this, time, 0, cut.rows());
                }
                batch.tables.add(this);
            }
        }
    }

    void addTombstone(long time) {
        if (!cuts.isEmpty() && cuts.get(0).holdsTombstones()) {
            cuts.set(0, cuts.get(0).plus(1));
        } else {
            cuts.add(0, new Cut(Cut.TOMBSTONE + 1, 1, time, 0, ""));
        }
    }

    /** Takes a hidden row of this generation out of its cut. Null if no cut accounts for it. */
    @Nullable
    Cut release(int rowGeneration) {
        for (int i = 0; i < cuts.size(); i++) {
            Cut cut = cuts.get(i);
            if (rowGeneration < cut.below()) {
                if (cut.rows() == 1) {
                    cuts.remove(i);
                } else {
                    cuts.set(i, cut.plus(-1));
                }
                return cut;
            }
        }
        return null;
    }
}
