package io.ribwatch.ribpostgres.write;

import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;

/**
 * Partitions of an earlier BMP topic that the present one lacks. No writer is ever given them, so their tables would
 * look current for ever.
 */
final class Orphans {
    private Orphans() {}

    /** Moves a share of them into {@code partition}, which then counts as having lost records. */
    static void adopt(Sql sql, int partition, String topicId, int partitions) {
        for (Row row : sql.run(
                "DELETE FROM writer_partition WHERE partition >= $2 AND partition % $2 = $1 AND topic_id <> $3 RETURNING partition, heard",
                partition, partitions, topicId)) {
            int orphan = row.getInteger(0);
            sql.run("""
                    WITH moved AS (DELETE FROM router_link WHERE partition = $2 RETURNING *)
                    INSERT INTO router_link AS l (partition, router_id, connection_id, started_at, collector, is_primary, state)
                    SELECT $1, router_id, connection_id, started_at, collector, is_primary, state FROM moved
                    ON CONFLICT (partition, router_id) DO UPDATE SET is_primary = l.is_primary OR excluded.is_primary
                    """, partition, orphan);
            sql.run("UPDATE peer SET partition = $1 WHERE partition = $2", partition, orphan);
            sql.run("UPDATE outbox SET partition = $1 WHERE partition = $2", partition, orphan);
            sql.run(
                    "UPDATE writer_partition SET topic_id = '', heard = $2::jsonb || heard WHERE partition = $1",
                    partition,
                    row.getJsonObject(1));
        }
    }
}
