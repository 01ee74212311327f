package io.ribwatch.collector.server;

import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.collector.session.EventSink;
import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.Publisher;
import io.ribwatch.wire.net.IpAddress;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.net.NetSocket;
import jakarta.inject.Singleton;
import java.security.SecureRandom;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The open BMP connections, and what they share. */
@Singleton
final class Connections {
    final CollectorSettings settings;
    final CollectorMetrics metrics;

    private final Publisher publisher;
    private final Cluster cluster;
    private final Backlog backlog;
    private final RouterSession.Rules rules;
    private final SecureRandom ids = new SecureRandom();
    private final Set<RouterConnection> open = ConcurrentHashMap.newKeySet();

    Connections(
            CollectorSettings settings,
            CollectorMetrics metrics,
            Publisher publisher,
            Cluster cluster,
            Backlog backlog) {
        this.settings = settings;
        this.metrics = metrics;
        this.publisher = publisher;
        this.cluster = cluster;
        this.backlog = backlog;
        // The suffix tells this run from the last, whose connections died with it.
        String collector = settings.name() + "-" + HexFormat.of().toHexDigits(ids.nextInt());
        rules = new RouterSession.Rules(
                collector, settings.identifyByName(), settings.maxPeersPerRouter(), this::forcedPathIds);
        metrics.gauge("ribwatch.collector.connections", open::size);
    }

    private @Nullable Boolean forcedPathIds(String router) {
        if (settings.addPathAlways().orElse(Set.of()).contains(router)) {
            return true;
        }
        return settings.addPathNever().orElse(Set.of()).contains(router) ? Boolean.FALSE : null;
    }

    /** Starts reading BMP from a socket. The result completes when the connection has closed. */
    Future<Void> adopt(NetSocket socket, Context context, IpAddress source) {
        RouterConnection connection = new RouterConnection(socket, context, source, this);
        open.add(connection);
        return connection.start().onComplete(ignored -> open.remove(connection));
    }

    Collection<RouterConnection> all() {
        return List.copyOf(open);
    }

    String collector() {
        return rules.collector();
    }

    KafkaSink newSink(Executor eventLoop, Consumer<@Nullable Throwable> onAcknowledged) {
        return new KafkaSink(publisher, backlog, metrics, cluster.bmpTopic().partitions(), eventLoop, onAcknowledged);
    }

    RouterSession newSession(IpAddress source, EventSink sink) {
        return new RouterSession(rules, source, ids.nextLong(), sink);
    }
}
