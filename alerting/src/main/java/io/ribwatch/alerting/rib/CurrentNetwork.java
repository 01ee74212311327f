package io.ribwatch.alerting.rib;

import io.ribwatch.network.Network;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.rpki.RoleSettings;
import io.ribwatch.store.Sql;
import org.jspecify.annotations.Nullable;

/** The network as the database has it. It is read again only when something about it has changed. */
public final class CurrentNetwork {
    private String version = "";
    private String document = "";
    private NetworkFile file = NetworkFile.EMPTY;
    private @Nullable Network network;

    /** The same object for as long as nothing changes. */
    public synchronized Network read(Sql sql) {
        String present = sql.one("SELECT version FROM network_version").getString(0);
        if (network == null || !present.equals(version)) {
            String stored = sql.one("SELECT document FROM network").getString(0);
            file = stored.equals(document) ? file : NetworkFile.of(stored);
            document = stored;
            network = new Network(
                    file,
                    RoleSettings.of(
                            sql.run("SELECT asn, role FROM neighbor_role"),
                            row -> row.getLong(0),
                            row -> row.getString(1)),
                    sql.rows("SELECT * FROM network_peer")
                            .map(row -> StoredPeer.of(
                                    row::getValue, row.getJsonObject("session").getMap()))
                            .toList());
            version = present;
        }
        return network;
    }
}
