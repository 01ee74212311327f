package io.ribwatch.service;

import static java.util.Objects.requireNonNull;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;

import io.ribwatch.events.Topics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TopicListing;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jboss.logging.Logger;

/** Creates and describes Ribwatch's topics. Each call waits for Kafka, and throws what Kafka answers. */
record TopicAdmin(Admin admin, KafkaSettings settings) {
    static final List<String> NAMES =
            List.of(Topics.BMP, Topics.CHANGES, Topics.RPKI, Topics.COMMANDS, Topics.DEAD_LETTERS);
    static final int TIMEOUT_MILLIS = 5000;

    private static final Logger LOG = Logger.getLogger(TopicAdmin.class);
    private static final long SMALL_TOPIC_BYTES = 64 << 20;

    /** What a topic that exists is set to. */
    record Limits(long retentionMillis, int minInSync) {}

    Map<String, TopicListing> list() {
        return await(admin.listTopics().namesToListings());
    }

    void createMissing(Set<String> existing) {
        for (NewTopic wanted : List.of(
                topic(Topics.BMP, settings.partitions(), settings.retention(), -1),
                topic(Topics.CHANGES, settings.partitions(), settings.retention(), -1),
                topic(Topics.RPKI, 1, settings.retention(), -1),
                topic(Topics.COMMANDS, 1, Duration.ofDays(1), SMALL_TOPIC_BYTES),
                topic(Topics.DEAD_LETTERS, 1, Duration.ofDays(7), SMALL_TOPIC_BYTES))) {
            try {
                if (!existing.contains(wanted.name())) {
                    minInSync(wanted)
                            .ifPresent(least -> wanted.configs().put(MIN_IN_SYNC_REPLICAS_CONFIG, least.toString()));
                    await(admin.createTopics(List.of(wanted)).all());
                    LOG.infof("Created topic %s", wanted.name());
                }
            } catch (TopicExistsException e) {
                LOG.debugf("Another service has created %s", wanted.name());
            }
        }
    }

    Map<String, TopicDescription> describe() {
        return await(admin.describeTopics(NAMES).allTopicNames());
    }

    /** Empty if the login may not ask. */
    Optional<Limits> limits(String topic) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        try {
            Config config = requireNonNull(
                    await(admin.describeConfigs(List.of(resource)).all()).get(resource));
            return Optional.of(
                    new Limits(Long.parseLong(config.get(RETENTION_MS_CONFIG).value()), minInSync(config)));
        } catch (AuthorizationException e) {
            return Optional.empty();
        }
    }

    /**
     * A dry run tells what the brokers would choose. A stricter default of theirs is kept. Empty, which leaves it to
     * them, if the login may not know the replication factor.
     */
    private Optional<Integer> minInSync(NewTopic topic) {
        Optional<Integer> setting = settings.minInsyncReplicas();
        CreateTopicsResult dryRun = admin.createTopics(List.of(topic), new CreateTopicsOptions().validateOnly(true));
        await(dryRun.all());
        try {
            int replicas = await(dryRun.replicationFactor(topic.name()));
            int theirs = minInSync(await(dryRun.config(topic.name())));
            int ours = Replication.minInSync(setting, replicas);
            return Optional.of(setting.isEmpty() && theirs <= replicas ? Math.max(ours, theirs) : ours);
        } catch (AuthorizationException e) {
            return settings.replicationFactor()
                    .filter(replicas -> replicas > 0)
                    .map(replicas -> Replication.minInSync(setting, replicas))
                    .or(() -> setting);
        }
    }

    /** Not every server that speaks Kafka's protocol has the setting. */
    private static int minInSync(Config config) {
        return Optional.ofNullable(config.get(MIN_IN_SYNC_REPLICAS_CONFIG))
                .map(entry -> Integer.parseInt(entry.value()))
                .orElse(1);
    }

    private NewTopic topic(String name, int partitions, Duration retention, long retentionBytes) {
        return new NewTopic(name, Optional.of(partitions), settings.replicationFactor())
                .configs(new HashMap<>(Map.of(
                        RETENTION_MS_CONFIG, Long.toString(retention.toMillis()),
                        RETENTION_BYTES_CONFIG, Long.toString(retentionBytes),
                        SEGMENT_BYTES_CONFIG, Long.toString(SMALL_TOPIC_BYTES),
                        MAX_MESSAGE_BYTES_CONFIG, Integer.toString(Topics.MAX_RECORD_BYTES))));
    }

    /** The client's own timeout goes by the wall clock, so there is a second one. */
    private static <T> T await(KafkaFuture<T> answer) {
        try {
            return answer.get(2L * TIMEOUT_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (java.util.concurrent.TimeoutException e) {
            throw new TimeoutException("no broker answered in time", e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException refusal ? refusal : new KafkaException(e.getCause());
        }
    }
}
