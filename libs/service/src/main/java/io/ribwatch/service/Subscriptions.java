package io.ribwatch.service;

import io.ribwatch.kafka.TopicFollower;
import io.ribwatch.settings.Causes;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.jboss.logging.Logger;

/** Follows small topics from their start for as long as the service runs, each on a thread of its own. */
@Singleton
public final class Subscriptions {
    private static final Logger LOG = Logger.getLogger(Subscriptions.class);
    private static final Duration WAIT = Duration.ofSeconds(1);

    public interface Reader {
        void read(ConsumerRecord<byte[], byte[]> record) throws IOException;
    }

    private final ExecutorService threads = Executors.newCachedThreadPool(task -> new Thread(task, "kafka-follower"));
    private final Cluster cluster;

    Subscriptions(Cluster cluster) {
        this.cluster = cluster;
    }

    /** A record for which the reader throws is skipped. */
    public void add(String topic, Reader reader) {
        cluster.firstContact().thenRunAsync(() -> follow(topic, reader), threads);
    }

    @PreDestroy
    void stop() {
        threads.shutdownNow();
    }

    private void follow(String topic, Reader reader) {
        String logged = "";
        // A position in the topic of before would skip the first records of a new one.
        AtomicBoolean isNew = new AtomicBoolean();
        cluster.whenTopicIsNew(name -> isNew.compareAndSet(false, name.equals(topic)));
        try (TopicFollower follower = new TopicFollower(cluster.clientConfig(), topic, TopicFollower.Start.BEGINNING)) {
            while (true) {
                try {
                    if (isNew.getAndSet(false)) {
                        follower.startOver();
                    }
                    follower.poll(WAIT).forEach(record -> hand(record, reader));
                    logged = "";
                } catch (InterruptException e) {
                    return;
                } catch (RuntimeException e) {
                    if (!Causes.of(e).equals(logged)) {
                        logged = Causes.of(e);
                        LOG.warnf("Reading %s failed and is retried: %s", topic, logged);
                    }
                    Thread.sleep(WAIT.toMillis());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void hand(ConsumerRecord<byte[], byte[]> record, Reader reader) {
        try {
            reader.read(record);
        } catch (IOException | RuntimeException e) {
            LOG.warnf("Skipped a record of %s: %s", record.topic(), Causes.of(e));
        }
    }
}
