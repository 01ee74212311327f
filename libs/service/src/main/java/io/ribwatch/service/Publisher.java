package io.ribwatch.service;

import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Sends records to Kafka in the order given, without ever blocking the caller. A record is retried for as long as it
 * takes, because giving one up would let the next overtake it. Callers therefore bound what they have in flight.
 */
@Singleton
public final class Publisher {
    private static final Duration DRAIN = Duration.ofSeconds(8);

    private final KafkaProducer<String, byte[]> producer;
    private final ExecutorService sender = Executors.newSingleThreadExecutor(task -> new Thread(task, "kafka-sender"));

    Publisher(Cluster cluster) {
        Map<String, Object> config = cluster.clientConfig();
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        config.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE);
        config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, (long) Integer.MAX_VALUE);
        config.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topics.MAX_RECORD_BYTES);
        config.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        config.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 1);
        producer = new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
    }

    /**
     * Completes when Kafka has the record, or with an error that no retry can cure. A null partition goes by key.
     * Records with neither go to the first partition, and so stay in order if their topic is given more.
     */
    public CompletableFuture<Void> send(String topic, @Nullable Integer partition, @Nullable String key, byte[] value) {
        CompletableFuture<Void> acknowledged = new CompletableFuture<>();
        Integer chosen = partition == null && key == null ? Integer.valueOf(0) : partition;
        try {
            sender.execute(() -> produce(new ProducerRecord<>(topic, chosen, key, value), acknowledged));
        } catch (RejectedExecutionException shuttingDown) {
            acknowledged.completeExceptionally(shuttingDown);
        }
        return acknowledged;
    }

    /** Sends a record about a router to every partition of the BMP topic, marking one copy as the primary. */
    public CompletableFuture<Void> broadcast(BmpRecord.Builder record, String routerKey, int partitions) {
        int primary = Topics.partition(routerKey, partitions);
        return CompletableFuture.allOf(IntStream.range(0, partitions)
                .mapToObj(partition -> send(
                        Topics.BMP,
                        partition,
                        routerKey,
                        record.setPrimary(partition == primary).build().toByteArray()))
                .toArray(CompletableFuture<?>[]::new));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the outcome.
    private void produce(ProducerRecord<String, byte[]> record, CompletableFuture<Void> acknowledged) {
        try {
            producer.send(record, (metadata, failure) -> {
                if (failure == null) {
                    acknowledged.complete(null);
                } else {
                    acknowledged.completeExceptionally(failure);
                }
            });
        } catch (RuntimeException e) {
            acknowledged.completeExceptionally(e);
        }
    }

    @jakarta.annotation.PreDestroy
    void stop() {
        sender.shutdown();
        try {
            producer.close(sender.awaitTermination(DRAIN.toSeconds(), TimeUnit.SECONDS) ? DRAIN : Duration.ZERO);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        sender.shutdownNow();
    }
}
