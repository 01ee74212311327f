package io.ribwatch.service;

import io.ribwatch.settings.BadSetting;
import java.util.Optional;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartitionInfo;

/** How many replicas must have a record before Kafka acknowledges it. */
final class Replication {
    private Replication() {}

    /**
     * Unless it is set: two of three or more, so that no acknowledged record is on one disk alone. Of two replicas one,
     * or the restart of either broker would stop all writes.
     */
    static int minInSync(Optional<Integer> setting, int replicas) {
        int wanted = setting.orElse(replicas >= 3 ? 2 : 1);
        if (wanted < 1 || wanted > replicas) {
            throw new BadSetting("ribwatch.kafka.min-insync-replicas is " + wanted
                    + ", but must be from 1 to the replication factor, which is " + replicas);
        }
        return wanted;
    }

    /** Refuses a minimum that no topic could meet. A factor below 1 leaves the number of replicas to the brokers. */
    static void check(Optional<Integer> setting, Optional<Short> factor) {
        if (setting.orElse(1) < 1) {
            throw new BadSetting(
                    "ribwatch.kafka.min-insync-replicas is " + setting.orElseThrow() + ", but must be at least 1");
        }
        factor.filter(replicas -> replicas > 0).ifPresent(replicas -> minInSync(setting, replicas));
    }

    /** Whether a topic whose own minimum cannot be read would take no records, if that were the usual one. */
    static boolean mayBeOut(TopicDescription topic, Optional<Integer> setting) {
        int replicas = topic.partitions().get(0).replicas().size();
        return outage(topic, setting.orElse(minInSync(Optional.empty(), replicas)))
                .isPresent();
    }

    /** What to tell of a topic that exists and asks for fewer replicas than a new one would. */
    static Optional<String> advice(String topic, int replicas, int minInSync, Optional<Integer> setting) {
        int wanted = minInSync(setting.map(set -> Math.min(set, replicas)), replicas);
        return minInSync >= wanted
                ? Optional.empty()
                : Optional.of(topic + " has " + replicas + " replicas but min.insync.replicas=" + minInSync
                        + ", so acknowledged records can be lost with a broker. Run kafka-configs.sh --alter --topic "
                        + topic + " --add-config min.insync.replicas=" + wanted);
    }

    /** Why one of the topic's partitions takes no records, if so. */
    static Optional<String> outage(TopicDescription topic, int minInSync) {
        for (TopicPartitionInfo partition : topic.partitions()) {
            String name = "partition " + partition.partition() + " of " + topic.name();
            int needed = Math.min(minInSync, partition.replicas().size());
            if (partition.leader() == null || partition.leader().isEmpty()) {
                return Optional.of(name + " has no leader");
            } else if (partition.isr().size() < needed) {
                return Optional.of(name + " has too few replicas in sync: "
                        + partition.isr().size() + ", and needs " + needed);
            }
        }
        return Optional.empty();
    }
}
