package io.ribwatch.service;

import static java.util.Objects.requireNonNull;

import io.quarkus.runtime.StartupEvent;
import io.ribwatch.events.Topics;
import io.ribwatch.settings.Causes;
import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Watches the Kafka cluster: whether it answers, and that Ribwatch's topics exist. It creates those that do not. */
@Singleton
public final class Cluster {
    private static final Logger LOG = Logger.getLogger(Cluster.class);
    private static final int TIMEOUT_MILLIS = 5000;
    private static final long SMALL_TOPIC_BYTES = 64 << 20;

    /** The BMP topic. Its ID changes if it is deleted and created again. */
    public record BmpTopic(String id, int partitions) {}

    private final KafkaSettings settings;
    private final Map<String, Object> clientConfig;
    private final Admin admin;
    private final ScheduledExecutorService prober =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "kafka-probe"));
    private final CompletableFuture<Void> firstContact = new CompletableFuture<>();
    private volatile @Nullable BmpTopic topic;
    private volatile @Nullable String problem = "not contacted yet";
    private volatile long reachableSinceNanos;
    private volatile long retentionMillis;

    Cluster(KafkaSettings settings, @Identifier("default-kafka-broker") Map<String, Object> clientConfig) {
        this.settings = settings;
        retentionMillis = settings.retention().toMillis();
        this.clientConfig = clientConfig;
        Map<String, Object> config = clientConfig();
        config.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
        config.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
        admin = Admin.create(config);
    }

    /** Not {@code @Scheduled}, which pauses when the clock is set back: all work waits for what the probe finds. */
    @SuppressWarnings("FutureReturnValueIgnored") // The probe catches what it throws.
    void start(@Observes StartupEvent event) {
        prober.scheduleWithFixedDelay(this::probe, 0, 1, TimeUnit.SECONDS);
        firstContact.thenRun(() -> prober.scheduleWithFixedDelay(this::askForRetention, 0, 1, TimeUnit.MINUTES));
    }

    @jakarta.annotation.PreDestroy
    void stop() {
        prober.shutdownNow();
        admin.close(Duration.ZERO);
    }

    /** A copy of the {@code kafka.*} settings, to build a client from. */
    public Map<String, Object> clientConfig() {
        return new HashMap<>(clientConfig);
    }

    /** Completes once the topics are known to exist. */
    public CompletionStage<Void> firstContact() {
        return firstContact;
    }

    /** The topic as last seen. */
    public BmpTopic bmpTopic() {
        BmpTopic seen = topic;
        if (seen == null) {
            throw new KafkaException(problem().orElse("Kafka has not answered yet"));
        }
        return seen;
    }

    /** Why Kafka cannot be used, if it cannot. */
    public Optional<String> problem() {
        return Optional.ofNullable(problem)
                .map(cause -> "Kafka at " + clientConfig.get("bootstrap.servers") + " cannot be used: " + cause);
    }

    /** How long Kafka has answered without a break. */
    public Duration reachableFor() {
        return problem == null ? Duration.ofNanos(System.nanoTime() - reachableSinceNanos) : Duration.ZERO;
    }

    /** The first or the next offset of partitions of the BMP topic. */
    public CompletableFuture<Map<Integer, Long>> offsets(Collection<Integer> partitions, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        partitions.forEach(partition -> request.put(new TopicPartition(Topics.BMP, partition), which));
        return admin.listOffsets(request)
                .all()
                .toCompletionStage()
                .toCompletableFuture()
                .thenApply(answer -> {
                    Map<Integer, Long> offsets = new HashMap<>();
                    answer.forEach((partition, info) -> offsets.put(partition.partition(), info.offset()));
                    return offsets;
                });
    }

    /** The BMP topic's own retention, or the setting until Kafka has told it. */
    double retentionSeconds() {
        long millis = retentionMillis;
        return millis < 0 ? Double.POSITIVE_INFINITY : millis / 1e3;
    }

    /** A failure is no problem of the cluster's: a login may lack the right to ask. */
    private void askForRetention() {
        ConfigResource bmp = new ConfigResource(ConfigResource.Type.TOPIC, Topics.BMP);
        try {
            retentionMillis = Long.parseLong(requireNonNull(
                            admin.describeConfigs(List.of(bmp)).all().get().get(bmp))
                    .get(TopicConfig.RETENTION_MS_CONFIG)
                    .value());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | RuntimeException e) {
            LOG.debugf(e, "The retention of %s cannot be read", Topics.BMP);
        }
    }

    private void probe() {
        try {
            createMissingTopics();
            TopicDescription bmp = requireNonNull(admin.describeTopics(List.of(Topics.BMP))
                    .allTopicNames()
                    .get()
                    .get(Topics.BMP));
            topic = new BmpTopic(bmp.topicId().toString(), bmp.partitions().size());
            if (problem != null) {
                reachableSinceNanos = System.nanoTime();
                problem = null;
                LOG.infof(
                        "Kafka answers; %s has %d partitions",
                        Topics.BMP, bmp.partitions().size());
            }
            firstContact.complete(null);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | RuntimeException e) {
            String cause = Causes.of(Objects.requireNonNullElse(e.getCause(), e));
            if (!prober.isShutdown() && !cause.equals(problem)) {
                problem = cause;
                LOG.warn(problem().orElseThrow());
            }
        }
    }

    private void createMissingTopics() throws InterruptedException, ExecutionException {
        Set<String> existing = admin.listTopics().names().get();
        for (NewTopic wanted : List.of(
                topic(Topics.BMP, settings.partitions(), settings.retention(), -1),
                topic(Topics.CHANGES, settings.partitions(), settings.retention(), -1),
                topic(Topics.RPKI, 1, settings.retention(), -1),
                topic(Topics.COMMANDS, 1, Duration.ofDays(1), SMALL_TOPIC_BYTES),
                topic(Topics.DEAD_LETTERS, 1, Duration.ofDays(7), SMALL_TOPIC_BYTES))) {
            try {
                if (!existing.contains(wanted.name())) {
                    admin.createTopics(List.of(wanted)).all().get();
                    LOG.infof("Created topic %s", wanted.name());
                }
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
    }

    private NewTopic topic(String name, int partitions, Duration retention, long retentionBytes) {
        return new NewTopic(name, Optional.of(partitions), settings.replicationFactor())
                .configs(Map.of(
                        TopicConfig.RETENTION_MS_CONFIG, Long.toString(retention.toMillis()),
                        TopicConfig.RETENTION_BYTES_CONFIG, Long.toString(retentionBytes),
                        TopicConfig.SEGMENT_BYTES_CONFIG, Long.toString(SMALL_TOPIC_BYTES),
                        TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(Topics.MAX_RECORD_BYTES)));
    }
}
