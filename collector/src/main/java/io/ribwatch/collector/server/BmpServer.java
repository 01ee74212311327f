package io.ribwatch.collector.server;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.Health;
import io.ribwatch.service.Publisher;
import io.vertx.core.AbstractVerticle;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetServerOptions;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/** Listens for BMP on one event loop for each core, from the moment that Kafka has the topics. */
@Readiness
@Singleton
final class BmpServer implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(BmpServer.class);

    private final Vertx vertx;
    private final CollectorSettings settings;
    private final Cluster cluster;
    private final Publisher publisher;
    private final Admission admission;
    private final Connections connections;
    private volatile boolean listening;

    BmpServer(
            Vertx vertx,
            CollectorSettings settings,
            Cluster cluster,
            Publisher publisher,
            Admission admission,
            Connections connections) {
        this.publisher = publisher;
        this.vertx = vertx;
        this.settings = settings;
        this.cluster = cluster;
        this.admission = admission;
        this.connections = connections;
    }

    void start(@Observes StartupEvent event) {
        DeploymentOptions onEachCore =
                new DeploymentOptions().setInstances(Runtime.getRuntime().availableProcessors());
        Future.fromCompletionStage(cluster.firstContact())
                .compose(ignored -> vertx.deployVerticle(Listener::new, onEachCore))
                .onSuccess(ignored -> {
                    listening = true;
                    LOG.infof(
                            "Accepting BMP on %s port %d as %s",
                            settings.listen(), settings.port(), connections.collector());
                })
                .onFailure(failure -> {
                    LOG.errorf(
                            "Cannot accept BMP on %s port %d: %s",
                            settings.listen(), settings.port(), failure.getMessage());
                    Quarkus.asyncExit(1);
                });
    }

    /** Each connection publishes what it holds, and its own end, before the publisher drains. */
    void stop(@Observes ShutdownEvent event) throws InterruptedException, ExecutionException, TimeoutException {
        listening = false;
        connections.shutDown().toCompletionStage().toCompletableFuture().get(5, TimeUnit.SECONDS);
    }

    @Override
    public HealthCheckResponse call() {
        return Health.of("bmp", problem());
    }

    /** An outage of Kafka is none while the buffer lasts: a load balancer would reset every router's connection. */
    private Optional<String> problem() {
        if (!listening) {
            return Optional.of("not listening");
        } else if (admission.isKafkaAway()) {
            return Optional.of(Admission.KAFKA_AWAY);
        }
        return publisher.ownProblem();
    }

    private final class Listener extends AbstractVerticle {
        @Override
        public void start(Promise<Void> started) {
            NetServerOptions options = new NetServerOptions()
                    .setHost(settings.listen())
                    .setPort(settings.port())
                    .setAcceptBacklog(1024);
            vertx.createNetServer(options)
                    .connectHandler(socket -> admission.admit(socket, context))
                    .listen()
                    .<Void>mapEmpty()
                    .onComplete(started);
        }
    }
}
