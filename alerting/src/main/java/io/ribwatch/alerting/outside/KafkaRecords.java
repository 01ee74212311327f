package io.ribwatch.alerting.outside;

import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.Publisher;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.KafkaException;

record KafkaRecords(Cluster cluster, Publisher publisher) implements RecordSink {
    @Override
    public Optional<Cluster.BmpTopic> topic() {
        try {
            return Optional.of(cluster.bmpTopic());
        } catch (KafkaException notYet) {
            return Optional.empty();
        }
    }

    @Override
    public CompletableFuture<Void> send(int partition, String key, BmpRecord record) {
        return publisher.send(Topics.BMP, partition, key, record.toByteArray());
    }

    @Override
    public CompletableFuture<Void> broadcast(BmpRecord.Builder record, String routerKey, int partitions) {
        return publisher.broadcast(record, routerKey, partitions);
    }
}
