package io.ribwatch.api.access;

import io.ribwatch.api.http.ProblemException;
import io.ribwatch.schema.ApiToken;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Finds out who sent a request. Credentials that are present and bad never fall back to a weaker kind. */
@Singleton
public final class Authenticator {
    private static final String SCHEME = "Bearer ";
    private static final String SUBPROTOCOL = "bearer.";
    private static final List<String> FORWARDING =
            List.of("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP");

    private final Tokens tokens;
    private final Optional<Oidc> oidc;
    private final ProxyUsers proxy;
    private final boolean open;

    Authenticator(
            AccessSettings settings,
            Tokens tokens,
            Vertx vertx,
            @ConfigProperty(name = "quarkus.http.host") String host) {
        this.tokens = tokens;
        oidc = settings.oidcIssuer().map(issuer -> new Oidc(issuer, settings, vertx));
        proxy = new ProxyUsers(settings);
        open = Sites.isLoopback(host)
                && !settings.requireCredentials()
                && oidc.isEmpty()
                && settings.proxyAddresses().isEmpty();
    }

    /** Fails with a {@link ProblemException}. It may complete on any thread. */
    public Future<Caller> identify(HttpServerRequest request) {
        try {
            List<String> bearers = bearers(request);
            if (bearers.size() > 1) {
                throw ProblemException.of(401, "The request has more than one bearer token.");
            }
            return bearers.isEmpty()
                    ? Future.succeededFuture(proxy.identify(request).orElseGet(() -> anonymous(request)))
                    : verify(bearers.get(0));
        } catch (ProblemException e) {
            return Future.failedFuture(e);
        }
    }

    private Future<Caller> verify(String token) {
        if (token.startsWith(ApiToken.PREFIX)) {
            return tokens.verify(token);
        }
        return oidc.orElseThrow(() ->
                        ProblemException.of(401, "The bearer token is not an API token, and no OIDC issuer is set."))
                .verify(token);
    }

    /** A browser cannot set a header on a WebSocket, but it can offer subprotocols. */
    private static List<String> bearers(HttpServerRequest request) {
        return Stream.concat(
                        request.headers().getAll("Authorization").stream()
                                .filter(value -> value.regionMatches(true, 0, SCHEME, 0, SCHEME.length()))
                                .map(value -> value.substring(SCHEME.length()).strip()),
                        request.headers().getAll("Sec-WebSocket-Protocol").stream()
                                .flatMap(line -> Stream.of(line.split(",", -1)))
                                .map(String::strip)
                                .filter(offer -> offer.startsWith(SUBPROTOCOL))
                                .map(offer -> offer.substring(SUBPROTOCOL.length())))
                .toList();
    }

    private Caller anonymous(HttpServerRequest request) {
        // What a proxy passes on to loopback can come from anywhere.
        if (!open
                || request.headers().contains("Authorization")
                || FORWARDING.stream().anyMatch(request.headers()::contains)) {
            throw ProblemException.of(
                    401, "Send the header 'Authorization: Bearer TOKEN'. 'ribwatch token create NAME' makes a token.");
        }
        Sites.requireLocal(request);
        return new Caller("local", Role.OPERATOR, Caller.OPEN);
    }
}
