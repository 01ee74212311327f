package io.ribwatch.alerting.outside;

import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.service.Cluster;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The topic that the writer reads. Records keep their order, and each future completes when Kafka has them. */
interface RecordSink {
    /** Empty until Kafka has answered. */
    Optional<Cluster.BmpTopic> topic();

    CompletableFuture<Void> send(int partition, String key, BmpRecord record);

    CompletableFuture<Void> broadcast(BmpRecord.Builder record, String routerKey, int partitions);
}
