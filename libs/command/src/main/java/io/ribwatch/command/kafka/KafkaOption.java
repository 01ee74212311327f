package io.ribwatch.command.kafka;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.folder.DataOption;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.settings.Environment;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command is told where Kafka is. An option counts before the environment, and an address before a folder. */
public final class KafkaOption {
    @Option(
            names = "--kafka",
            paramLabel = "HOST:PORT",
            description = "An existing Kafka broker, in place of the stack's own. By default KAFKA_BOOTSTRAP_SERVERS.")
    private @Nullable Endpoint server;

    public boolean isGiven() {
        return server != null;
    }

    /** The option's broker, or else the environment's. */
    public Optional<Brokers> existing() {
        return server != null
                ? Optional.of(new Brokers(List.of(server), false))
                : Environment.system().value(Brokers.VARIABLE).map(list -> Brokers.parse(list, false));
    }

    public Brokers locate(DataOption data) throws IOException {
        Optional<Brokers> named = !isGiven() && data.isGiven() ? Optional.empty() : existing();
        if (named.isPresent()) {
            return named.get();
        }
        DataFolder folder = data.folder();
        return Brokers.parse(
                folder.published(DataFolder.KAFKA_ADDRESS),
                Files.exists(folder.path().resolve("run/kafka.pid")));
    }
}
