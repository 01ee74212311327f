package io.ribwatch.service;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;

/** How missing topics are created. A topic that exists is left as it is. */
@ConfigMapping(prefix = "ribwatch.kafka")
public interface KafkaSettings {
    /** Partitions of the BMP and change topics, and so the most writers that can share the work. */
    @WithDefault("32")
    int partitions();

    /** The broker's default if absent. */
    Optional<Short> replicationFactor();

    /** How many replicas must have a record. If absent, it follows from the replication factor. */
    Optional<Integer> minInsyncReplicas();

    /** How long the writer can be away before records are lost. */
    @WithDefault("24h")
    Duration retention();
}
