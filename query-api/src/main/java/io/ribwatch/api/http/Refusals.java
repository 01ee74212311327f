package io.ribwatch.api.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import org.jboss.logging.Logger;

/** Answers with a {@link Problem} in the layers before the resources. */
@Singleton
public final class Refusals {
    private static final Logger LOG = Logger.getLogger(Refusals.class);

    private final ObjectMapper json;
    private final MeterRegistry metrics;

    Refusals(ObjectMapper json, MeterRegistry metrics) {
        this.json = json;
        this.metrics = metrics;
    }

    public void send(RoutingContext exchange, Throwable failure) {
        HttpServerResponse response = exchange.response();
        if (response.closed() || response.ended()) {
            return;
        }
        Problem problem = explain(failure);
        metrics.counter("ribwatch.api.refused", "status", Integer.toString(problem.status()))
                .increment();
        if (problem.status() == 401) {
            response.putHeader("WWW-Authenticate", "Bearer realm=\"ribwatch\"");
        }
        // An unread body would block the connection's next request.
        exchange.request().resume();
        response.setStatusCode(problem.status())
                .putHeader("Content-Type", Problem.MEDIA_TYPE)
                .end(json.valueToTree(problem).toString());
    }

    /** Logs a failure that is not a stated problem. */
    public static Problem explain(Throwable failure) {
        if (failure instanceof ProblemException stated) {
            return stated.problem();
        }
        LOG.error("A request failed", failure);
        return Problem.of(500, "The request failed on a fault in Ribwatch. The log of query-api has the cause.");
    }
}
