package io.ribwatch.rib.rules;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.RouteChanged;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One view and family of a peer. Its routes are in the store; this decides which of them count, and what state follows.
 *
 * <p>No event here may cost a write for each route. So the table has a generation, and each stored route has the
 * generation that last confirmed it. A new dump raises the generation: the routes stay, and are stale until they are
 * announced again. Raising {@code visibleFrom} as well hides them all at once, as {@link HiddenRoutes}. Those may return
 * until they are given up. After that the sweep deletes them in steps, and writes their withdrawals to the history.
 * A standby's dump leaves the generation alone, and is an {@link Audit}.
 *
 * <p>Whatever changes a table takes a {@link Peer.Step}, at whose end the state is derived anew and recorded.
 */
public final class Table {
    /** Bounds what a peer that flaps without ever finishing a dump can pile up. */
    private static final int MAX_RETURNABLE = 32;

    public enum Phase {
        DUMPING,
        SETTLED,
        DOWN
    }

    /**
     * What a reader needs to tell the table's routes, now or at a past time.
     *
     * @param returningSince set while hidden routes may come back
     */
    public record Status(TableState state, int generation, int visibleFrom, long returningSince) {}

    /**
     * @param since when the table entered its state
     * @param confirmed those of the routes that have the current generation
     * @param hidden in order of generation
     */
    public record Stored(
            TableId id,
            PeerId peer,
            View view,
            Family family,
            Status status,
            long since,
            long routes,
            long confirmed,
            Phase phase,
            boolean firstDump,
            List<HiddenRoutes> hidden,
            Audit audit) {}

    final TableId id;
    final Peer peer;
    final View view;
    final Family family;

    /** The fields that name it in each {@link RouteChanged}, encoded. */
    final ByteString inEvents;

    private final List<HiddenRoutes> hidden = new ArrayList<>();
    private Phase phase;
    private boolean firstDump;
    private int generation = 1;
    private int visibleFrom = 1;
    private long returningSince;
    private long routes;
    private long confirmed;
    private Audit audit = Audit.NONE;

    /** What readers were last told. Null until the end of the step that made the table. */
    private @Nullable Status recorded;

    private long since;

    /** The last row that the sweep has passed. Forgetting it costs only time. */
    private @Nullable RouteId sweptTo;

    /** @param firstDump false for a table that appears outside a dump, and so is complete from the start */
    Table(TableId id, Peer peer, View view, Family family, boolean firstDump) {
        this.id = id;
        this.peer = peer;
        this.view = view;
        this.family = family;
        this.firstDump = firstDump;
        inEvents = RouteChanged.newBuilder()
                .setTableId(id.value())
                .setView(view.toString())
                .setFamily(family.toString())
                .build()
                .toByteString();
        phase = firstDump ? Phase.DUMPING : Phase.SETTLED;
    }

    Table(Stored stored, Peer peer) {
        this(stored.id, peer, stored.view, stored.family, false);
        recorded = stored.status;
        generation = recorded.generation;
        visibleFrom = recorded.visibleFrom;
        returningSince = recorded.returningSince;
        since = stored.since;
        routes = stored.routes;
        confirmed = stored.confirmed;
        phase = stored.phase;
        firstDump = stored.firstDump;
        hidden.addAll(stored.hidden);
        audit = stored.audit;
    }

    public Stored stored() {
        return new Stored(
                id,
                peer.id,
                view,
                family,
                status(),
                since,
                routes,
                confirmed,
                phase,
                firstDump,
                List.copyOf(hidden),
                audit);
    }

    TableState state() {
        if (phase == Phase.DOWN) {
            return TableState.DOWN;
        }
        if (!peer.isFollowed()) {
            return TableState.STALE;
        }
        return phase == Phase.DUMPING || needsSweep() ? TableState.SYNCING : TableState.SYNCED;
    }

    private Status status() {
        return new Status(state(), generation, visibleFrom, returningSince);
    }

    boolean isRecorded() {
        return status().equals(recorded);
    }

    void record(Peer.Step step) {
        if (!isRecorded()) {
            if (recorded == null || recorded.state != state()) {
                since = step.time();
                step.batch.outgoing.tableChanged(this, since);
            }
            recorded = status();
            step.batch.tables.add(this);
            step.batch.tableEvents.add(new Batch.TableEvent(step.time(), id, recorded));
        }
    }

    long since() {
        return since;
    }

    long routes() {
        return routes;
    }

    boolean isDumping() {
        return phase == Phase.DUMPING;
    }

    boolean isInFirstDump() {
        return firstDump;
    }

    boolean storesAny() {
        return routes > 0 || !hidden.isEmpty();
    }

    boolean shows(@Nullable Version version) {
        return version != null && version.generation() >= visibleFrom;
    }

    boolean hasConfirmed(@Nullable Version version) {
        return version != null && version.generation() >= generation;
    }

    /** Puts this version of the route in the table, confirmed. */
    void put(Peer.Step step, PendingRoute route, Version version) {
        routes += shows(route.current) ? 0 : 1;
        confirmed += hasConfirmed(route.current) ? 0 : 1;
        boolean met = step.countsForAudit || isAuditShown();
        audit = met ? audit.with(route.current) : audit;
        route.current = version.in(met ? Math.max(generation, audit.generation()) : generation);
        step.batch.tables.add(this);
    }

    /** Takes out a route that the table shows. */
    void remove(Peer.Step step, PendingRoute route) {
        routes--;
        confirmed -= hasConfirmed(route.current) ? 1 : 0;
        audit = audit.without(route.current);
        route.current = firstDump ? requireNonNull(route.current).in(HiddenRoutes.TOMBSTONE) : null;
        if (firstDump && !hidden.isEmpty() && hidden.get(0).areTombstones()) {
            hidden.set(0, hidden.get(0).plus(1));
        } else if (firstDump) {
            hidden.add(0, new HiddenRoutes(HiddenRoutes.TOMBSTONE + 1, 1, step.time(), 0, ""));
        }
        step.batch.tables.add(this);
    }

    /** Takes a hidden row out of the group that counts it, and returns that group. Null if none does. */
    @Nullable
    HiddenRoutes release(Peer.Step step, Version row) {
        step.batch.tables.add(this);
        for (int i = 0; i < hidden.size(); i++) {
            HiddenRoutes group = hidden.get(i);
            if (row.generation() < group.below()) {
                if (group.rows() == 1) {
                    hidden.remove(i);
                } else {
                    hidden.set(i, group.plus(-1));
                }
                return group;
            }
        }
        return null;
    }

    /** A new dump: the routes stay, and each has to be confirmed. */
    void awaitConfirmation(Peer.Step step) {
        doubtRoutes(step);
        phase = phase == Phase.DOWN ? Phase.DOWN : Phase.DUMPING;
    }

    /** Each route is stale until it is announced again. */
    void doubtRoutes(Peer.Step step) {
        if (phase != Phase.DOWN) {
            nextGeneration();
            step.batch.redumps.add(new Batch.Redump(step.time(), id));
        }
    }

    /** Hides every route at once. */
    void goDown(Peer.Step step) {
        if (phase != Phase.DOWN) {
            nextGeneration();
            hideUnconfirmed(step);
            phase = Phase.DOWN;
            if (hidden.stream().filter(HiddenRoutes::mayReturn).count() > MAX_RETURNABLE) {
                giveUp(step, "the peer kept going down before its dump was complete");
            }
        }
    }

    void comeUp(Peer.Step step) {
        if (phase == Phase.DOWN) {
            phase = Phase.DUMPING;
            returningSince = awaitsReturns() ? step.time() : 0;
        }
    }

    /** The dump is complete: what it did not hold is gone. */
    void settle(Peer.Step step) {
        if (phase == Phase.DUMPING) {
            hideUnconfirmed(step);
            giveUp(step, "not in the router's new dump");
            phase = Phase.SETTLED;
            if (isAuditShown()) {
                cancelAudit(step.batch);
            }
        }
    }

    void startAudit(Peer.Step step, long connection) {
        if (phase != Phase.DOWN) {
            audit = new Audit(connection, Math.max(generation, audit.generation()) + 1, 0, step.time());
            step.batch.tables.add(this);
        }
    }

    /** The connection whose dump is an audit of the table, or 0. */
    long auditor() {
        return audit.connection();
    }

    boolean awaitsAudit(@Nullable Version version) {
        return audit.awaits(version);
    }

    /** Whether the audit has met every route. */
    boolean isAudited() {
        return audit.routes() == routes;
    }

    /** Whether the routes that the audit has not met are stale. */
    boolean isAuditShown() {
        return auditor() != 0 && audit.generation() == generation;
    }

    /** Nothing but the standby's dump vouches for the routes any more. */
    void showAudit(Peer.Step step) {
        if (auditor() == 0) {
            awaitConfirmation(step);
        } else if (!isAuditShown()) {
            adoptAudit();
            step.batch.redumps.add(new Batch.Redump(audit.since(), id));
        }
    }

    void finishAudit(Peer.Step step) {
        adoptAudit();
        settle(step);
    }

    private void adoptAudit() {
        generation = audit.generation();
        confirmed = audit.routes();
        phase = Phase.DUMPING;
    }

    void cancelAudit(Batch batch) {
        audit = audit.over();
        batch.tables.add(this);
    }

    /** From now on a new route is a change, and belongs in the history. */
    void endFirstDump(Peer.Step step) {
        firstDump = false;
        step.batch.tables.add(this);
    }

    private void nextGeneration() {
        generation = Math.max(generation, audit.generation()) + 1;
        confirmed = 0;
        audit = Audit.NONE;
    }

    private void hideUnconfirmed(Peer.Step step) {
        if (routes > confirmed) {
            hidden.add(new HiddenRoutes(generation, routes - confirmed, step.time(), 0, ""));
            routes = confirmed;
            step.batch.churn.count(this, step.time(), 0, 0);
        }
        visibleFrom = generation;
        returningSince = 0;
        endFirstDump(step);
    }

    boolean awaitsReturns() {
        return hidden.stream().anyMatch(HiddenRoutes::mayReturn);
    }

    /** Withdraws every hidden route that could still have returned. */
    void giveUp(Peer.Step step, String cause) {
        for (int i = 0; i < hidden.size(); i++) {
            HiddenRoutes group = hidden.get(i);
            if (group.mayReturn()) {
                hidden.set(i, new HiddenRoutes(group.below(), group.rows(), group.hiddenAt(), step.time(), cause));
                sweptTo = null;
                if (!group.areTombstones()) {
                    step.batch.churn.count(this, step.time(), 0, group.rows());
                }
                step.batch.tables.add(this);
            }
        }
    }

    /** Groups are given up together, so those that wait for the sweep come first. */
    boolean needsSweep() {
        return !hidden.isEmpty() && !hidden.get(0).mayReturn();
    }

    /** Looks at the next {@code rows} stored routes, and removes those that were given up. Returns the rows used. */
    int sweep(Peer.Step step, RibStore store, int rows) {
        int below = hidden.stream()
                .filter(group -> !group.mayReturn())
                .mapToInt(HiddenRoutes::below)
                .max()
                .orElse(0);
        RibStore.Scan scan = store.scan(id, sweptTo, rows, below);
        sweptTo = scan.next();
        scan.found().forEach(route -> RouteRules.unhide(step, this, route));
        store.write(scan.found());
        if (sweptTo == null) {
            hidden.removeIf(group -> !group.mayReturn());
            step.batch.tables.add(this);
        }
        return sweptTo == null ? scan.found().size() : rows;
    }
}
