package io.ribwatch.alerting.outside;

import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.Publisher;
import jakarta.inject.Provider;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.common.KafkaException;

/** @param publisher made at its first use, since an alerting without the view from outside may have no right to write */
record KafkaRecords(Cluster cluster, Provider<Publisher> publisher) implements RecordSink {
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
        return publisher.get().send(Topics.BMP, partition, key, record.toByteArray());
    }

    @Override
    public CompletableFuture<Void> broadcast(BmpRecord.Builder record, String routerKey, int partitions) {
        return publisher.get().broadcast(record, routerKey, partitions);
    }
}
