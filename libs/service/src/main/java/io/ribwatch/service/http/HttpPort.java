package io.ribwatch.service.http;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.SingleThreadEventLoop;
import io.netty.util.concurrent.EventExecutor;
import io.quarkus.runtime.Startup;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.quarkus.vertx.http.HttpServerStart;
import io.quarkus.vertx.http.HttpsServerStart;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.impl.VertxInternal;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.inject.Singleton;
import java.net.InetSocketAddress;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Gives each connection to the service's HTTP port a {@link ConnectionWatch}. Quarkus shows a connection only once it has
 * sent a whole header, and its own idle timeout would also end a slow query. So this joins the listening socket's pipeline,
 * which every accepted connection passes.
 */
@Startup
@Singleton
final class HttpPort {
    private final VertxInternal vertx;
    private final HttpSettings settings;
    private final MeterRegistry metrics;
    private final Connections connections;

    HttpPort(Vertx vertx, HttpSettings settings, MeterRegistry metrics) {
        if (settings.maxConnections() < 1
                || Stream.of(settings.requestTimeout(), settings.sendTimeout(), settings.idleTimeout())
                        .anyMatch(timeout -> timeout.toSeconds() < 1)) {
            throw new ConfigurationException(
                    "ribwatch.http: max-connections must be above 0, and each timeout at least 1s");
        }
        this.vertx = (VertxInternal) vertx;
        this.settings = settings;
        this.metrics = metrics;
        // The JVM allows as much direct memory as heap.
        connections = new Connections(
                settings.maxConnections(),
                Runtime.getRuntime().maxMemory() / 3,
                reason -> closed(reason).increment());
        Stream.of(CloseReason.values()).forEach(this::closed);
        Gauge.builder("ribwatch.http.connections", connections::size).register(metrics);
        Gauge.builder("ribwatch.http.unsent.bytes", connections::unsentBytes).register(metrics);
    }

    private Counter closed(CloseReason reason) {
        return metrics.counter("ribwatch.http.closed", "reason", reason.label());
    }

    void plain(@ObservesAsync HttpServerStart started) {
        watch();
    }

    void secure(@ObservesAsync HttpsServerStart started) {
        watch();
    }

    private void watch() {
        Set<Integer> ports = vertx.sharedHttpServers().values().stream()
                .map(HttpServer::actualPort)
                .collect(Collectors.toSet());
        for (EventExecutor acceptor : vertx.getAcceptorEventLoopGroup()) {
            acceptor.execute(() -> ((SingleThreadEventLoop) acceptor)
                    .registeredChannelsIterator()
                    .forEachRemaining(listener -> {
                        if (listener.localAddress() instanceof InetSocketAddress address
                                && ports.contains(address.getPort())
                                && listener.pipeline().get(Accepted.class) == null) {
                            listener.pipeline().addFirst(new Accepted());
                        }
                    }));
        }
    }

    private final class Accepted extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object accepted) {
            Channel channel = (Channel) accepted;
            channel.pipeline()
                    .addFirst(new ConnectionWatch(channel, connections, new Deadlines(settings, System::nanoTime)));
            context.fireChannelRead(accepted);
        }
    }
}
