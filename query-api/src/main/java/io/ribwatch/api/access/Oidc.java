package io.ribwatch.api.access;

import io.ribwatch.api.http.ProblemException;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jose4j.jwa.AlgorithmConstraints.ConstraintType;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwt.consumer.ErrorCodes;
import org.jose4j.jwt.consumer.InvalidJwtException;
import org.jose4j.jwt.consumer.JwtConsumerBuilder;
import org.jose4j.keys.resolvers.JwksVerificationKeyResolver;

/**
 * Checks bearer tokens that an OIDC issuer signed, with the library that quarkus-oidc uses too. That extension cannot be
 * set both to let keys expire and to limit how often callers without credentials make it ask the issuer. It also takes
 * RSA keys under 2048 bits.
 */
final class Oidc {
    private static final Duration KEY_LIFE = Duration.ofMinutes(10);
    /** A token that is refused may have a new key, but causes a fetch only this often. */
    private static final Duration ROTATION_DELAY = Duration.ofSeconds(10);

    private static final int CLOCK_SKEW_SECONDS = 30;

    private final String issuer;
    private final AccessSettings settings;
    private final Refreshed<List<JsonWebKey>> keys;

    Oidc(String issuer, AccessSettings settings, Vertx vertx) {
        this.issuer = issuer;
        this.settings = settings;
        IssuerKeys source = new IssuerKeys(issuer);
        keys = new Refreshed<>(() -> vertx.executeBlocking(source::fetch, false));
    }

    Future<Caller> verify(String token) {
        return keys.notOlderThan(KEY_LIFE)
                .map(known -> claims(token, known))
                .recover(refused -> keys.notOlderThan(ROTATION_DELAY).map(known -> claims(token, known)))
                .map(this::caller);
    }

    private Map<String, Object> claims(String token, List<JsonWebKey> known) {
        JwksVerificationKeyResolver resolver = new JwksVerificationKeyResolver(known);
        resolver.setDisambiguateWithVerifySignature(true);
        try {
            return new JwtConsumerBuilder()
                    .setVerificationKeyResolver(resolver)
                    .setJwsAlgorithmConstraints(
                            ConstraintType.PERMIT,
                            "RS256",
                            "RS384",
                            "RS512",
                            "PS256",
                            "PS384",
                            "PS512",
                            "ES256",
                            "ES384",
                            "ES512",
                            "EdDSA")
                    .setExpectedIssuer(issuer)
                    .setExpectedAudience(settings.oidcAudience())
                    .setRequireExpirationTime()
                    .setRequireSubject()
                    .setAllowedClockSkewInSeconds(CLOCK_SKEW_SECONDS)
                    .build()
                    .processToClaims(token)
                    .getClaimsMap();
        } catch (InvalidJwtException e) {
            // The library's message quotes the token.
            throw ProblemException.of(401, "The bearer token " + fault(e) + ".");
        }
    }

    private String fault(InvalidJwtException refusal) {
        if (refusal.hasExpired()) {
            return "has expired";
        }
        return refusal.hasErrorCode(ErrorCodes.AUDIENCE_INVALID) || refusal.hasErrorCode(ErrorCodes.AUDIENCE_MISSING)
                ? "is not for the audience '" + settings.oidcAudience() + "'"
                : "is not a valid token of the OIDC issuer";
    }

    private Caller caller(Map<String, Object> claims) {
        List<?> roles = roles(claims);
        boolean operator = roles.contains(settings.operatorGroup());
        if (!operator && !roles.contains(settings.viewerGroup())) {
            throw ProblemException.of(
                    403,
                    "The token's claim '" + settings.oidcRolesClaim() + "' has neither '" + settings.viewerGroup()
                            + "' nor '" + settings.operatorGroup() + "'.");
        }
        String name =
                claims.get("preferred_username") instanceof String user ? user : String.valueOf(claims.get("sub"));
        return new Caller(name, operator ? Role.OPERATOR : Role.VIEWER, Caller.OIDC);
    }

    private List<?> roles(Map<String, Object> claims) {
        Object value = claims.get(settings.oidcRolesClaim());
        if (value == null) {
            value = claims;
            for (String step : settings.oidcRolesClaim().split("\\.", -1)) {
                value = value instanceof Map<?, ?> object ? object.get(step) : null;
            }
        }
        if (value instanceof String words) {
            return List.of(words.split(" ", -1));
        }
        return value instanceof List<?> list ? list : List.of();
    }
}
