package io.ribwatch.collector.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.testing.ServiceServers;
import io.ribwatch.testing.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** What the collector sends to Kafka from now on. Each topic has one partition, so its records are in order. */
final class Published implements AutoCloseable {
    private final KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(
            Map.of("bootstrap.servers", ServiceServers.setting("kafka.bootstrap.servers"), "fetch.max.wait.ms", 50),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
    private final List<BmpRecord> records = new ArrayList<>();
    private final List<DeadLetter> letters = new ArrayList<>();

    Published() {
        List<TopicPartition> partitions =
                List.of(new TopicPartition(Topics.BMP, 0), new TopicPartition(Topics.DEAD_LETTERS, 0));
        consumer.assign(partitions);
        consumer.endOffsets(partitions).forEach(consumer::seek);
    }

    /** The records about the router at that address. */
    List<BmpRecord> from(String address) throws InvalidProtocolBufferException {
        read();
        return records.stream()
                .filter(record ->
                        record.getConnection().getRouter().getAddress().equals(address))
                .toList();
    }

    /** Each announcement as its prefix and its path ID. */
    List<String> routes(String address) throws InvalidProtocolBufferException {
        return from(address).stream()
                .flatMap(record -> record.getPeer().getEventsList().stream())
                .flatMap(event -> event.getAnnounced().getRoutesList().stream())
                .map(route -> route.getPrefix() + " " + route.getPathId())
                .toList();
    }

    /** Waits for the end of the router's connection, after which nothing more can come, and returns the reason. */
    String awaitEnd(String address) throws InvalidProtocolBufferException {
        Wait.until(() -> assertThat(from(address)).anyMatch(BmpRecord::hasClosed));
        List<BmpRecord> all = from(address);
        return all.get(all.size() - 1).getClosed().getReason();
    }

    List<DeadLetter> deadLetters(String address) throws InvalidProtocolBufferException {
        read();
        return letters.stream()
                .filter(letter -> letter.getRouterAddress().equals(address))
                .toList();
    }

    private void read() throws InvalidProtocolBufferException {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(10))) {
            if (record.topic().equals(Topics.BMP)) {
                records.add(BmpRecord.parseFrom(record.value()));
            } else {
                letters.add(DeadLetter.parseFrom(record.value()));
            }
        }
    }

    @Override
    public void close() {
        consumer.close();
    }
}
