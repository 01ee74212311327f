package io.ribwatch.rpkisync.sources;

import io.ribwatch.rpkisync.data.Export;
import io.ribwatch.settings.OutboundHttp;
import io.ribwatch.wire.bytes.CountedInput;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An export at a URL, asked for at intervals and only if it has changed.
 *
 * <p>A validator answers 304 for as long as its runs give the same set, so a 304 confirms the set. But a web server also
 * answers 304 for the file of a validator that has stopped, so it confirms none that shows this by its own times.
 */
final class HttpSource implements Source {
    private static final long MAX_BYTES = 1L << 30;

    /** Validators are run at least this often. */
    private static final Duration LONGEST_RUN_INTERVAL = Duration.ofHours(1);

    /** @param confirmableUntil the latest time at which a 304 shows that the export is still current */
    private record Cached(
            Export export,
            Delivery first,
            Instant confirmableUntil,
            @Nullable String etag,
            @Nullable String lastModified) {}

    private final URI uri;
    private final Network network;
    private final Duration refresh;
    private final Duration maxAge;
    private final InstantSource clock;
    private @Nullable Cached cached;

    HttpSource(URI uri, Network network, Duration refresh, Duration maxAge, InstantSource clock) {
        this.uri = uri;
        this.network = network;
        this.refresh = refresh;
        this.maxAge = maxAge;
        this.clock = clock;
    }

    @Override
    public String name() {
        return OutboundHttp.withoutSecrets(uri);
    }

    @Override
    public void follow(Consumer<Delivery> deliveries) throws IOException, InterruptedException {
        while (true) {
            deliveries.accept(fetch());
            Thread.sleep(refresh.toMillis());
        }
    }

    @Override
    public Duration retry() {
        return refresh;
    }

    Delivery fetch() throws IOException {
        HttpURLConnection request = request();
        try {
            int status = request.getResponseCode();
            if (status == HttpURLConnection.HTTP_OK) {
                cached = read(request);
            } else if (status != HttpURLConnection.HTTP_NOT_MODIFIED || cached == null) {
                throw new IOException("the answer is HTTP " + status
                        + (status == HttpURLConnection.HTTP_UNAVAILABLE
                                ? ", as from a validator that has not finished its first run"
                                : ""));
            }
            return status == HttpURLConnection.HTTP_NOT_MODIFIED
                    ? Delivery.asOf(
                            cached.export, Collections.min(List.of(clock.instant(), cached.confirmableUntil)), maxAge)
                    : cached.first;
        } finally {
            request.disconnect();
        }
    }

    private HttpURLConnection request() throws IOException {
        Map<String, String> headers = new HashMap<>(OutboundHttp.login(uri));
        headers.put("Accept", "application/json, text/csv, */*");
        headers.put("Accept-Encoding", "gzip");
        if (cached != null && cached.etag != null) {
            headers.put("If-None-Match", cached.etag);
        } else if (cached != null && cached.lastModified != null) {
            headers.put("If-Modified-Since", cached.lastModified);
        }
        return (HttpURLConnection) network.http().get(uri, headers);
    }

    private Cached read(HttpURLConnection response) throws IOException {
        try (CountedInput body = CountedInput.bounded(response.getInputStream(), MAX_BYTES, network.deadline())) {
            Export export = Export.read(body);
            OutboundHttp.requireWhole(response, body.count());
            Instant now = clock.instant();
            Delivery first = Delivery.of(export, now, maxAge);
            Instant confirmableUntil = Instant.MAX;
            if (!first.expiresAt().isAfter(now)) {
                confirmableUntil = first.freshAt();
            } else if (export.rewrittenEachRun()) {
                confirmableUntil = first.freshAt().plus(LONGEST_RUN_INTERVAL);
            }
            return new Cached(
                    export,
                    first,
                    confirmableUntil,
                    response.getHeaderField("ETag"),
                    response.getHeaderField("Last-Modified"));
        }
    }
}
