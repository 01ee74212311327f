package io.ribwatch.api.access;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Refusals;
import io.vertx.core.Context;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.regex.Pattern;

/** Stands before every route. A path is closed unless it is listed here. */
@Singleton
public record Gate(Authenticator authenticator, RateLimit limit, Refusals refusals, AccessSettings settings) {
    /** Among HTTP filters, the higher runs first. */
    public static final int PRIORITY = 250;

    /** These hold no data. Matched against the path as sent, which no dot segment or escape can then leave. */
    private static final Pattern PUBLIC = Pattern.compile(
            "/q/(health(/(live|ready|started))?|openapi(\\.json|\\.yaml)?|swagger-ui(/(\\w[\\w.-]*)?)?)");

    private static final Pattern MALFORMED = Pattern.compile("%(?![0-9A-Fa-f]{2})|\\p{Cntrl}");

    void install(@Observes Filters filters) {
        filters.register(this::guard, PRIORITY);
    }

    private void guard(RoutingContext exchange) {
        HttpServerRequest request = exchange.request();
        exchange.response().putHeader("X-Content-Type-Options", "nosniff");
        if (MALFORMED.matcher(request.uri()).find()) {
            refusals.send(
                    exchange,
                    ProblemException.badRequest(
                            "The URL is not percent-encoded: it has a control character, or a % without two hex digits after it. Write % as %25."));
            return;
        }
        if (reads(request) && isPublic(request.path())) {
            exchange.next();
            return;
        }
        exchange.response().putHeader("Cache-Control", "no-store");
        Context context = exchange.vertx().getOrCreateContext();
        authenticator
                .identify(request)
                .onComplete(identity -> context.runOnContext(resumed -> {
                    if (identity.failed()) {
                        refuse(exchange, identity.cause());
                    } else if (!exchange.response().closed()) {
                        admit(exchange, identity.result());
                    }
                }));
    }

    private void refuse(RoutingContext exchange, Throwable failure) {
        boolean unknown =
                failure instanceof ProblemException stated && stated.problem().status() == 401;
        if (unknown && reads(exchange.request()) && WhoamiResource.takesNobody(exchange.request())) {
            exchange.response().setStatusCode(204).end();
        } else {
            refusals.send(exchange, failure);
        }
    }

    private boolean isPublic(String path) {
        return PUBLIC.matcher(path).matches() || (settings.openMetrics() && path.equals("/q/metrics"));
    }

    private void admit(RoutingContext exchange, Caller caller) {
        HttpServerRequest request = exchange.request();
        try {
            if (caller.ambient() && (!reads(request) || "websocket".equalsIgnoreCase(request.getHeader("Upgrade")))) {
                Sites.requireSameOrigin(request);
            }
            if (!reads(request) && caller.role() != Role.OPERATOR) {
                throw ProblemException.of(
                        403, request.method() + " needs the role operator, and '" + caller.name() + "' is a viewer.");
            }
            long wait = limit.take(caller.via() + " "
                    + (caller.via().equals(Caller.OPEN)
                            ? request.remoteAddress().hostAddress()
                            : caller.name()));
            if (wait > 0) {
                exchange.response().putHeader("Retry-After", Long.toString(wait));
                throw ProblemException.of(
                        429,
                        "'" + caller.name() + "' has passed its limit of " + settings.rate()
                                + " requests a second. Wait " + wait + " s, or raise ribwatch.access.rate.");
            }
        } catch (ProblemException e) {
            refusals.send(exchange, e);
            return;
        }
        caller.attachTo(request);
        exchange.next();
    }

    public static boolean reads(HttpServerRequest request) {
        return request.method().equals(HttpMethod.GET) || request.method().equals(HttpMethod.HEAD);
    }
}
