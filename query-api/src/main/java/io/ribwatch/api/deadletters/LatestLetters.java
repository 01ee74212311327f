package io.ribwatch.api.deadletters;

import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.InvalidProtocolBufferException;
import io.quarkus.runtime.StartupEvent;
import io.ribwatch.api.ApiSettings;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.service.Subscriptions;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The end of the dead-letter topic, which every instance reads from its start. */
@Singleton
public final class LatestLetters {

    private final NavigableMap<Long, Letter> byOffset = new TreeMap<>();
    private final int capacity;

    LatestLetters(ApiSettings settings) {
        capacity = settings.deadLetters();
    }

    void start(@Observes StartupEvent event, Subscriptions subscriptions) {
        subscriptions.add(Topics.DEAD_LETTERS, this::receive);
    }

    private void receive(ConsumerRecord<byte[], byte[]> record) throws InvalidProtocolBufferException {
        // A letter is known by its offset, so all are sent to the first partition, however many the topic has.
        if (record.partition() == 0) {
            add(Letter.of(record.offset(), DeadLetter.parseFrom(requireNonNullElse(record.value(), new byte[0]))));
        }
    }

    private synchronized void add(Letter letter) {
        // Offsets go back only when the topic was created anew.
        byOffset.tailMap(letter.offset()).clear();
        byOffset.put(letter.offset(), letter);
        if (byOffset.size() > capacity) {
            byOffset.pollFirstEntry();
        }
    }

    /** Newest first. */
    public synchronized List<Letter> since(Instant time) {
        return byOffset.descendingMap().values().stream()
                .filter(letter -> letter.time().isAfter(time))
                .toList();
    }

    /** Newest first. */
    synchronized List<Letter> before(long offset, int limit) {
        return byOffset.headMap(offset, false).descendingMap().values().stream()
                .limit(limit)
                .toList();
    }
}
