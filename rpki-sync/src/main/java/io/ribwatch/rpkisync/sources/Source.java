package io.ribwatch.rpkisync.sources;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Locale;
import java.util.function.Consumer;

/** A place that RPKI data comes from. */
public interface Source {
    /** Fit for logs and the API: without a password or a query. */
    String name();

    /** Delivers each new or confirmed set, until it fails. It is then called again. */
    void follow(Consumer<Delivery> deliveries) throws IOException, InterruptedException;

    /** The longest pause between two attempts. */
    Duration retry();

    /** @throws IllegalArgumentException if the text names no source */
    static Source parse(String text, Network network, Duration refresh, Duration maxAge) {
        if (!text.matches("(?s)[a-zA-Z][a-zA-Z+]*://.*")) {
            return new FileSource(Path.of(text), maxAge);
        }
        URI uri;
        try {
            uri = new URI(text);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("an RPKI source is not a valid URL: " + e.getReason(), e);
        }
        String scheme = uri.getScheme().toLowerCase(Locale.ROOT);
        if (scheme.equals("file")) {
            return new FileSource(Path.of(uri), maxAge);
        }
        if (uri.getHost() == null || uri.getPort() > 65535) {
            throw new IllegalArgumentException(
                    "an RPKI source that starts with " + scheme + ":// has no valid host and port");
        }
        return switch (scheme) {
            case "rtr", "rtrs" -> new RtrSource(uri, network, InstantSource.system());
            case "http", "https" -> new HttpSource(uri, network, refresh, maxAge, InstantSource.system());
            default ->
                throw new IllegalArgumentException(
                        "an RPKI source is rtr://, rtrs://, http://, https:// or a file, not " + scheme + "://");
        };
    }
}
