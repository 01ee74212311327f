package io.ribwatch.alerting.rules;

import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import io.vertx.sqlclient.Row;
import java.util.Optional;

/** A table, with how many routes it holds. */
public record TableSize(Session session, View view, Family family, TableState state, long routes) {
    /** Reads a row of {@code rib_table}. Empty if its peer is retired, or newer than the network. */
    public static Optional<TableSize> of(Row row, Network network) {
        return network.session(row.getInteger("peer_id"))
                .filter(session -> !session.peer().isRetired())
                .map(session -> new TableSize(
                        session,
                        View.parse(row.getString("view")),
                        Family.parse(row.getString("family")),
                        TableState.parse(row.getString("state")),
                        row.getLong("routes")));
    }

    public int routerId() {
        return session.peer().router().id();
    }

    /** It is being dumped, or its router has stopped telling of it. */
    public boolean isUnsettled() {
        return state == TableState.SYNCING || state == TableState.STALE;
    }
}
