package io.ribwatch.api;

import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The API's settings. */
@ConfigMapping(prefix = "ribwatch.api")
public interface ApiSettings {
    /** How long the database may work on one statement. */
    @WithDefault("30s")
    Duration statementTimeout();

    /** How long a search may read on to fill its page. It then returns what it has, as a partial page. */
    @WithDefault("5s")
    Duration searchTime();

    /** Requests that may use or wait for a database connection. One more is refused. */
    @WithDefault("256")
    int maxQueries();

    /** How long a request waits for Kafka. */
    @WithDefault("3s")
    Duration kafkaTimeout();

    /** How many of the latest dead letters are kept in memory. */
    @WithDefault("1000")
    int deadLetters();

    /** Where reads go, as {@code postgresql://HOST:PORT/NAME}, if not to the datasource. */
    Optional<String> replicaUrl();

    /** Clients of the stream. One more is refused. */
    @WithDefault("64")
    int maxStreams();

    /** What may wait for one client of the stream before it is dropped. */
    @WithDefault("2M")
    MemorySize streamBacklog();

    /** Downloads of CSV or JSON Lines at one time. One more is refused. */
    @WithDefault("8")
    int maxExports();

    /** A network file to apply at the start and whenever it changes. */
    Optional<Path> networkFile();

    /** Whether the data is the demo's. The launcher sets it. */
    @WithDefault("false")
    boolean simulated();
}
