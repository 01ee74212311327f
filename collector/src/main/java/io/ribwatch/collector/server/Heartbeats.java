package io.ribwatch.collector.server;

import io.quarkus.runtime.StartupEvent;
import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.events.Micros;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.Heartbeat;
import io.ribwatch.events.v1.LiveConnection;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.Publisher;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Tells every partition which connections are alive. A collector that falls silent has its routers marked down. */
@Singleton
final class Heartbeats {
    private final Connections connections;
    private final Publisher publisher;
    private final Cluster cluster;
    private CompletableFuture<Void> previous = CompletableFuture.completedFuture(null);

    Heartbeats(Connections connections, Publisher publisher, Cluster cluster) {
        this.connections = connections;
        this.publisher = publisher;
        this.cluster = cluster;
    }

    void start(@Observes StartupEvent event, Vertx vertx, CollectorSettings settings) {
        vertx.setPeriodic(settings.heartbeatInterval().toMillis(), ignored -> beat());
    }

    private void beat() {
        long now = Micros.now();
        List<RouterConnection.Status> live = connections.all().stream()
                .map(RouterConnection::status)
                .filter(Objects::nonNull)
                .toList();
        // Waiting for the last beat keeps them from piling up while Kafka is away.
        if (!live.isEmpty() && previous.isDone()) {
            previous = CompletableFuture.allOf(IntStream.range(
                            0, cluster.bmpTopic().partitions())
                    .mapToObj(partition -> publisher.send(
                            Topics.BMP,
                            partition,
                            null,
                            record(live, partition, now).toByteArray()))
                    .toArray(CompletableFuture<?>[]::new));
        }
    }

    private BmpRecord record(List<RouterConnection.Status> live, int partition, long now) {
        Heartbeat.Builder heartbeat = Heartbeat.newBuilder().setCollector(connections.collector());
        for (RouterConnection.Status status : live) {
            LiveConnection.Builder entry = LiveConnection.newBuilder()
                    .setId(status.connection().getId())
                    .setBusyMicros(status.busyAsOf(now))
                    .setReceived(status.messages().values().stream()
                            .mapToLong(Long::longValue)
                            .sum());
            String routerKey = status.connection().getRouter().getKey();
            if (Topics.partition(routerKey, status.partitions()) == partition) {
                entry.setRouterKey(routerKey).putAllMessages(status.messages());
            }
            heartbeat.addConnections(entry);
        }
        return BmpRecord.newBuilder().setTimeMicros(now).setHeartbeat(heartbeat).build();
    }
}
