package io.ribwatch.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.testing.Wait;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SenderTest implements Sender.Brokers {
    private final AtomicLong nanos = new AtomicLong();
    private final Sender sender = new Sender(this, nanos::get);
    private final List<Scripted> producers = new CopyOnWriteArrayList<>();
    private final Map<String, CompletableFuture<Void>> outcomes = new ConcurrentHashMap<>();
    private volatile Duration wellFor = Duration.ofHours(1);
    private volatile boolean resolves = true;

    /** Answers only when the test says so. Like Kafka's own, it fails what it holds when it is closed. */
    private static final class Scripted extends MockProducer<String, byte[]> {
        final List<String> given = new CopyOnWriteArrayList<>();
        final Map<String, Callback> unanswered = new ConcurrentHashMap<>();

        @Override
        public synchronized Future<RecordMetadata> send(ProducerRecord<String, byte[]> record, Callback callback) {
            String value = new String(record.value(), UTF_8);
            unanswered.put(value, callback);
            given.add(value);
            if (value.equals("blocks")) {
                try {
                    new CountDownLatch(1).await();
                } catch (InterruptedException e) {
                    throw new InterruptException(e);
                }
            }
            return new CompletableFuture<>();
        }

        void answer(String value, Exception failure) {
            unanswered.remove(value).onCompletion(null, failure);
        }

        @Override
        public void close(Duration timeout) {
            unanswered.keySet().forEach(value -> answer(value, new KafkaException("closed forcefully")));
        }
    }

    @Override
    public Producer<String, byte[]> newProducer() {
        if (!resolves) {
            throw new KafkaException("no such name");
        }
        Scripted producer = new Scripted();
        producers.add(producer);
        return producer;
    }

    @Override
    public Duration wellFor() {
        return wellFor;
    }

    @Override
    public Optional<String> objection(ProducerRecord<String, byte[]> record) {
        return Optional.empty();
    }

    @BeforeEach
    void start() {
        sender.start();
    }

    @AfterEach
    void stop() throws InterruptedException {
        sender.stop(Duration.ZERO);
    }

    @Test
    void onePartitionThatStandsStillGetsANewProducerAndKeepsItsOrder() {
        send(0, "a1", "a2");
        send(1, "b1", "b2");
        Scripted first = producer(0, "a1", "a2", "b1", "b2");
        pass(Sender.PATIENCE.minusSeconds(1));
        first.answer("b1", null);
        assertThat(sender.abandonedProducers()).isZero();

        pass(Duration.ofSeconds(1));
        send(0, "a3");

        Scripted second = producer(1, "a1", "a2", "b2", "a3");
        assertThat(outcomes.get("a1")).isNotDone();
        second.given.forEach(value -> second.answer(value, null));
        assertThat(outcomes.values()).allSatisfy(outcome -> assertThat(outcome).isCompleted());
    }

    @Test
    void aRecordThatOvertookAnotherIsSentAgainBehindIt() {
        send(0, "first", "second");
        producer(0, "first", "second").answer("second", null);

        producer(1, "first", "second");
        assertThat(outcomes.get("second")).isNotDone();
    }

    @Test
    void aFatalErrorCostsTheProducerAndNoRecord() {
        send(0, "first", "second");
        producer(0, "first", "second").answer("first", new ProducerFencedException("fenced"));

        producer(1, "first", "second").answer("first", null);
        assertThat(outcomes.get("first")).isCompleted();
    }

    @Test
    void aRecordThatIsItselfRefusedCostsOnlyItself() {
        send(0, "first", "huge", "third");
        Scripted producer = producer(0, "first", "huge", "third");
        producer.answer("huge", new RecordTooLargeException("too large"));
        producer.answer("first", null);
        producer.answer("third", null);

        assertThatThrownBy(outcomes.get("huge")::join).hasCauseInstanceOf(RecordTooLargeException.class);
        assertThat(outcomes.get("third")).isCompleted();
        assertThat(sender.abandonedProducers()).isZero();
    }

    @Test
    void anOutageOfTheClusterIsNotTheProducersFault() {
        wellFor = Duration.ZERO;
        send(0, "waits");
        producer(0, "waits");
        pass(Duration.ofHours(1));
        wellFor = Duration.ofSeconds(1);
        pass(Duration.ofSeconds(1));

        assertThat(sender.abandonedProducers()).isZero();
    }

    @Test
    void itIsAProblemFromWhenANewProducerHasNotHelpedUntilTheRecordIsThrough() {
        send(0, "stuck");
        producer(0, "stuck");
        pass(Sender.PATIENCE);
        producer(1, "stuck");
        pass(Sender.PATIENCE);
        assertThat(sender.problem()).isEmpty();

        pass(Sender.PATIENCE);
        send(1, "other");
        Scripted third = producer(2, "stuck", "other");
        third.answer("other", null);
        assertThat(sender.problem()).contains("a record for topic was not acknowledged in 30s");

        third.answer("stuck", null);
        assertThat(sender.problem()).isEmpty();
    }

    @Test
    void aSendThatBlocksIsAStallToo() {
        send(0, "blocks");
        producer(0, "blocks");
        pass(Sender.PATIENCE);

        producer(1, "blocks");
    }

    @Test
    void recordsWaitUntilAProducerCanBeMade() {
        resolves = false;
        send(0, "first", "second");
        Wait.until(() -> assertThat(sender.problem()).contains("no such name"));
        resolves = true;

        producer(0, "first", "second");
    }

    @Test
    void aStopLeavesNobodyWaiting() throws InterruptedException {
        send(0, "before");
        sender.stop(Duration.ZERO);
        send(0, "after");

        assertThat(outcomes.values()).allSatisfy(outcome -> assertThat(outcome).isCompletedExceptionally());
    }

    private void send(int partition, String... values) {
        for (String value : values) {
            outcomes.put(value, sender.send(new ProducerRecord<>("topic", partition, null, value.getBytes(UTF_8))));
        }
    }

    private void pass(Duration time) {
        nanos.addAndGet(time.toNanos());
        sender.replaceIfStalled();
    }

    /** Waits until that producer has been given exactly these. */
    private Scripted producer(int index, String... values) {
        Wait.until(() -> {
            assertThat(producers).hasSize(index + 1);
            assertThat(producers.get(index).given).containsExactly(values);
        });
        return producers.get(index);
    }
}
