package io.ribwatch.rpkisync.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.rpkisync.data.Bounded;
import io.ribwatch.rpkisync.data.Export;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.function.Consumer;
import javax.net.ssl.HttpsURLConnection;
import org.jspecify.annotations.Nullable;

/** An export at a URL, asked for at intervals and only if it has changed. */
final class HttpSource implements Source {
    private static final long MAX_BYTES = 1L << 30;

    private record Cached(
            Export export,
            Instant seenAt,
            @Nullable String etag,
            @Nullable String lastModified) {}

    private final URI uri;
    private final Network network;
    private final Duration refresh;
    private final Duration maxAge;
    private @Nullable Cached cached;

    HttpSource(URI uri, Network network, Duration refresh, Duration maxAge) {
        this.uri = uri;
        this.network = network;
        this.refresh = refresh;
        this.maxAge = maxAge;
    }

    @Override
    public String name() {
        return uri.getScheme() + "://" + uri.getHost() + (uri.getPort() < 0 ? "" : ":" + uri.getPort())
                + uri.getRawPath();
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
            return Delivery.of(cached.export, cached.seenAt, maxAge);
        } finally {
            request.disconnect();
        }
    }

    private HttpURLConnection request() throws IOException {
        HttpURLConnection request = (HttpURLConnection) uri.toURL().openConnection();
        if (request instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(network.tls().getSocketFactory());
        }
        request.setConnectTimeout(network.timeoutMillis());
        request.setReadTimeout(network.timeoutMillis());
        request.setRequestProperty("User-Agent", "ribwatch");
        request.setRequestProperty("Accept", "application/json, text/csv, */*");
        request.setRequestProperty("Accept-Encoding", "gzip");
        if (uri.getUserInfo() != null) {
            request.setRequestProperty(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(uri.getUserInfo().getBytes(UTF_8)));
        }
        if (cached != null && cached.etag != null) {
            request.setRequestProperty("If-None-Match", cached.etag);
        } else if (cached != null && cached.lastModified != null) {
            request.setRequestProperty("If-Modified-Since", cached.lastModified);
        }
        return request;
    }

    private Cached read(HttpURLConnection response) throws IOException {
        try (Bounded body = new Bounded(response.getInputStream(), MAX_BYTES, network.deadline())) {
            Export export = Export.read(body);
            // CSV that breaks off at a line's end looks whole.
            if (body.count() < response.getContentLengthLong()) {
                throw new IOException(
                        "it is cut off after " + body.count() + " of " + response.getContentLengthLong() + " bytes");
            }
            Instant seenAt =
                    response.getLastModified() > 0 ? Instant.ofEpochMilli(response.getLastModified()) : Instant.now();
            return new Cached(
                    export, seenAt, response.getHeaderField("ETag"), response.getHeaderField("Last-Modified"));
        }
    }
}
