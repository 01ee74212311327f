package io.ribwatch.rpkisync.sources;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.time.Instant;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * How sources are reached. Certificates and host names are always verified.
 *
 * @param timeout for connecting, and for each silence within an answer
 */
public record Network(SSLContext tls, Duration timeout) {
    private static final int ANSWER_TIMEOUTS = 10;

    /** @throws IllegalArgumentException if the file holds no certificate */
    public static Network of(@Nullable Path caFile, Duration timeout) {
        try {
            if (caFile == null) {
                return new Network(SSLContext.getDefault(), timeout);
            }
            KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
            trusted.load(null, null);
            for (Certificate certificate : CertificateFactory.getInstance("X.509")
                    .generateCertificates(new ByteArrayInputStream(Files.readAllBytes(caFile)))) {
                trusted.setCertificateEntry(Integer.toString(trusted.size()), certificate);
            }
            if (trusted.size() == 0) {
                throw new IOException("it holds no certificate");
            }
            TrustManagerFactory managers = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            managers.init(trusted);
            SSLContext tls = SSLContext.getInstance("TLS");
            tls.init(null, managers.getTrustManagers(), null);
            return new Network(tls, timeout);
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalArgumentException("ribwatch.rpki.ca-file " + caFile + " cannot be used: " + e, e);
        }
    }

    int timeoutMillis() {
        return Math.toIntExact(timeout.toMillis());
    }

    /** By when an answer that starts now must be complete. */
    Instant deadline() {
        return Instant.now().plus(timeout.multipliedBy(ANSWER_TIMEOUTS));
    }

    Socket connect(String host, int port, boolean secure) throws IOException {
        Socket socket = secure ? tls.getSocketFactory().createSocket() : new Socket();
        try {
            socket.setKeepAlive(true);
            socket.setSoTimeout(timeoutMillis());
            socket.connect(new InetSocketAddress(host, port), timeoutMillis());
            if (socket instanceof SSLSocket layer) {
                SSLParameters parameters = layer.getSSLParameters();
                parameters.setEndpointIdentificationAlgorithm("HTTPS");
                layer.setSSLParameters(parameters);
                layer.startHandshake();
            }
            return socket;
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }
}
