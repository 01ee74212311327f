package io.ribwatch.collector.server;

import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.collector.SettingsCheck;
import io.ribwatch.collector.transport.Tls;
import io.ribwatch.service.Cluster;
import io.ribwatch.wire.net.Networks;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.net.NetSocket;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** The rules by which a new socket becomes a router's connection. */
@Singleton
final class Admission {
    static final String KAFKA_AWAY = "Kafka is away and the buffer is full";

    final Connections connections;
    final Networks allowed;
    final Networks proxies;
    final Optional<Tls> tls;
    private final Backlog backlog;
    private final Cluster cluster;
    private final Semaphore places;

    Admission(Vertx vertx, CollectorSettings settings, Connections connections, Backlog backlog, Cluster cluster) {
        this.connections = connections;
        this.backlog = backlog;
        this.cluster = cluster;
        allowed = Networks.parse(settings.allowedSources(), reason -> SettingsCheck.bad("allowed-sources", reason));
        proxies = Networks.parse(
                settings.trustedProxies().orElse(List.of()), reason -> SettingsCheck.bad("trusted-proxies", reason));
        tls = Tls.of(settings, vertx);
        places = new Semaphore(settings.maxConnections());
        connections.metrics.gauge(
                "ribwatch.collector.connections", () -> settings.maxConnections() - places.availablePermits());
    }

    void admit(NetSocket socket, Context context) {
        new Arrival(socket, context, this).start();
    }

    /** Every socket holds a place until it closes, whether or not it has said anything. */
    boolean takePlace() {
        return places.tryAcquire();
    }

    String noPlace() {
        return connections.settings.maxConnections()
                + " connections are open; raise ribwatch.collector.max-connections";
    }

    void freePlace() {
        places.release();
    }

    /** Each new connection may add to a full buffer, so none is taken while the buffer does not drain. */
    boolean isKafkaAway() {
        return backlog.isFull() && (backlog.isStuck() || cluster.problem().isPresent());
    }
}
