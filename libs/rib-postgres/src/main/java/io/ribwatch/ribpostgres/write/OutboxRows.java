package io.ribwatch.ribpostgres.write;

import com.google.protobuf.ByteString;
import io.ribwatch.rib.rules.Outgoing;
import io.ribwatch.store.Sql;
import io.vertx.core.buffer.Buffer;
import java.util.List;
import net.jpountz.lz4.LZ4Factory;

/** The Kafka records that wait for a partition's next commit. Those of a dump would outweigh its routes if they were not compressed. */
record OutboxRows(Sql sql, int partition) {
    List<Outgoing.Message> read() {
        return sql.rows("SELECT topic, key, value, plain_bytes FROM outbox WHERE partition = $1 ORDER BY id", partition)
                .map(row -> {
                    byte[] value = row.getBuffer(2).getBytes();
                    Integer plainBytes = row.getInteger(3);
                    return new Outgoing.Message(
                            row.getString(0),
                            row.getString(1),
                            ByteString.copyFrom(
                                    plainBytes == null
                                            ? value
                                            : LZ4Factory.fastestInstance()
                                                    .safeDecompressor()
                                                    .decompress(value, plainBytes)));
                })
                .toList();
    }

    void clear() {
        sql.write("DELETE FROM outbox WHERE partition = $1", partition);
    }

    void add(List<Outgoing.Message> messages) {
        sql.forEach(
                messages,
                "INSERT INTO outbox (partition, topic, key, value, plain_bytes) VALUES ($1, $2, $3, $4, $5)",
                message -> Sql.values(
                        partition,
                        message.topic(),
                        message.key(),
                        Buffer.buffer(LZ4Factory.fastestInstance()
                                .fastCompressor()
                                .compress(message.value().toByteArray())),
                        message.value().size()));
    }
}
