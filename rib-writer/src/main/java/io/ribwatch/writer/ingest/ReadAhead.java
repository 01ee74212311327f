package io.ribwatch.writer.ingest;

import io.ribwatch.service.Cluster;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jboss.logging.Logger;

/** Reads ahead in the partitions that lag, for their early records. It reads nothing while none does. */
record ReadAhead(Cluster cluster, Map<TopicPartition, PartitionWorker> workers) implements Runnable {
    private static final Logger LOG = Logger.getLogger(ReadAhead.class);
    private static final Duration POLL = Duration.ofMillis(100);

    @Override
    public void run() {
        Map<String, Object> config = cluster.clientConfig();
        config.remove(ConsumerConfig.GROUP_ID_CONFIG);
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) POLL.toMillis());
        config.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 8 << 20);
        KafkaConsumer<String, byte[]> consumer = Cluster.onceResolved(
                () -> new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer()));
        try {
            while (!Thread.currentThread().isInterrupted()) {
                if (!readAhead(consumer)) {
                    LockSupport.parkNanos(POLL.toNanos());
                }
            }
        } finally {
            Thread.interrupted();
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private boolean readAhead(KafkaConsumer<String, byte[]> consumer) {
        Map<TopicPartition, Inbox> lagging = new HashMap<>();
        workers.forEach((partition, worker) -> {
            if (worker.inbox.lags()) {
                lagging.put(partition, worker.inbox);
            }
        });
        try {
            Set<TopicPartition> before = consumer.assignment();
            if (!before.equals(lagging.keySet())) {
                consumer.assign(lagging.keySet());
            }
            if (lagging.isEmpty()) {
                return false;
            }
            lagging.forEach((partition, inbox) -> {
                long wanted = inbox.readAheadFrom();
                if (!before.contains(partition) || consumer.position(partition) != wanted) {
                    consumer.seek(partition, wanted);
                }
            });
            ConsumerRecords<String, byte[]> records = consumer.poll(POLL);
            lagging.forEach((partition, inbox) -> records.records(partition)
                    .forEach(record -> inbox.early.offer(record.offset(), record.key(), record.value())));
            return true;
        } catch (InterruptException e) {
            return false;
        } catch (KafkaException e) {
            LOG.debugf(e, "Reading ahead failed and is retried");
            return false;
        }
    }
}
