package io.ribwatch.alerting.engine;

import io.ribwatch.events.Topics;
import io.ribwatch.service.Cluster;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jboss.logging.Logger;

/**
 * Keeps the note as the metadata of a consumer group's offset. That needs no topic and no volume, and every instance finds it.
 * The group has no members, and its offset means nothing.
 */
record KafkaShelf(Cluster cluster) implements OutageNote.Shelf {
    private static final Logger LOG = Logger.getLogger(KafkaShelf.class);
    private static final String GROUP = "ribwatch-alerting";
    private static final TopicPartition PLACE = new TopicPartition(Topics.CHANGES, 0);
    private static final long PATIENCE_SECONDS = 3;

    @Override
    public Optional<OutageNote> read() throws IOException {
        return ask(admin -> admin.listConsumerGroupOffsets(GROUP).partitionsToOffsetAndMetadata())
                .map(offsets -> offsets.get(PLACE))
                .flatMap(offset -> OutageNote.parse(offset.metadata()));
    }

    @Override
    public void write(Optional<OutageNote> note) throws IOException {
        OffsetAndMetadata offset =
                new OffsetAndMetadata(0, note.map(OutageNote::toText).orElse(""));
        ask(admin ->
                admin.alterConsumerGroupOffsets(GROUP, Map.of(PLACE, offset)).all());
    }

    /** A refusal would be the same the next time, so it is no failure. */
    private <T> Optional<T> ask(Function<Admin, KafkaFuture<T>> request) throws IOException {
        Optional<String> problem = cluster.problem();
        if (problem.isPresent()) {
            throw new IOException(problem.get());
        }
        try {
            Admin admin = Admin.create(cluster.clientConfig());
            try {
                return Optional.ofNullable(request.apply(admin).get(PATIENCE_SECONDS, TimeUnit.SECONDS));
            } finally {
                admin.close(Duration.ZERO);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException(e);
        } catch (ExecutionException | TimeoutException | KafkaException e) {
            if (e.getCause() instanceof AuthorizationException) {
                LOG.warnf(
                        "Kafka denies alerting Read on the group %s, so a restart forgets an outage of the database",
                        GROUP);
                return Optional.empty();
            }
            throw new IOException(e);
        }
    }
}
