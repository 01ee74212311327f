package io.ribwatch.api.stream;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownDelayInitiatedEvent;
import io.ribwatch.api.ApiSettings;
import io.ribwatch.api.Counters;
import io.ribwatch.api.access.Authenticator;
import io.ribwatch.api.http.Hangup;
import io.ribwatch.api.http.Problem;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.RawQuery;
import io.ribwatch.api.http.Refusals;
import io.ribwatch.api.memory.Budget;
import io.ribwatch.service.Cluster;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;

/** Opens the stream, as a WebSocket or as server-sent events. */
@Singleton
public final class StreamRoute {
    public static final String PATH = "/api/v1/stream";
    private static final long KEEP_ALIVE_MILLIS = 5000;

    private final Feed feed;
    private final Cluster cluster;
    private final Authenticator authenticator;
    private final Refusals refusals;
    private final ApiSettings settings;
    private final Counters drops;
    private final Semaphore places;
    private final Budget backlogs;
    private final Set<Listener> listeners = ConcurrentHashMap.newKeySet();

    StreamRoute(
            Feed feed,
            Cluster cluster,
            Authenticator authenticator,
            Refusals refusals,
            ApiSettings settings,
            MeterRegistry metrics) {
        this.feed = feed;
        this.cluster = cluster;
        this.authenticator = authenticator;
        this.refusals = refusals;
        this.settings = settings;
        drops = new Counters(
                metrics, "ribwatch.api.stream.dropped", "reason", "slow", "too-wide", "credentials", "unavailable");
        places = new Semaphore(settings.maxStreams());
        // Each client is sure of its part of the reserve, however far the others have fallen behind.
        long part = Runtime.getRuntime().maxMemory() / 12;
        backlogs = new Budget(part, part, part / Math.max(1, settings.maxStreams()));
        Gauge.builder("ribwatch.api.stream.clients", listeners::size)
                .description("Clients of the stream")
                .register(metrics);
    }

    void install(@Observes Router router) {
        router.get(PATH).handler(exchange -> {
            try {
                open(exchange);
            } catch (ProblemException e) {
                refusals.send(exchange, e);
            }
        });
    }

    /** A graceful shutdown waits for open answers, and a stream has no end of its own. */
    void stop(@Observes ShutdownDelayInitiatedEvent event) {
        listeners.forEach(listener -> listener.drop("unavailable", "The API is stopping."));
    }

    private void open(RoutingContext exchange) {
        HttpServerRequest request = exchange.request();
        StreamFilter filter = new StreamFilter(PATH, RawQuery.of(request.query()));
        cluster.problem().ifPresent(problem -> {
            throw ProblemException.unavailable(problem);
        });
        if (!places.tryAcquire()) {
            throw ProblemException.unavailable("The stream has its " + settings.maxStreams()
                    + " clients. Close one, or raise ribwatch.api.max-streams.");
        }
        Promise<Void> closed = Promise.promise();
        closed.future().onComplete(done -> places.release());
        Future<Outlet> outlet = "websocket".equalsIgnoreCase(request.getHeader("Upgrade"))
                ? frames(exchange, closed)
                : events(exchange, closed);
        outlet.onSuccess(opened -> serve(exchange, filter, opened, closed.future()))
                .onFailure(failure -> {
                    closed.tryComplete();
                    refusals.send(exchange, ProblemException.badRequest("The WebSocket handshake is not valid."));
                });
    }

    private static Future<Outlet> frames(RoutingContext exchange, Promise<Void> closed) {
        exchange.response().closeHandler(done -> closed.tryComplete());
        return exchange.request().toWebSocket().map(socket -> {
            socket.closeHandler(done -> closed.tryComplete());
            socket.exceptionHandler(failure -> Hangup.now(exchange.request()));
            // Pongs are written outside the backlog's bound, so a client that does not read may not ask for more.
            socket.frameHandler(frame -> {
                if (frame.isPing() && socket.writeQueueFull()) {
                    socket.pause().drainHandler(drained -> socket.resume());
                }
            });
            return new Outlet.Frames(socket);
        });
    }

    private static Future<Outlet> events(RoutingContext exchange, Promise<Void> closed) {
        exchange.request().resume();
        exchange.addEndHandler(done -> closed.tryComplete());
        HttpServerResponse response = exchange.response()
                .setChunked(true)
                .putHeader("Content-Type", "text/event-stream; charset=utf-8")
                .putHeader("X-Accel-Buffering", "no");
        return Future.succeededFuture(new Outlet.Events(response));
    }

    private void serve(RoutingContext exchange, StreamFilter filter, Outlet outlet, Future<Void> closed) {
        Vertx vertx = exchange.vertx();
        HttpServerRequest request = exchange.request();
        Listener listener = new Listener(
                filter,
                outlet,
                vertx.getOrCreateContext(),
                () -> Hangup.now(request),
                backlogs.open(),
                settings.streamBacklog().asLongValue(),
                drops);
        // Credentials are checked again and again, so that a stream does not outlive them.
        long timer = vertx.setPeriodic(
                KEEP_ALIVE_MILLIS,
                tick -> authenticator
                        .identify(request)
                        .onSuccess(caller -> listener.send(Messages.KEEP_ALIVE))
                        .onFailure(failure -> {
                            Problem problem = Refusals.explain(failure);
                            listener.drop(problem.status() < 500 ? "credentials" : "unavailable", problem.detail());
                        }));
        listeners.add(listener);
        closed.onComplete(done -> {
            vertx.cancelTimer(timer);
            listener.closed();
            listeners.remove(listener);
        });
        feed.join(listener);
    }
}
