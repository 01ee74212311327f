package io.ribwatch.alerting.rib;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.Micros;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.TableChanged;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.TestCluster;
import io.ribwatch.testing.TestKafka;
import io.ribwatch.testing.Wait;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.List;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;

class ChangeReaderTest {
    private static final byte[] TABLE_DOWN = ChangeRecord.newBuilder()
            .addChanges(Change.newBuilder().setTable(TableChanged.newBuilder().setState("down")))
            .build()
            .toByteArray();

    @Test
    void changesAreReadWhileAnotherTopicCannotBeCreated() throws Exception {
        try (TestKafka kafka = new TestKafka();
                TestCluster service = new TestCluster(kafka.address.toString());
                Admin admin = Admin.create(service.cluster.clientConfig());
                ChangeReader reader = new ChangeReader(service.cluster, new JsonObject(), Micros.now())) {
            Cluster cluster = service.cluster;
            Wait.until(() -> assertThat(cluster.problem()).isEmpty());
            assertReadsATableGoingDown(cluster, reader);

            service.failToCreateTopics();
            admin.deleteTopics(List.of(Topics.RPKI)).all().get();
            Wait.until(() -> assertThat(cluster.problem()).get().asString().containsIgnoringCase("replication factor"));

            assertReadsATableGoingDown(cluster, reader);
            assertThat(reader.offsets().getLong("0")).isEqualTo(2);
        }
    }

    private static void assertReadsATableGoingDown(Cluster cluster, ChangeReader reader) throws Exception {
        try (KafkaProducer<byte[], byte[]> writer =
                new KafkaProducer<>(cluster.clientConfig(), new ByteArraySerializer(), new ByteArraySerializer())) {
            writer.send(new ProducerRecord<>(Topics.CHANGES, TABLE_DOWN)).get();
        }
        Wait.until(() -> assertThat(StreamSupport.stream(
                                reader.poll(Duration.ofMillis(100), tables -> false)
                                        .spliterator(),
                                false)
                        .toList())
                .containsExactly(ChangeRecord.parseFrom(TABLE_DOWN)));
    }
}
