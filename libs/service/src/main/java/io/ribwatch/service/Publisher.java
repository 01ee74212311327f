package io.ribwatch.service;

import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * Sends records to Kafka in the order given, without ever blocking the caller. A record is retried for as long as it
 * takes, because giving one up would let the next overtake it. Callers therefore bound what they have in flight. After
 * a {@linkplain Sender producer has been replaced}, Kafka may have some records twice.
 */
@Singleton
public final class Publisher {
    private static final Duration DRAIN = Duration.ofSeconds(8);

    private final Cluster cluster;
    private final Sender sender;

    Publisher(Cluster cluster, Timers timers) {
        this.cluster = cluster;
        sender = new Sender(new Kafka(cluster, config(cluster)), System::nanoTime);
        sender.start();
        // A new cluster gives out the old one's producer IDs again, and would take one's batches for another's repeats.
        cluster.whenTopicIsNew(topic -> sender.replace("the topic " + topic + " was created anew", null));
        timers.repeat("kafka-stalls", Duration.ofSeconds(1), sender::replaceIfStalled);
    }

    private static Map<String, Object> config(Cluster cluster) {
        Map<String, Object> config = cluster.clientConfig();
        config.put(ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG, StringSerializer.class);
        config.put(ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG, ByteArraySerializer.class);
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        config.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE);
        config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, (long) Integer.MAX_VALUE);
        config.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topics.MAX_RECORD_BYTES);
        config.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        config.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 1);
        // Refuses bad settings at the start and not at the first record. Idempotence allows only acks=all.
        var unused = new ProducerConfig(config);
        return config;
    }

    /**
     * Completes when Kafka has the record, or with an error that no retry can cure. A null partition goes by key.
     * Records with neither go to the first partition, and so stay in order if their topic is given more.
     */
    public CompletableFuture<Void> send(String topic, @Nullable Integer partition, @Nullable String key, byte[] value) {
        Integer chosen = partition == null && key == null ? Integer.valueOf(0) : partition;
        return sender.send(new ProducerRecord<>(topic, chosen, key, value));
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

    /** Why this instance cannot publish although the cluster is well, if so. */
    public Optional<String> ownProblem() {
        return sender.problem()
                .filter(cause -> cluster.problem().isEmpty())
                .map(cause -> "Kafka answers, but does not take this instance's records: " + cause);
    }

    /** Why nothing can be published, whether that is the cluster's fault or this instance's. */
    public Optional<String> problem() {
        return cluster.problem().or(this::ownProblem);
    }

    long replacedProducers() {
        return sender.abandonedProducers();
    }

    @PreDestroy
    void stop() {
        try {
            sender.stop(DRAIN);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private record Kafka(Cluster cluster, Map<String, Object> config) implements Sender.Brokers {
        @Override
        public Producer<String, byte[]> newProducer() {
            return new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
        }

        @Override
        public Duration wellFor() {
            return cluster.reachableFor();
        }

        @Override
        public Optional<String> objection(ProducerRecord<String, byte[]> record) {
            Integer partition = record.partition();
            return record.topic().equals(Topics.BMP)
                            && partition != null
                            && partition >= cluster.bmpTopic().partitions()
                    ? Optional.of(Topics.BMP + " no longer has a partition " + partition)
                    : Optional.empty();
        }
    }
}
