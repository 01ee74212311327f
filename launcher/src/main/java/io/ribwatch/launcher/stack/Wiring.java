package io.ribwatch.launcher.stack;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.kafka.Brokers;
import io.ribwatch.command.net.Endpoint;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Where the parts of a stack listen, and what they read.
 *
 * @param simulatedRouters the prefixes that the demo's routers connect from, or none in a real stack
 */
public record Wiring(
        Endpoint bmp,
        RouterFeeds feeds,
        Endpoint api,
        Endpoint whois,
        Brokers kafka,
        StackDatabase database,
        List<String> rpki,
        Optional<Path> alerts,
        Optional<Path> network,
        List<String> simulatedRouters) {
    boolean simulated() {
        return !simulatedRouters.isEmpty();
    }

    void publish(DataFolder folder) throws IOException {
        folder.publish(DataFolder.BMP_ADDRESS, bmp.reachable().toString());
        folder.publish(DataFolder.KAFKA_ADDRESS, kafka.toString());
        folder.publishSecret(DataFolder.DATABASE_URL, database.owner().libpq());
    }
}
