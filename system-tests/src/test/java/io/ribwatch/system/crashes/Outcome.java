package io.ribwatch.system.crashes;

import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.wire.net.Prefix;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** What a load left behind for one router, without the times. */
record Outcome(String rib, String history, String counts) {
    private static final String OF_ROUTER = """
            JOIN rib_table t ON t.id = table_id JOIN peer p ON p.id = t.peer_id
            JOIN router r ON r.id = p.router_id AND r.name = '%s'
            """;

    static Outcome of(TestStack stack, String router) throws IOException, SQLException {
        TestDatabase database = stack.database();
        String tables = OF_ROUTER.formatted(router);
        return new Outcome(
                database.column("""
                        SELECT count(*) || ' ' || md5(string_agg(concat_ws(' ', p.address, prefix, a.as_path), ',' ORDER BY p.address, prefix))
                        FROM rib_route JOIN rib_attributes a ON a.id = attributes
                        """ + tables).get(0),
                database.column("""
                        SELECT count(*) || ' ' || md5(string_agg(concat(p.address, prefix, was.digest, '>', became.digest), ','
                            ORDER BY p.address, time, prefix))
                        FROM rib_change LEFT JOIN rib_attributes was ON was.id = old_attributes
                            LEFT JOIN rib_attributes became ON became.id = new_attributes
                        """ + tables).get(0),
                new TreeSet<>(stack.api.tables(router)) + " "
                        + database.column(
                                "SELECT sum(announcements) || ' ' || sum(withdrawals) FROM churn_day " + tables));
    }

    /** How many different route changes the change topic holds for each router. */
    static Map<String, Long> publishedChanges(TestStack stack) throws IOException {
        Map<String, Long> counts = new HashMap<>();
        Map<Integer, Set<Long>> seenByTable = new HashMap<>();
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(stack.kafkaConfig(), new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            List<TopicPartition> partitions = consumer.partitionsFor(Topics.CHANGES).stream()
                    .map(partition -> new TopicPartition(Topics.CHANGES, partition.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
                    ChangeRecord changes = ChangeRecord.parseFrom(record.value());
                    for (Change change : changes.getChangesList()) {
                        // The prefixes of one UPDATE differ in the last bits of their third byte.
                        long subject = change.hasRoute()
                                ? (Prefix.parse(change.getRoute().getRoute().getPrefix())
                                                        .address()
                                                        .high()
                                                >>> 40)
                                        & 255
                                : 0;
                        if (change.hasRoute()
                                && seenByTable
                                        .computeIfAbsent(change.getRoute().getTableId(), table -> new HashSet<>())
                                        .add((change.getTimeMicros() << 8) | subject)) {
                            counts.merge(changes.getRouter().getName(), 1L, Long::sum);
                        }
                    }
                }
            }
        }
        return counts;
    }
}
