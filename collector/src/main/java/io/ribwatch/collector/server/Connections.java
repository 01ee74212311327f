package io.ribwatch.collector.server;

import io.github.bucket4j.Bucket;
import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.collector.session.EventSink;
import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.Publisher;
import io.ribwatch.wire.net.IpAddress;
import io.vertx.core.Context;
import io.vertx.core.Future;
import jakarta.inject.Singleton;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The routers' open connections, and what they share. */
@Singleton
final class Connections {
    private static final String SHUT_DOWN = "the collector shut down";

    final CollectorSettings settings;
    final CollectorMetrics metrics;
    final Refusals refusals;

    private final Publisher publisher;
    private final Cluster cluster;
    private final Backlog backlog;
    private final RouterSession.Rules rules;
    private final SecureRandom ids = new SecureRandom();
    private final Set<RouterConnection> open = ConcurrentHashMap.newKeySet();

    /** Bounds the dead letters of all connections together, since each new one starts with an allowance of its own. */
    private final Bucket deadLetters = Refusals.bucket(1000, Duration.ofMillis(20));

    private volatile boolean stopping;

    Connections(
            CollectorSettings settings,
            CollectorMetrics metrics,
            Refusals refusals,
            Publisher publisher,
            Cluster cluster,
            Backlog backlog) {
        this.settings = settings;
        this.metrics = metrics;
        this.refusals = refusals;
        this.publisher = publisher;
        this.cluster = cluster;
        this.backlog = backlog;
        // The suffix tells this run from the last, whose connections died with it.
        String collector = settings.name() + "-" + HexFormat.of().toHexDigits(ids.nextInt());
        PathIdOverrides overrides = PathIdOverrides.of(
                settings.addPathAlways().orElse(Set.of()),
                settings.addPathNever().orElse(Set.of()));
        rules = new RouterSession.Rules(
                collector, settings.identifyByName(), settings.maxPeersPerRouter(), overrides::forRouter);
    }

    /** Starts reading BMP from a link. Must be called on its context. */
    RouterConnection adopt(Link link, Context context, IpAddress source) {
        RouterConnection connection = new RouterConnection(link, context, source, this);
        open.add(connection);
        connection.start().onComplete(ignored -> open.remove(connection));
        if (stopping) {
            connection.close(SHUT_DOWN);
        }
        return connection;
    }

    /** Closes every connection, and from now on each new one unread: its end could no longer be published. */
    Future<?> shutDown() {
        stopping = true;
        return Future.join(all().stream()
                .map(connection -> connection.closeSoon(SHUT_DOWN))
                .toList());
    }

    boolean isStopping() {
        return stopping;
    }

    Collection<RouterConnection> all() {
        return List.copyOf(open);
    }

    String collector() {
        return rules.collector();
    }

    KafkaSink newSink(Executor eventLoop, Consumer<@Nullable Throwable> onAcknowledged) {
        return new KafkaSink(
                publisher, backlog, metrics, deadLetters, cluster.bmpTopic().partitions(), eventLoop, onAcknowledged);
    }

    RouterSession newSession(Link.Protocol protocol, IpAddress source, EventSink sink) {
        return protocol == Link.Protocol.BGP
                ? RouterSession.overBgp(rules, source, ids.nextLong(), sink)
                : new RouterSession(rules, source, ids.nextLong(), sink);
    }
}
