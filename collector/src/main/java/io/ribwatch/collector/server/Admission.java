package io.ribwatch.collector.server;

import io.ribwatch.service.Cluster;
import io.ribwatch.wire.net.IpAddress;
import io.vertx.core.Context;
import io.vertx.core.net.NetSocket;
import jakarta.inject.Singleton;
import org.jboss.logging.Logger;

/** Decides whether a new socket becomes a router's connection. */
@Singleton
final class Admission {
    private static final Logger LOG = Logger.getLogger(Admission.class);

    private final Connections connections;
    private final Backlog backlog;
    private final Cluster cluster;

    Admission(Connections connections, Backlog backlog, Cluster cluster) {
        this.connections = connections;
        this.backlog = backlog;
        this.cluster = cluster;
    }

    void admit(NetSocket socket, Context context) {
        IpAddress source = IpAddress.parse(socket.remoteAddress().hostAddress().replaceFirst("%.*", ""));
        if (backlog.isFull() && cluster.problem().isPresent()) {
            LOG.warnf("Refused a BMP connection from %s: Kafka is away and the buffer is full", source);
            connections.metrics.refusals(Guard.KAFKA_UNAVAILABLE).increment();
            socket.close();
        } else {
            connections.adopt(socket, context, source);
        }
    }
}
