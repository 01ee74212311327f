package io.ribwatch.cli.tail;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.InvalidProtocolBufferException;
import io.ribwatch.command.Failure;
import io.ribwatch.command.folder.DataOption;
import io.ribwatch.command.kafka.Brokers;
import io.ribwatch.command.kafka.KafkaOption;
import io.ribwatch.kafka.TopicFollower;
import io.ribwatch.kafka.TopicFollower.Start;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "tail", description = "Prints the events of a Kafka topic as JSON lines.", sortOptions = false)
public final class TailCommand implements Callable<Integer> {
    @Mixin
    private DataOption data = new DataOption();

    @Mixin
    private KafkaOption kafka = new KafkaOption();

    @Option(names = "--topic", paramLabel = "NAME", description = "bmp, changes, rpki, commands or dead-letters.")
    private String topic = Topic.BMP.toString();

    @Option(names = "--from-beginning", description = "Start with the oldest event, not the next one.")
    private boolean fromBeginning;

    @Option(names = "--limit", paramLabel = "N", description = "Stop after N lines.")
    private @Nullable Long limit;

    @Option(names = "--all", description = "Include heartbeats, and every partition's copy of an event about a router.")
    private boolean all;

    @Override
    public Integer call() throws IOException {
        if (limit != null && limit < 1) {
            throw new Failure("--limit must be 1 or more");
        }
        Topic followed = Topic.named(topic);
        Brokers broker = kafka.locate(data);
        try (TopicFollower follower =
                broker.follow(followed.kafkaName(), fromBeginning ? Start.BEGINNING : Start.END)) {
            print(follower, followed);
        } catch (KafkaException e) {
            throw new Failure("cannot read from Kafka at " + broker, e);
        }
        return 0;
    }

    /** Ends at the limit, or when nobody reads the output any more. */
    private void print(TopicFollower follower, Topic followed) {
        PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8);
        long left = requireNonNullElse(limit, Long.MAX_VALUE);
        while (true) {
            for (ConsumerRecord<byte[], byte[]> record : follower.poll(Duration.ofSeconds(1))) {
                Optional<String> line = line(record, followed);
                line.ifPresent(out::println);
                if (line.isPresent() && (--left == 0 || out.checkError())) {
                    return;
                }
            }
        }
    }

    private Optional<String> line(ConsumerRecord<byte[], byte[]> record, Topic followed) {
        try {
            return followed.line(requireNonNullElse(record.value(), new byte[0]), all);
        } catch (InvalidProtocolBufferException e) {
            System.err.printf(
                    "ribwatch: skipped offset %s of partition %s, which is not an event: %s%n",
                    record.offset(), record.partition(), Failure.describe(e));
            return Optional.empty();
        }
    }
}
