package io.ribwatch.service;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import io.quarkus.runtime.StartupEvent;
import io.ribwatch.events.Topics;
import io.ribwatch.settings.Causes;
import io.smallrye.common.annotation.Identifier;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.admin.TopicListing;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Watches the Kafka cluster: whether it answers, that Ribwatch's topics exist, and that the BMP topic takes records. It
 * creates the topics that are missing.
 */
@Singleton
public final class Cluster {
    private static final Logger LOG = Logger.getLogger(Cluster.class);
    private static final Duration PROBES = Duration.ofSeconds(1);
    private static final Duration LIMITS_AGE = Duration.ofMinutes(1);
    private static final String UNRESOLVED = "its name does not resolve";

    /** The BMP topic. Its ID changes if it is deleted and created again. */
    public record BmpTopic(String id, int partitions) {}

    private final KafkaSettings settings;
    private final Map<String, Object> clientConfig;
    private final CompletableFuture<Void> firstContact = new CompletableFuture<>();
    private final List<Consumer<String>> newTopicListeners = new CopyOnWriteArrayList<>();

    /** Null until the brokers' name has resolved. */
    private volatile @Nullable Admin admin;

    private volatile @Nullable BmpTopic topic;
    private volatile boolean topicIsCurrent;
    private volatile @Nullable String problem = "not contacted yet";
    private volatile long reachableSinceNanos;
    private volatile TopicAdmin.Limits bmpLimits;

    // Only the probe uses these.
    private final Map<String, Uuid> topicIds = new HashMap<>();
    private final Set<String> advised = new HashSet<>();
    private boolean limitsAreKnown;
    private long limitsDueNanos = System.nanoTime();

    /** Refuses bad settings, but not a name that does not resolve: that passes, as when Kafka's container is down. */
    Cluster(KafkaSettings settings, @Identifier("default-kafka-broker") Map<String, Object> clientConfig) {
        this.settings = settings;
        this.clientConfig = clientConfig;
        bmpLimits = new TopicAdmin.Limits(settings.retention().toMillis(), 1);
        Lz4.preferNative();
        Replication.check(settings.minInsyncReplicas(), settings.replicationFactor());
        try {
            admin = newAdmin();
        } catch (KafkaException e) {
            if (!isUnresolved(e)) {
                throw e;
            }
        }
    }

    void start(@Observes StartupEvent event, Timers timers) {
        timers.repeat("kafka-probe", PROBES, this::probe);
    }

    @PreDestroy
    void stop() {
        Admin current = admin;
        if (current != null) {
            current.close(Duration.ZERO);
        }
    }

    /** A copy of the {@code kafka.*} settings, to build a client from. */
    public Map<String, Object> clientConfig() {
        return new HashMap<>(clientConfig);
    }

    /** Makes a client, which Kafka's library cannot while the brokers' name does not resolve. It waits until it does. */
    public static <T> T onceResolved(Supplier<T> newClient) {
        while (true) {
            try {
                return newClient.get();
            } catch (KafkaException e) {
                if (!isUnresolved(e)) {
                    throw e;
                }
            }
            try {
                Thread.sleep(PROBES.toMillis());
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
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

    /** How long Kafka has surely been usable without a break. */
    public Duration reachableFor() {
        return problem == null ? Duration.ofNanos(System.nanoTime() - reachableSinceNanos) : Duration.ZERO;
    }

    /**
     * The first or the next offset of partitions of the BMP topic. After an outage it fails until the topic has been
     * seen again, or a new topic's offsets would be taken for those of {@link #bmpTopic}.
     */
    public CompletableFuture<Map<Integer, Long>> offsets(Collection<Integer> partitions, OffsetSpec which) {
        Admin current = admin;
        if (current == null || !topicIsCurrent) {
            return CompletableFuture.failedFuture(
                    new KafkaException(problem().orElse(Topics.BMP + " is being created anew")));
        }
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        partitions.forEach(partition -> request.put(new TopicPartition(Topics.BMP, partition), which));
        return current.listOffsets(request)
                .all()
                .toCompletionStage()
                .toCompletableFuture()
                .thenApply(answer -> {
                    Map<Integer, Long> offsets = new HashMap<>();
                    answer.forEach((partition, info) -> offsets.put(partition.partition(), info.offset()));
                    return offsets;
                });
    }

    /** The listener gets the name of each topic that is no longer the one it was, as when Kafka has lost its data. */
    void whenTopicIsNew(Consumer<String> listener) {
        newTopicListeners.add(listener);
    }

    /** The BMP topic's own retention, or the setting until Kafka has told it. */
    double retentionSeconds() {
        long millis = bmpLimits.retentionMillis();
        return millis < 0 ? Double.POSITIVE_INFINITY : millis / 1e3;
    }

    private void probe() {
        try {
            Admin current = requireNonNullElseGet(admin, this::newAdmin);
            admin = current;
            TopicAdmin topics = new TopicAdmin(current, settings);
            Map<String, TopicDescription> described = describe(topics);
            TopicDescription bmp = requireNonNull(described.get(Topics.BMP));
            topic = new BmpTopic(bmp.topicId().toString(), bmp.partitions().size());
            topicIsCurrent = true;
            described.values().forEach(this::noteId);
            if (System.nanoTime() - limitsDueNanos >= 0) {
                limitsDueNanos = System.nanoTime() + LIMITS_AGE.toNanos();
                readLimits(topics, described.values());
            }
            report(Replication.outage(bmp, bmpLimits.minInSync()).orElse(null));
            if (!limitsAreKnown && Replication.mayBeOut(bmp, settings.minInsyncReplicas())) {
                reachableSinceNanos = System.nanoTime();
            }
            firstContact.complete(null);
        } catch (InterruptException e) {
            LOG.debug("The probe ends with the service");
        } catch (TimeoutException e) {
            topicIsCurrent = false;
            report(afterTimeout(e));
        } catch (RuntimeException e) {
            report(cause(e));
        }
    }

    private Map<String, TopicDescription> describe(TopicAdmin topics) {
        if (topicIsCurrent) {
            try {
                return topics.describe();
            } catch (UnknownTopicOrPartitionException e) {
                LOG.debug("A topic has gone", e);
            }
        }
        Map<String, TopicListing> listed = topics.list();
        TopicListing listedBmp = listed.get(Topics.BMP);
        topicIsCurrent = listedBmp != null && listedBmp.topicId().equals(topicIds.get(Topics.BMP));
        topics.createMissing(listed.keySet());
        return topics.describe();
    }

    /**
     * A client that timed out is exchanged. It knows only those names that resolved when it was made, and a new one
     * also tells whether any still does. Returns the cause to report.
     */
    private String afterTimeout(TimeoutException timeout) {
        Admin old = requireNonNull(admin);
        try {
            admin = newAdmin();
        } catch (KafkaException e) {
            return cause(e);
        }
        old.close(Duration.ZERO);
        return cause(timeout);
    }

    private static String cause(RuntimeException failure) {
        return isUnresolved(failure) ? UNRESOLVED : Causes.of(failure);
    }

    private Admin newAdmin() {
        Map<String, Object> config = clientConfig();
        config.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TopicAdmin.TIMEOUT_MILLIS);
        config.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TopicAdmin.TIMEOUT_MILLIS);
        return Admin.create(config);
    }

    /** Kafka's library has no type for it. */
    private static boolean isUnresolved(RuntimeException failure) {
        return Causes.of(failure).contains("No resolvable bootstrap urls");
    }

    private void noteId(TopicDescription described) {
        Uuid before = topicIds.put(described.name(), described.topicId());
        if (before != null && !before.equals(described.topicId())) {
            limitsDueNanos = System.nanoTime();
            newTopicListeners.forEach(listener -> listener.accept(described.name()));
        }
    }

    /** A topic that exists is never changed, since its owner may have had a reason. A failure here is no outage. */
    private void readLimits(TopicAdmin topics, Collection<TopicDescription> all) {
        try {
            for (TopicDescription described : all) {
                topics.limits(described.name()).ifPresent(limits -> {
                    if (described.name().equals(Topics.BMP)) {
                        bmpLimits = limits;
                        limitsAreKnown = true;
                    }
                    int replicas = described.partitions().get(0).replicas().size();
                    Replication.advice(described.name(), replicas, limits.minInSync(), settings.minInsyncReplicas())
                            .filter(advised::add)
                            .ifPresent(LOG::warn);
                });
            }
        } catch (KafkaException e) {
            LOG.debugf(e, "The topics' settings cannot be read");
        }
    }

    private void report(@Nullable String cause) {
        if (cause == null && problem != null) {
            reachableSinceNanos = System.nanoTime();
            problem = null;
            LOG.infof(
                    "Kafka answers; %s has %d partitions",
                    Topics.BMP, bmpTopic().partitions());
        } else if (cause != null && !cause.equals(problem)) {
            problem = cause;
            LOG.warn(problem().orElseThrow());
        }
    }
}
