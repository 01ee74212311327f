package io.ribwatch.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.Base64;
import java.util.Collection;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes the connections for outgoing HTTP, and so alone decides which authorities and which proxy they use. A GET is a
 * {@link URLConnection}, because only that bounds each silence within a body, and speaks FTP too. A POST is made with
 * an {@link HttpClient}, because only that does not block.
 *
 * @param timeout for connecting, and then for each silence in a GET or for the answer to a POST
 * @param tls null to trust the Java runtime's authorities
 * @param direct whether a proxy is passed over, as for a stack's own services
 */
public record OutboundHttp(Duration timeout, @Nullable SSLContext tls, boolean direct) {
    private static final String AGENT = "ribwatch";

    public static OutboundHttp remote(Duration timeout) {
        return new OutboundHttp(timeout, null, false);
    }

    public static OutboundHttp local(Duration timeout) {
        return new OutboundHttp(timeout, null, true);
    }

    /** The request is sent when its answer is first asked for. */
    public URLConnection get(URI url, Map<String, String> headers) throws IOException {
        URLConnection request = direct
                ? url.toURL().openConnection(Proxy.NO_PROXY)
                : url.toURL().openConnection();
        if (tls != null && request instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(tls.getSocketFactory());
        }
        request.setConnectTimeout(Math.toIntExact(timeout.toMillis()));
        request.setReadTimeout(request.getConnectTimeout());
        request.setRequestProperty("User-Agent", AGENT);
        request.setRequestProperty("Accept", "*/*");
        headers.forEach(request::setRequestProperty);
        return request;
    }

    /** It follows no redirect. */
    public HttpClient client() {
        HttpClient.Builder client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(timeout);
        if (tls != null) {
            client.sslContext(tls);
        }
        return (direct ? client.proxy(HttpClient.Builder.NO_PROXY) : client).build();
    }

    /** For {@link #client}. It logs in as the URL says. */
    public HttpRequest postJson(URI url, String body, Map<String, String> headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .timeout(timeout)
                .header("Content-Type", "application/json")
                .header("User-Agent", AGENT)
                .POST(HttpRequest.BodyPublishers.ofString(body));
        headers.forEach(request::header);
        login(url).forEach(request::header);
        return request.build();
    }

    /** The header for the user and the password in a URL, if it has them. */
    public static Map<String, String> login(URI url) {
        return url.getUserInfo() == null
                ? Map.of()
                : Map.of(
                        "Authorization",
                        "Basic "
                                + Base64.getEncoder()
                                        .encodeToString(url.getUserInfo().getBytes(UTF_8)));
    }

    /** Fit for a log: without the login and the query, which may hold a key. */
    public static String withoutSecrets(URI url) {
        return url.getScheme() + "://" + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort())
                + url.getRawPath();
    }

    /** A body that breaks off before its stated length just ends, and text that ends with a line looks whole. */
    public static void requireWhole(URLConnection answer, long received) throws IOException {
        if (received < answer.getContentLengthLong()) {
            throw new IOException(
                    "it is cut off after " + received + " of " + answer.getContentLengthLong() + " bytes");
        }
    }

    /** TLS that trusts these certificates and no others. */
    public static SSLContext trusting(Collection<? extends Certificate> certificates)
            throws GeneralSecurityException, IOException {
        if (certificates.isEmpty()) {
            throw new IOException("it holds no certificate");
        }
        KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
        trusted.load(null, null);
        for (Certificate certificate : certificates) {
            trusted.setCertificateEntry(Integer.toString(trusted.size()), certificate);
        }
        TrustManagerFactory managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        managers.init(trusted);
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, managers.getTrustManagers(), null);
        return tls;
    }
}
