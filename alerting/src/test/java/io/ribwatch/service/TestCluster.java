package io.ribwatch.service;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** A service's view of a Kafka, without Quarkus around it. */
public final class TestCluster implements KafkaSettings, AutoCloseable {
    public final Cluster cluster;
    private final Timers timers = new Timers();
    private volatile short replicas = 1;

    public TestCluster(String address) {
        cluster = new Cluster(this, Map.of("bootstrap.servers", address));
        cluster.start(new StartupEvent(), timers);
    }

    /** From now on it asks for more replicas than there are brokers. */
    public void failToCreateTopics() {
        replicas = 3;
    }

    @Override
    public int partitions() {
        return 1;
    }

    @Override
    public Optional<Short> replicationFactor() {
        return Optional.of(replicas);
    }

    @Override
    public Optional<Integer> minInsyncReplicas() {
        return Optional.empty();
    }

    @Override
    public Duration retention() {
        return Duration.ofDays(1);
    }

    @Override
    public void close() {
        timers.stop(new ShutdownEvent());
        cluster.stop();
    }
}
