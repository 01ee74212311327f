package io.ribwatch.writer.rib;

import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.RouteName;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What an announcement, a withdrawal and the sweep do to one route, its table's counts and the history. */
public final class RouteRules {
    private final Batch batch;

    public RouteRules(Batch batch) {
        this.batch = batch;
    }

    void announce(Table table, RouteName name, AttributeSet attributes, long eventTime) {
        Slot slot = batch.slot(RouteId.of(table, name));
        long time = timeFor(slot, table, eventTime);
        boolean wasKnown = slot.current != null;
        if (table.seen != null) {
            table.seen.add(slot.id);
        }
        Cut cut = takeFromCut(table, slot);
        Version old = slot.current;
        if (old == null || cut != null) {
            table.routes++;
        }
        if (old == null || old.generation() != table.generation) {
            table.confirmed++;
        }
        if (old != null && old.generation() != table.generation) {
            table.peer.progressAt = time;
        }
        UUID id = Version.attributeId(attributes.getId());
        if (old != null && old.says(id, name.getDetailJson())) {
            slot.current = old.in(table.generation);
            if (cut != null) {
                batch.returns
                        .computeIfAbsent(table, absent -> new ArrayList<>())
                        .add(new Batch.Return(slot.id, time));
                batch.churn.count(table, time, 0, 0);
                batch.outgoing.routeChanged(table, time, "return", name, null, attributes);
            }
            return;
        }
        slot.current = new Version(time, id, name.getDetailJson(), table.generation);
        refer(table, name, id, attributes, time);
        boolean dumped = table.firstDump && !wasKnown;
        if (!dumped) {
            batch.history.add(
                    new Batch.HistoryRow(time, slot.id, old, cut == null ? 0 : cut.hiddenAt(), slot.current, null));
        }
        batch.churn.count(table, time, dumped ? 0 : 1, 0);
        batch.outgoing.routeChanged(
                table, time, dumped ? "dump" : old == null ? "announce" : "update", name, old, attributes);
    }

    void withdraw(Table table, RouteName name, long eventTime) {
        Slot slot = batch.slots.get(RouteId.of(table, name));
        Version old = slot == null ? null : slot.current;
        if (slot == null || old == null || old.generation() < table.visibleFrom) {
            return;
        }
        long time = timeFor(slot, table, eventTime);
        table.routes--;
        if (old.generation() == table.generation) {
            table.confirmed--;
        }
        slot.current = table.firstDump ? old.in(Cut.TOMBSTONE) : null;
        if (table.firstDump) {
            table.addTombstone(time);
        }
        batch.history.add(new Batch.HistoryRow(time, slot.id, old, 0, null, null));
        batch.churn.count(table, time, 0, 1);
        batch.outgoing.routeChanged(table, time, "withdraw", name, old, null);
    }

    /**
     * Removes condemned rows.
     *
     * @param atEnd the sweep has now passed the table's last row
     */
    public void sweep(Table table, List<Slot> condemned, boolean atEnd) {
        for (Slot slot : condemned) {
            takeFromCut(table, slot);
        }
        if (atEnd) {
            table.cuts.removeIf(Cut::isCondemned);
        }
        batch.tables.add(table);
        if (table.condemnedBelow() == 0) {
            new PeerRules(batch).refresh(table.peer, table.peer.tick(0), "");
        }
    }

    /** One UPDATE may name a route twice, and each change needs a time of its own. */
    private static long timeFor(Slot slot, Table table, long eventTime) {
        slot.changedAt = slot.changedAt >= eventTime ? table.peer.tick(eventTime) : table.peer.clock;
        return slot.changedAt;
    }

    /** Returns the cut from which a hidden row may still come back. A hidden row that may not is removed. */
    private @Nullable Cut takeFromCut(Table table, Slot slot) {
        Version row = slot.current;
        if (row == null || row.generation() >= table.visibleFrom) {
            return null;
        }
        Cut cut = table.release(row.generation());
        if (cut != null && !cut.holdsTombstones()) {
            if (!cut.isCondemned()) {
                return cut;
            }
            long until = cut.hiddenAt() < cut.condemnedAt() ? cut.hiddenAt() : 0;
            batch.history.add(new Batch.HistoryRow(cut.condemnedAt(), slot.id, row, until, null, cut.cause()));
            batch.outgoing.routeChanged(table, cut.condemnedAt(), "withdraw", slot.id.toName(), row, null);
        }
        slot.current = null;
        return null;
    }

    private void refer(Table table, RouteName name, UUID id, AttributeSet attributes, long time) {
        batch.attributeSets.putIfAbsent(id, attributes);
        if (table.unicast) {
            Long origin = attributes.hasOriginAsn() ? Integer.toUnsignedLong(attributes.getOriginAsn()) : null;
            batch.prefixOrigins.add(new Batch.PrefixOrigin(name.getPrefix(), origin, time));
        }
    }
}
