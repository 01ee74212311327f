package io.ribwatch.ribpostgres.write;

import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.Outgoing;
import io.ribwatch.rib.rules.PartitionRib;
import io.ribwatch.rib.rules.Timeouts;
import io.ribwatch.store.Database;
import io.ribwatch.store.DatabaseFailure;
import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;
import java.time.Duration;
import java.util.List;

/**
 * One partition's state, in memory and in the database. A batch commits together with the offset after it and the
 * Kafka records that it causes. After any exception this object is out of step and must be claimed anew.
 */
public final class StoredPartition {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    /** Every statement here goes by key, but statistics lag far behind a table that is being loaded. */
    private static final String SETTINGS = """
            SET LOCAL enable_seqscan = off; SET LOCAL enable_hashjoin = off; SET LOCAL enable_mergejoin = off;
            SET LOCAL enable_bitmapscan = off; SET LOCAL jit = off; SET LOCAL plan_cache_mode = force_generic_plan
            """;

    private final Database database;
    private final SharedRows shared;
    private final Numbering numbering = new Numbering();
    private final int partition;
    private final PartitionRib rib;
    private final String topicId;
    private long nextOffset;
    private long revision;
    private List<Outgoing.Message> unsent;

    private StoredPartition(
            Database database, SharedRows shared, Row row, PartitionRib rib, List<Outgoing.Message> unsent) {
        this.database = database;
        this.shared = shared;
        this.rib = rib;
        this.unsent = unsent;
        partition = row.getInteger("partition");
        topicId = row.getString("topic_id");
        nextOffset = row.getLong("next_offset");
        revision = row.getLong("revision");
    }

    /** Takes the partition from whichever writer had it: that one's next commit fails. */
    public static StoredPartition claim(
            Database database, SharedRows shared, int partition, String topicId, int partitions, Timeouts timeouts) {
        return database.withConnection(
                PATIENCE,
                sql -> sql.transaction(() -> {
                    sql.run("""
                    INSERT INTO writer_partition AS w (partition, topic_id, next_offset) VALUES ($1, $2, 0)
                    ON CONFLICT (partition) DO UPDATE SET revision = w.revision + 1
                    """, partition, topicId);
                    Orphans.adopt(sql, partition, topicId, partitions);
                    Row row = sql.one("SELECT * FROM writer_partition WHERE partition = $1", partition);
                    PartitionRib rib = new PartitionRib(
                            RouterRows.load(sql, partition, row.getJsonObject("heard")),
                            PeerRows.load(sql, partition, null),
                            timeouts);
                    List<Outgoing.Message> unsent = new OutboxRows(sql, partition).read();
                    return new StoredPartition(database, shared, row, rib, unsent);
                }));
    }

    public PartitionRib rib() {
        return rib;
    }

    /** The topic that the offset belonged to when the partition was claimed. */
    public String topicId() {
        return topicId;
    }

    public long nextOffset() {
        return nextOffset;
    }

    /** The outbox. Kafka must have all of it before the next commit, which empties it. */
    public List<Outgoing.Message> unsent() {
        return unsent;
    }

    /** Applies the records on top of what {@code batch} already holds, and takes the sweep {@code sweepRows} further. */
    public void commit(Batch batch, List<BmpRecord> records, int sweepRows, String topic, long offsetAfter) {
        database.withConnection(
                        PATIENCE,
                        sql -> sql.pipelined(() -> {
                            sql.script(SETTINGS);
                            fence(sql);
                            PostgresStore store = new PostgresStore(
                                    sql,
                                    database.autocommit(PATIENCE),
                                    partition,
                                    batch,
                                    () -> new RouteRows(sql, shared.lock(sql), numbering));
                            rib.apply(records, store, batch);
                            rib.sweep(sweepRows, store, batch);
                            RouterRows.save(sql, partition, batch);
                            PeerRows.save(sql, batch);
                            HistoryRows.write(sql, batch);
                            replaceOutbox(sql, batch.outgoing.finish());
                            sql.write("""
                            UPDATE writer_partition SET revision = revision + 1, topic_id = $2, next_offset = $3, heard = $4
                            WHERE partition = $1
                            """, partition, topic, offsetAfter, RouterRows.heard(rib.routers()));
                            return store.finish();
                        }))
                .run();
        revision++;
        nextOffset = offsetAfter;
    }

    private void fence(Sql sql) {
        String unchanged =
                "SELECT 1 FROM writer_partition WHERE partition = $1 AND revision = $2 AND next_offset = $3 FOR UPDATE";
        if (sql.run(unchanged, partition, revision, nextOffset).size() == 0) {
            throw new DatabaseFailure("its stored state was changed by another writer or by a restore");
        }
    }

    private void replaceOutbox(Sql sql, List<Outgoing.Message> messages) {
        OutboxRows outbox = new OutboxRows(sql, partition);
        if (!unsent.isEmpty()) {
            outbox.clear();
        }
        outbox.add(messages);
        unsent = messages;
    }
}
