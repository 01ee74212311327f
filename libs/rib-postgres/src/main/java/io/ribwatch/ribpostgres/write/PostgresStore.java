package io.ribwatch.ribpostgres.write;

import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.Discrepancies;
import io.ribwatch.rib.rules.PendingRoute;
import io.ribwatch.rib.rules.RecordCheck;
import io.ribwatch.rib.rules.RibStore;
import io.ribwatch.rib.rules.StoredPeer;
import io.ribwatch.store.DatabaseFailure;
import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The RIB as one transaction sees it. */
final class PostgresStore implements RibStore {
    private final Sql sql;
    private final Sql autocommit;
    private final int partition;
    private final Batch batch;
    private final Supplier<RouteRows> opening;

    /** Null until the transaction names a route. */
    private @Nullable RouteRows routes;

    /** @param autocommit routers are created outside the transaction, or every other partition would wait for it */
    PostgresStore(Sql sql, Sql autocommit, int partition, Batch batch, Supplier<RouteRows> opening) {
        this.sql = sql;
        this.autocommit = autocommit;
        this.partition = partition;
        this.batch = batch;
        this.opening = opening;
    }

    private RouteRows routes() {
        if (routes == null) {
            routes = opening.get();
        }
        return routes;
    }

    /** Ends the transaction's work on routes. Returns what to run once it has committed. */
    Runnable finish() {
        if (routes == null) {
            return () -> {};
        }
        routes.log(batch);
        return routes::remember;
    }

    @Override
    public RouterId routerId(BmpConnection connection) {
        RouterIdentity router = connection.getRouter();
        // One at a time, so that partitions that race do not use up IDs.
        synchronized (PostgresStore.class) {
            autocommit.run(
                    """
                    INSERT INTO router (key, name, address, state, since, collector, first_seen, imported, spared, outside)
                    SELECT $1, $2, $3::text::inet, 'up', from_micros($4), $5,
                        CASE WHEN $6 THEN 'epoch' ELSE from_micros($4) END, $6, $6, $7
                    WHERE NOT EXISTS (SELECT FROM router WHERE key = $1)
                    ON CONFLICT (key) DO NOTHING
                    """,
                    router.getKey(),
                    router.getName(),
                    router.getAddress(),
                    connection.getStartedMicros(),
                    connection.getCollector(),
                    router.getImported(),
                    router.getOutside());
            if (router.getImported()) {
                autocommit.script("CALL suspend_retention_policies()");
            }
        }
        return new RouterId(
                sql.one("SELECT id FROM router WHERE key = $1", router.getKey()).getInteger(0));
    }

    @Override
    public @Nullable List<StoredPeer> takeOver(RouterId router, BmpConnection connection, PeerIdentity identity) {
        List<Row> others = sql.rows(
                        """
                SELECT p.id, p.partition, to_micros(l.started_at)
                FROM peer p LEFT JOIN router_link l USING (partition, router_id)
                WHERE p.router_id = $1 AND p.type = $2 AND p.distinguisher = $3 AND p.address = $4::text::inet AND p.partition <> $5
                """,
                        router.value(),
                        identity.getType(),
                        identity.getDistinguisher(),
                        identity.getAddress(),
                        partition)
                .toList();
        if (others.stream().anyMatch(other -> other.getLong(2) > connection.getStartedMicros())) {
            return null;
        }
        return others.stream()
                .map(other -> move(other.getInteger(0), other.getInteger(1)))
                .toList();
    }

    private StoredPeer move(int peerId, int from) {
        // Makes the other partition's writer forget the peer.
        sql.run("UPDATE writer_partition SET revision = revision + 1 WHERE partition = $1", from);
        String move = "UPDATE peer SET partition = $2 WHERE id = $1 AND partition = $3";
        if (sql.run(move, peerId, partition, from).rowCount() == 0) {
            throw new DatabaseFailure("a third partition has just taken the peer " + peerId);
        }
        return PeerRows.load(sql, partition, peerId).get(0);
    }

    @Override
    public StoredPeer newPeer(RouterId router, QualifiedIdentity qualified) {
        PeerIdentity identity = qualified.identity();
        RecordCheck.checkAddress(identity.getAddress());
        return sql.rows(
                        """
                INSERT INTO peer (router_id, type, distinguisher, address, distinguisher_bytes, speaker, partition)
                VALUES ($1, $2, $3, $4::text::inet, $5, $6, $7) ON CONFLICT ON CONSTRAINT peer_identity DO NOTHING RETURNING id
                """,
                        router.value(),
                        identity.getType(),
                        identity.getDistinguisher(),
                        identity.getAddress(),
                        qualified.distinguisherBytes(),
                        qualified.speaker(),
                        partition)
                .findFirst()
                .map(created -> StoredPeer.blank(new PeerId(created.getInteger(0)), router, qualified))
                .orElseThrow(() ->
                        new DatabaseFailure("another partition has just created the peer " + identity.getAddress()));
    }

    @Override
    public void requalify(PeerId peer, QualifiedIdentity identity) {
        sql.run(
                "UPDATE peer SET distinguisher_bytes = $2, speaker = $3 WHERE id = $1",
                peer.value(),
                identity.distinguisherBytes(),
                identity.speaker());
    }

    @Override
    public TableId newTableId() {
        return new TableId(sql.one("SELECT nextval(pg_get_serial_sequence('rib_table', 'id'))::integer")
                .getInteger(0));
    }

    @Override
    public List<PendingRoute> find(Collection<RouteId> named) {
        return routes().find(List.copyOf(named));
    }

    @Override
    public Scan scan(TableId table, @Nullable RouteId from, int rows, int below) {
        return routes().scan(table, from, rows, below);
    }

    @Override
    public void write(Collection<PendingRoute> pending) {
        if (!pending.isEmpty() || !batch.attributeSets.isEmpty()) {
            routes().write(pending, batch);
        }
    }

    @Override
    public Discrepancies.Store discrepancies() {
        return new DiscrepancyRows(sql);
    }
}
