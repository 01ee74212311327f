package io.ribwatch.api.http;

import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Turns every failure into a {@link Problem}. */
@Singleton
final class Problems {
    private static final Logger LOG = Logger.getLogger(Problems.class);

    @ServerExceptionMapper
    Response stated(ProblemException failure) {
        return respond(failure.problem());
    }

    @ServerExceptionMapper({WebApplicationException.class, NotFoundException.class})
    Response unrouted(WebApplicationException failure, HttpServerRequest request) {
        // Quarkus wraps what is thrown while it makes a method's Query.
        if (failure.getCause() instanceof ProblemException cause) {
            return stated(cause);
        }
        int status = failure.getResponse().getStatus();
        String detail = switch (status) {
            case 404 -> "There is nothing at " + request.path() + ". /q/openapi lists what there is.";
            case 405 -> request.path() + " does not take " + request.method() + ". /q/openapi lists what it takes.";
            case 406 -> "The answer is application/json, which the Accept header does not allow.";
            default -> String.valueOf(failure.getMessage());
        };
        return respond(Problem.of(status, detail));
    }

    @ServerExceptionMapper
    Response unexpected(Exception failure, HttpServerRequest request) {
        LOG.errorf(failure, "%s %s failed", request.method(), request.path());
        return respond(
                Problem.of(500, "The request failed on a fault in Ribwatch. The log of query-api has the cause."));
    }

    private static Response respond(Problem problem) {
        return Response.status(problem.status())
                .type(Problem.MEDIA_TYPE)
                .header("Retry-After", problem.status() == 503 ? Problem.RETRY_SECONDS : null)
                .entity(problem)
                .build();
    }
}
