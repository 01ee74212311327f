package io.ribwatch.api.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import io.ribwatch.testing.Api;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** An OIDC issuer on loopback. */
final class Issuer implements AutoCloseable {
    private final KeyPair keys = newKeys();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

    Issuer() throws IOException, GeneralSecurityException {
        serve("/.well-known/openid-configuration", Map.of("issuer", url(), "jwks_uri", url() + "/keys"));
        byte[] modulus = ((RSAPublicKey) keys.getPublic()).getModulus().toByteArray();
        serve(
                "/keys",
                Map.of(
                        "keys",
                        List.of(Map.of(
                                "kty",
                                "RSA",
                                "kid",
                                "one",
                                "e",
                                "AQAB",
                                "n",
                                encode(Arrays.copyOfRange(modulus, 1, modulus.length))))));
        server.start();
    }

    static KeyPair newKeys() throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(2048);
        return generator.generateKeyPair();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** A viewer's valid token, but for the given claims. */
    String token(Map<String, Object> changes) throws IOException, GeneralSecurityException {
        return token(changes, keys);
    }

    String token(Map<String, Object> changes, KeyPair signer) throws IOException, GeneralSecurityException {
        Map<String, Object> claims = new HashMap<>(Map.of(
                "iss",
                url(),
                "aud",
                "ribwatch",
                "sub",
                "kim",
                "roles",
                List.of("viewer"),
                "exp",
                Instant.now().getEpochSecond() + 3600));
        claims.putAll(changes);
        String signed = encode(Api.JSON.writeValueAsBytes(Map.of("alg", "RS256", "kid", "one"))) + "."
                + encode(Api.JSON.writeValueAsBytes(claims));
        Signature signature = Signature.getInstance("SHA256withRSA");
        signature.initSign(signer.getPrivate());
        signature.update(signed.getBytes(UTF_8));
        return signed + "." + encode(signature.sign());
    }

    static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    private void serve(String path, Map<String, Object> document) throws IOException {
        byte[] body = Api.JSON.writeValueAsBytes(document);
        server.createContext(path, exchange -> {
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
