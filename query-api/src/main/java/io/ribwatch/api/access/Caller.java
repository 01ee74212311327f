package io.ribwatch.api.access;

import static java.util.Objects.requireNonNull;

import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.impl.HttpServerRequestInternal;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** Who sent a request. */
public record Caller(
        String name,
        Role role,

        @Schema(enumeration = {"token", "oidc", "proxy", "open"})
        String via) {
    static final String TOKEN = "token";
    static final String OIDC = "oidc";
    static final String PROXY = "proxy";
    static final String OPEN = "open";

    /** Every request that reaches a resource has a caller. */
    public static Caller of(HttpServerRequest request) {
        return requireNonNull(((HttpServerRequestInternal) request).context().getLocal(Caller.class), "no caller");
    }

    /** Each request has a context of its own, also on a connection that is reused. */
    void attachTo(HttpServerRequest request) {
        ((HttpServerRequestInternal) request).context().putLocal(Caller.class, this);
    }

    /** Whether a browser would supply these credentials for another site's page too. */
    boolean ambient() {
        return via.equals(PROXY) || via.equals(OPEN);
    }
}
