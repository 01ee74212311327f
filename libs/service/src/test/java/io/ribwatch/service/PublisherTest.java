package io.ribwatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.ribwatch.events.Topics;
import io.ribwatch.kafka.TopicFollower;
import io.ribwatch.testing.FreePorts;
import io.ribwatch.testing.TestKafka;
import io.ribwatch.testing.Wait;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The publisher and the cluster's watcher against a real broker. */
class PublisherTest implements KafkaSettings {
    private static final int RECORDS = 500;

    private final Timers timers = new Timers();
    private volatile int partitions = 2;
    private volatile Optional<Integer> minInSync = Optional.empty();
    private volatile Optional<Short> replicas = Optional.empty();
    private Cluster cluster;

    @Override
    public int partitions() {
        return partitions;
    }

    @Override
    public Optional<Short> replicationFactor() {
        return replicas;
    }

    @Override
    public Optional<Integer> minInsyncReplicas() {
        return minInSync;
    }

    @Override
    public Duration retention() {
        return Duration.ofHours(1);
    }

    @AfterEach
    void stop() {
        timers.stop(new ShutdownEvent());
        if (cluster != null) {
            cluster.stop();
        }
    }

    @Test
    void whatWaitsWhenKafkaLosesItsDataArrivesInOrder() throws Exception {
        TestKafka lost = new TestKafka();
        cluster = new Cluster(this, Map.of("bootstrap.servers", lost.address.toString()));
        Publisher publisher = new Publisher(cluster, timers);
        Subscriptions subscriptions = new Subscriptions(cluster);
        List<Integer> commands = new CopyOnWriteArrayList<>();
        try (lost) {
            cluster.start(new StartupEvent(), timers);
            subscriptions.add(Topics.COMMANDS, record -> commands.add(number(record.value())));
            Wait.until(() -> assertThat(cluster.problem()).isEmpty());
            publisher.send(Topics.BMP, 0, null, value(-1)).join();
            publisher.send(Topics.COMMANDS, 0, null, value(0)).join();
            Wait.until(() -> assertThat(commands).containsExactly(0));
        }
        Wait.until(() -> assertThat(publisher.problem()).isPresent());
        partitions = 1;
        CompletableFuture<Void> homeless = publisher.send(Topics.BMP, 1, null, value(0));
        List<CompletableFuture<Void>> sent = new ArrayList<>();
        for (int i = 0; i < RECORDS; i++) {
            sent.add(publisher.send(Topics.BMP, 0, null, value(i)));
        }
        sent.add(publisher.send(Topics.COMMANDS, 0, null, value(1)));
        sent.add(publisher.send(Topics.COMMANDS, 0, null, value(2)));

        try (TestKafka empty = new TestKafka(lost.address);
                TopicFollower bmp = new TopicFollower(
                        Map.of("bootstrap.servers", empty.address.toString()),
                        Topics.BMP,
                        TopicFollower.Start.BEGINNING)) {
            Wait.until(() -> assertThat(sent).allMatch(CompletableFuture::isDone));
            sent.forEach(CompletableFuture::join);
            assertThatThrownBy(homeless::join).hasMessageContaining("no longer has a partition 1");
            Wait.until(() -> assertThat(commands).containsSubsequence(0, 1, 2));
            Wait.until(() -> assertThat(publisher.problem()).isEmpty());
            assertThat(publisher.replacedProducers()).isPositive();

            List<Integer> stored = new ArrayList<>();
            Wait.until(() -> {
                bmp.poll(Duration.ofMillis(100)).forEach(record -> stored.add(number(record.value())));
                assertThat(stored)
                        .containsSubsequence(IntStream.range(0, RECORDS).boxed().toList());
            });
        } finally {
            subscriptions.stop();
            publisher.stop();
        }
    }

    @Test
    void ofThreeReplicasTwoMustHaveARecordAndOneAloneIsAnOutage() throws Exception {
        try (TestKafka kafka = new TestKafka();
                Admin admin = Admin.create(Map.of("bootstrap.servers", kafka.address.toString()))) {
            minInSync = Optional.of(2);
            cluster = new Cluster(this, Map.of("bootstrap.servers", kafka.address.toString()));
            cluster.start(new StartupEvent(), timers);
            Wait.until(() -> assertThat(cluster.problem().orElse("")).contains("the replication factor, which is 1"));

            AutoCloseable second = kafka.addBroker();
            AutoCloseable third = kafka.addBroker();
            timers.stop(new ShutdownEvent());
            cluster.stop();
            replicas = Optional.of((short) 3);
            minInSync = Optional.empty();
            cluster = new Cluster(this, Map.of("bootstrap.servers", kafka.address.toString()));
            cluster.start(new StartupEvent(), timers);
            Wait.until(() -> assertThat(cluster.problem()).isEmpty());
            TopicAdmin topics = new TopicAdmin(admin, this);
            Wait.until(() -> assertThatCode(() -> assertThat(TopicAdmin.NAMES)
                            .extracting(
                                    name -> topics.limits(name).orElseThrow().minInSync())
                            .containsOnly(2))
                    .doesNotThrowAnyException());

            second.close();
            third.close();
            Wait.until(() -> assertThat(cluster.problem().orElse("")).contains("too few replicas in sync: 1"));
            assertThat(cluster.reachableFor()).isZero();
        }
    }

    @Test
    void badSettingsEndTheStart() throws Exception {
        assertThatThrownBy(() -> new Cluster(this, Map.of("bootstrap.servers", "127.0.0.1")))
                .hasStackTraceContaining("Invalid url");

        String nobody = "127.0.0.1:" + FreePorts.next();
        cluster = new Cluster(this, Map.of("bootstrap.servers", nobody, "acks", "1"));
        assertThatThrownBy(() -> new Publisher(cluster, timers)).hasMessageContaining("Must set acks to all");

        replicas = Optional.of((short) 2);
        minInSync = Optional.of(3);
        assertThatThrownBy(() -> new Cluster(this, Map.of("bootstrap.servers", nobody)))
                .hasMessageContaining("ribwatch.kafka.min-insync-replicas is 3");
    }

    /** Large enough that the records need many batches. */
    private static byte[] value(int number) {
        return ByteBuffer.allocate(20_000).putInt(number).array();
    }

    private static int number(byte[] value) {
        return ByteBuffer.wrap(value).getInt();
    }
}
