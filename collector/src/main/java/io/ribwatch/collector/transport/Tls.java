package io.ribwatch.collector.transport;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.collector.SettingsCheck;
import io.vertx.core.Vertx;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.impl.KeyStoreHelper;
import io.vertx.core.net.impl.NetSocketInternal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** The server's end of TLS. It is started socket by socket, because a PROXY header comes before it, in the clear. */
public final class Tls {
    private final SslContext context;

    private Tls(SslContext context) {
        this.context = context;
    }

    /** Empty if TLS is not asked for. Files that no handshake could succeed with are a bad setting. */
    public static Optional<Tls> of(CollectorSettings settings, Vertx vertx) {
        if (settings.tlsCertificate().isEmpty()
                && settings.tlsKey().isEmpty()
                && settings.tlsClientCa().isEmpty()) {
            return Optional.empty();
        }
        KeyStore.PrivateKeyEntry identity = identity(
                readable("tls-certificate", settings.tlsCertificate()), readable("tls-key", settings.tlsKey()), vertx);
        SslContextBuilder builder = SslContextBuilder.forServer(
                        identity.getPrivateKey(),
                        Stream.of(identity.getCertificateChain())
                                .map(X509Certificate.class::cast)
                                .toList())
                .protocols("TLSv1.3", "TLSv1.2");
        if (settings.tlsClientCa().isPresent()) {
            Path authorities = readable("tls-client-ca", settings.tlsClientCa());
            try {
                builder.trustManager(authorities.toFile()).clientAuth(ClientAuth.REQUIRE);
            } catch (IllegalArgumentException e) {
                throw SettingsCheck.bad("tls-client-ca", authorities + " holds no PEM certificate");
            }
        }
        try {
            return Optional.of(new Tls(builder.build()));
        } catch (SSLException e) {
            throw SettingsCheck.bad("tls-certificate", "TLS cannot be set up with it: " + e.getMessage());
        }
    }

    private static Path readable(String setting, Optional<Path> file) {
        Path path = file.orElseThrow(() -> SettingsCheck.bad(setting, "it is not set, and TLS needs it"));
        if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
            throw SettingsCheck.bad(setting, path + " is not a readable file");
        }
        return path;
    }

    private static KeyStore.PrivateKeyEntry identity(Path certificate, Path key, Vertx vertx) {
        try {
            KeyStore store = new PemKeyCertOptions()
                    .setCertPath(certificate.toAbsolutePath().toString())
                    .setKeyPath(key.toAbsolutePath().toString())
                    .loadKeyStore(vertx);
            String alias = store.aliases().nextElement();
            KeyStore.PrivateKeyEntry identity = new KeyStore.PrivateKeyEntry(
                    (PrivateKey) store.getKey(alias, KeyStoreHelper.DUMMY_PASSWORD.toCharArray()),
                    store.getCertificateChain(alias));
            requirePair(identity);
            return identity;
        } catch (Exception e) {
            throw SettingsCheck.bad(
                    "tls-key",
                    key + " and " + certificate + " must be an unencrypted RSA or EC key and its certificate, in PEM: "
                            + e.getMessage());
        }
    }

    private static void requirePair(KeyStore.PrivateKeyEntry identity) throws GeneralSecurityException {
        PrivateKey key = identity.getPrivateKey();
        Signature signature =
                Signature.getInstance(key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
        signature.initSign(key);
        byte[] signed = signature.sign();
        signature.initVerify(identity.getCertificate().getPublicKey());
        if (!signature.verify(signed)) {
            throw new KeyException("the certificate is for another key");
        }
    }

    /** Decrypts all that follows. The caller bounds the handshake's time. A client that just leaves is no failure. */
    public void start(NetSocketInternal socket, Runnable onSuccess, Consumer<String> onFailure) {
        ChannelHandlerContext reader = socket.channelHandlerContext();
        SslHandler handler = context.newHandler(reader.alloc());
        handler.setHandshakeTimeoutMillis(0);
        handler.handshakeFuture().addListener(handshake -> {
            if (handshake.isSuccess()) {
                onSuccess.run();
            } else if (handshake.cause() instanceof NotSslRecordException) {
                onFailure.accept("what it sent is not TLS");
            } else if (handshake.cause() instanceof SSLException failure) {
                onFailure.accept(String.valueOf(failure.getMessage()));
            }
        });
        reader.pipeline().addBefore(reader.name(), "tls", handler);
    }
}
