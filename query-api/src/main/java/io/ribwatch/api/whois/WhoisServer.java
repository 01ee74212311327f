package io.ribwatch.api.whois;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.ribwatch.api.Counters;
import io.ribwatch.api.memory.Budget.Account;
import io.ribwatch.api.memory.RequestMemory;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Networks;
import io.smallrye.common.vertx.VertxContext;
import io.vertx.core.Vertx;
import io.vertx.core.impl.ContextInternal;
import io.vertx.core.net.NetSocket;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;

/** Listens for whois clients (RFC 3912), and decides which are served. */
@Singleton
final class WhoisServer {
    private final Vertx vertx;
    private final WhoisSettings settings;
    private final Answers answers;
    private final RequestMemory memory;
    private final Counters clients;
    private final Networks allowed;
    private final AtomicInteger open = new AtomicInteger();

    WhoisServer(Vertx vertx, WhoisSettings settings, Answers answers, RequestMemory memory, MeterRegistry metrics) {
        this.memory = memory;
        this.vertx = vertx;
        this.settings = settings;
        this.answers = answers;
        clients = new Counters(metrics, "ribwatch.whois.connections", "outcome", "served", "not-allowed", "busy");
        allowed = Networks.parse(
                settings.allowedSources(),
                reason -> new ConfigurationException("ribwatch.whois.allowed-sources: " + reason));
        if (settings.maxConnections() < 1
                || settings.maxResults() < 1
                || settings.maxResults() > 10_000
                || settings.timeout().toMillis() < 1) {
            throw new ConfigurationException(
                    "ribwatch.whois: max-connections and timeout must be above 0, and max-results from 1 to 10000");
        }
    }

    void start(@Observes StartupEvent event) {
        if (!settings.enabled()) {
            return;
        }
        try {
            vertx.createNetServer()
                    .connectHandler(this::admit)
                    .listen(settings.port(), settings.listen())
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            throw new ConfigurationException("whois cannot listen on " + settings.listen() + " port " + settings.port()
                    + " (" + e.getCause() + "); change ribwatch.whois.port, or set ribwatch.whois.enabled=false");
        }
    }

    private void admit(NetSocket socket) {
        String source = socket.remoteAddress().hostAddress();
        if (IpAddress.tryParse(source).filter(allowed::contains).isEmpty()) {
            refuse(socket, "not-allowed", source + " is not in ribwatch.whois.allowed-sources.");
        } else if (open.get() >= settings.maxConnections()) {
            refuse(socket, "busy", "Out of resources, try again later.");
        } else {
            clients.count("served");
            open.incrementAndGet();
            serve(socket);
        }
    }

    /** All sockets of the server share a context, and an account needs one to itself. */
    private void serve(NetSocket socket) {
        ContextInternal own = (ContextInternal) VertxContext.createNewDuplicatedContext(vertx.getOrCreateContext());
        own.dispatch(() -> {
            Account account = memory.open();
            Runnable onEnd = () -> {
                account.close();
                open.decrementAndGet();
            };
            new Conversation(socket, vertx, settings.timeout(), onEnd)
                    .serve(line ->
                            answers.to(line, account).runSubscriptionOn(step -> own.runOnContext(turn -> step.run())));
        });
    }

    /** A refused client holds its socket only for as long as the reply needs to arrive. */
    private void refuse(NetSocket socket, String outcome, String cause) {
        clients.count(outcome);
        new Conversation(socket, vertx, Duration.ofMillis(500), () -> {}).end(Reply.error(cause));
    }
}
