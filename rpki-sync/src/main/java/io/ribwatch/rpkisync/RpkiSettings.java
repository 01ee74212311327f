package io.ribwatch.rpkisync;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The settings of rpki-sync. */
@ConfigMapping(prefix = "ribwatch.rpki")
public interface RpkiSettings {
    /** In order of preference: {@code rtr://host:port}, {@code rtrs://host:port}, an HTTP(S) URL or a file. */
    Optional<List<String>> sources();

    /** An RFC 8416 file of local exceptions. */
    Optional<Path> slurm();

    /** PEM certificates to trust for HTTPS and RTR over TLS, in place of the Java runtime's. */
    Optional<Path> caFile();

    /** How often a URL is asked for. */
    @WithDefault("60s")
    Duration refresh();

    /** How long a source may be silent while it owes an answer. A whole answer may take ten times that. */
    @WithDefault("30s")
    Duration timeout();

    /** How long the source in use must fail before the next one takes over. */
    @WithDefault("30s")
    Duration failoverAfter();

    /** When the data of a file or URL counts as expired, unless it says so itself. */
    @WithDefault("24h")
    Duration maxAge();

    /** A set that has lost more than this share of its entries, or of one trust anchor's, is refused. */
    @WithDefault("20")
    int maxShrinkPercent();

    /** The share of the time that goes into counting each table's verdicts. */
    @WithDefault("10")
    int countPercent();

    /** The role of neighbours whose session and {@link #roles} say nothing. */
    Optional<String> defaultRole();

    Roles roles();

    /** Neighbour ASes, by what they are to us. */
    interface Roles {
        Optional<List<String>> provider();

        Optional<List<String>> customer();

        Optional<List<String>> peer();

        Optional<List<String>> routeServer();

        Optional<List<String>> routeServerClient();
    }
}
