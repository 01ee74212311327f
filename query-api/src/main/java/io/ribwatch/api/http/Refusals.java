package io.ribwatch.api.http;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.micrometer.core.instrument.MeterRegistry;
import io.ribwatch.api.Counters;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import org.jboss.logging.Logger;

/** Answers with a {@link Problem} in the layers before the resources. */
@Singleton
public final class Refusals {
    private static final Logger LOG = Logger.getLogger(Refusals.class);

    private final ObjectMapper json;
    private final Counters refused;

    Refusals(ObjectMapper json, MeterRegistry metrics) {
        this.json = json;
        refused = new Counters(
                metrics,
                "ribwatch.api.refused",
                "status",
                "400",
                "401",
                "403",
                "404",
                "409",
                "413",
                "429",
                "500",
                "503",
                "504");
    }

    public void send(RoutingContext exchange, Throwable failure) {
        HttpServerResponse response = exchange.response();
        if (response.closed() || response.ended()) {
            return;
        }
        Problem problem = explain(failure);
        refused.count(Integer.toString(problem.status()));
        if (problem.status() == 401) {
            response.putHeader("WWW-Authenticate", "Bearer realm=\"ribwatch\"");
        }
        if (problem.status() == 503) {
            response.putHeader("Retry-After", Problem.RETRY_SECONDS);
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
