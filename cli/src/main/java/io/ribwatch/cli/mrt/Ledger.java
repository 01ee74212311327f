package io.ribwatch.cli.mrt;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.schema.Jdbc;
import io.ribwatch.wire.mrt.MrtPeer;
import io.ribwatch.wire.net.IpAddress;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** What the database knows of one imported router. Only the writer changes it. Holds the router's lock while open. */
final class Ledger implements AutoCloseable {
    record Entry(
            String digest, String name, long last, long connectionId, long started, int lastPeerId, boolean complete) {}

    /** @param sequence its last batch on the connection */
    record Peer(int id, ImportedPeer key, MrtPeer facts, long connectionId, long sequence) {}

    /** @param sparedUntil 0 if the router's history is no longer spared */
    record Aged(long first, String keep, long sparedUntil) {}

    private final DatabaseUrl database;
    private final Jdbc sql;

    Ledger(DatabaseUrl database) {
        this.database = database;
        try {
            sql = database.open();
        } catch (SQLException e) {
            throw database.unusable(e);
        }
    }

    /** Two imports into one router would mix their files' times. */
    void lock(String name) {
        if (!list(
                        "SELECT pg_try_advisory_lock(hashtext('ribwatch import'), hashtext(?))",
                        row -> row.getBoolean(1),
                        name)
                .get(0)) {
            throw new Failure("another import into the router " + name + " is running; wait for it to end");
        }
    }

    /** The imported router of this name, or a new one. A retired one is never taken up again. */
    RouterIdentity router(String name) {
        List<String> keys = list(
                "SELECT key FROM router WHERE name = ? AND imported AND state <> 'retired'",
                row -> row.getString(1),
                name);
        if (keys.isEmpty()
                && !list("SELECT 1 FROM router WHERE name = ? AND state <> 'retired'", row -> true, name)
                        .isEmpty()) {
            throw new Failure("a router that reports over BMP is named " + name + "; choose another name, such as "
                    + name + "-archive");
        }
        long earlier = list("SELECT count(*) FROM router WHERE name = ? AND imported", row -> row.getLong(1), name)
                .get(0);
        return RouterIdentity.newBuilder()
                .setKey(keys.isEmpty() ? "import-" + (earlier + 1) + "/" + name : keys.get(0))
                .setName(name)
                .setAddress("0.0.0.0")
                .setImported(true)
                .build();
    }

    List<Entry> files(RouterIdentity router) {
        return list(
                """
                SELECT digest, f.name, to_micros(last_at), connection_id, to_micros(started_at), last_peer_id, complete
                FROM imported_file f JOIN router r ON r.id = f.router_id WHERE r.key = ? ORDER BY started_at
                """,
                row -> new Entry(
                        row.getString(1),
                        row.getString(2),
                        row.getLong(3),
                        row.getLong(4),
                        row.getLong(5),
                        row.getInt(6),
                        row.getBoolean(7)),
                router.getKey());
    }

    List<Peer> peers(RouterIdentity router) {
        return list(
                """
                SELECT p.id, p.type, p.distinguisher, host(p.address), p.speaker, p.asn, coalesce(host(p.bgp_id), '0.0.0.0'),
                    connection_id, sequence
                FROM peer p JOIN router r ON r.id = p.router_id WHERE r.key = ? ORDER BY p.id
                """,
                row -> new Peer(
                        row.getInt(1),
                        ImportedPeer.of(row.getString(2), row.getString(3), row.getString(4), row.getString(5)),
                        new MrtPeer(
                                IpAddress.parse(row.getString(4)), row.getLong(6), IpAddress.parse(row.getString(7))),
                        row.getLong(8),
                        row.getLong(9)),
                router.getKey());
    }

    /** The lines of {@link MainTables} and {@link ListedPeers}. */
    List<String> information(RouterIdentity router) {
        return list("SELECT unnest(information) FROM router WHERE key = ?", row -> row.getString(1), router.getKey());
    }

    /** By partition, the first offset that the writer has not applied. */
    Map<Integer, Long> applied() {
        return list(
                        "SELECT partition, next_offset FROM writer_partition",
                        row -> Map.entry(row.getInt(1), row.getLong(2)))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** Present if the router's files reach further back than the history's retention. */
    Optional<Aged> aged(RouterIdentity router) {
        return list("""
                SELECT to_micros(f.first_at), justify_hours(keep)::text, to_micros((SELECT until FROM spared_import WHERE router_id = r.id))
                FROM router r, LATERAL (SELECT min(first_at) AS first_at FROM imported_file WHERE router_id = r.id) f, retention
                WHERE r.key = ? AND kind = 'history' AND f.first_at < greatest(retained_from, now() - keep)
                """, row -> new Aged(row.getLong(1), row.getString(2), row.getLong(3)), router.getKey()).stream()
                .findFirst();
    }

    private <T> List<T> list(String query, Jdbc.RowReader<T> reader, Object... values) {
        try {
            return sql.list(query, reader, values);
        } catch (SQLException e) {
            throw database.unusable(e);
        }
    }

    @Override
    public void close() {
        try {
            sql.close();
        } catch (SQLException e) {
            throw database.unusable(e);
        }
    }
}
