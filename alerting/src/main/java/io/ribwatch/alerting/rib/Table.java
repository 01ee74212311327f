package io.ribwatch.alerting.rib;

import io.ribwatch.network.Session;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bmp.View;

/**
 * A unicast table that rules judge.
 *
 * @param reporter the session whose router reports it. For what we announce, that may be the neighbour's end of the session
 * @param since when it took its state, in microseconds
 */
public record Table(
        int id, Session session, Session reporter, View view, boolean v6, TableState state, long since, long routes) {
    /** A row of {@code rib_table}. */
    public record Stored(int id, int peerId, View view, boolean v6, TableState state, long since, long routes) {}

    public boolean isOutbound() {
        return view.isOutbound();
    }

    /** Whether a route of this time came with the table's dump, which says nothing of how old it is. */
    public boolean wasDumping(long time) {
        return state != TableState.SYNCED || time <= since;
    }
}
