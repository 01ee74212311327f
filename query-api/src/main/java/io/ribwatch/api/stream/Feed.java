package io.ribwatch.api.stream;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.protobuf.InvalidProtocolBufferException;
import io.quarkus.runtime.StartupEvent;
import io.ribwatch.api.database.Database;
import io.ribwatch.api.known.Networks;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.kafka.TopicFollower;
import io.ribwatch.service.Cluster;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jboss.logging.Logger;

/** The process's one consumer of the changes. It exists only while somebody listens, and starts at the topic's end. */
@Singleton
final class Feed {
    private static final Logger LOG = Logger.getLogger(Feed.class);
    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration MAX_LAG = Duration.ofSeconds(15);
    private static final int FETCH_BYTES = 2 << 20;

    /** Bounded by the places of {@link StreamRoute}. */
    private final BlockingQueue<Listener> joining = new LinkedBlockingQueue<>();

    private final List<Listener> listeners = new ArrayList<>();
    private final Thread thread = new Thread(this::run, "stream");
    private final Cluster cluster;
    private final Database database;
    private final Networks networks;
    private final ObjectMapper json;

    Feed(Cluster cluster, Database database, Networks networks, ObjectMapper json) {
        this.cluster = cluster;
        this.database = database;
        this.networks = networks;
        this.json = json;
    }

    void start(@Observes StartupEvent event) {
        thread.setDaemon(true);
        thread.start();
    }

    @PreDestroy
    void stop() {
        thread.interrupt();
    }

    void join(Listener listener) {
        joining.removeIf(Listener::isGone);
        joining.add(listener);
    }

    private void run() {
        while (true) {
            try {
                listeners.add(joining.take());
                follow();
            } catch (InterruptedException | org.apache.kafka.common.errors.InterruptException e) {
                return;
            } catch (InvalidProtocolBufferException | RuntimeException e) {
                LOG.warnf("The stream broke off: %s", e.toString());
                listeners.forEach(
                        listener -> listener.drop("unavailable", "The changes cannot be read: " + e.getMessage()));
            }
            listeners.clear();
        }
    }

    private void follow() throws InvalidProtocolBufferException {
        try (TopicFollower changes = new TopicFollower(config(), Topics.CHANGES, TopicFollower.Start.END)) {
            changes.open();
            listeners.forEach(listener -> listener.send(Messages.READY));
            long caughtUpNanos = System.nanoTime();
            while (update()) {
                Fanout fanout = new Fanout(database, networks, json);
                for (ConsumerRecord<byte[], byte[]> record : changes.poll(POLL)) {
                    fanout.add(ChangeRecord.parseFrom(record.value()), listeners);
                }
                fanout.flush();
                if (changes.isCaughtUp()) {
                    caughtUpNanos = System.nanoTime();
                } else if (System.nanoTime() - caughtUpNanos > MAX_LAG.toNanos()) {
                    fanout.costliest()
                            .ifPresent(
                                    listener -> listener.drop(
                                            "too-wide",
                                            "The filters select more changes than the API can look up. Narrow them by router, peer, family or prefix."));
                }
            }
        }
    }

    /** Lets listeners in and out, and says whether any is left. */
    private boolean update() {
        for (Listener listener = joining.poll(); listener != null; listener = joining.poll()) {
            listeners.add(listener);
            listener.send(Messages.READY);
        }
        cluster.problem()
                .ifPresent(problem -> listeners.forEach(listener -> listener.drop("unavailable", problem + ".")));
        listeners.removeIf(Listener::isGone);
        return !listeners.isEmpty();
    }

    private Map<String, Object> config() {
        Map<String, Object> config = cluster.clientConfig();
        // A position that Kafka has lost is a gap, which listeners must be told of.
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        config.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, FETCH_BYTES);
        config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 64);
        config.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 15_000);
        return config;
    }
}
