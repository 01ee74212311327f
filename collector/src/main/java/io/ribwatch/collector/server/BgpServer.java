package io.ribwatch.collector.server;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.StartupEvent;
import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.collector.bgp.BgpError;
import io.ribwatch.collector.bgp.Neighbors;
import io.ribwatch.collector.transport.BgpPort;
import io.ribwatch.service.Cluster;
import io.ribwatch.settings.Environment;
import io.ribwatch.wire.bgp.BgpNeighbor;
import io.ribwatch.wire.net.IpAddress;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.impl.ContextInternal;
import io.vertx.core.impl.VertxInternal;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Accepts plain BGP from the listed neighbours, from the moment that Kafka has the topics. Without any, it opens no port. */
@Singleton
final class BgpServer {
    private static final Logger LOG = Logger.getLogger(BgpServer.class);

    private final VertxInternal vertx;
    private final CollectorSettings settings;
    private final Admission admission;
    private final Neighbors neighbors;
    private final Map<IpAddress, BgpLink> established = new ConcurrentHashMap<>();
    private @Nullable BgpPort port;

    BgpServer(Vertx vertx, CollectorSettings settings, Admission admission, CollectorMetrics metrics) {
        this.vertx = (VertxInternal) vertx;
        this.settings = settings;
        this.admission = admission;
        neighbors = new Neighbors(settings.bgp(), settings.firstMessageTimeout(), Environment.system());
        metrics.gauge("ribwatch.collector.bgp.sessions", established::size);
    }

    void start(@Observes StartupEvent event, Cluster cluster) {
        if (neighbors.size() > 0) {
            BgpPort opened = new BgpPort(neighbors.passwords());
            port = opened;
            Future.fromCompletionStage(cluster.firstContact()).onSuccess(ignored -> listen(opened));
        }
    }

    private void listen(BgpPort opened) {
        String where = settings.listen() + " port " + settings.bgp().port();
        opened.listen(settings.listen(), settings.bgp().port(), this::admit).addListener(bound -> {
            if (bound.isSuccess()) {
                LOG.infof(
                        "Accepting BGP on %s from %d neighbours, %d of them with TCP MD5",
                        where, neighbors.size(), neighbors.passwords().size());
            } else {
                LOG.errorf("Cannot accept BGP on %s: %s", where, bound.cause().getMessage());
                Quarkus.asyncExit(1);
            }
        });
    }

    /** The sessions have ended by now, with all other connections. */
    @PreDestroy
    void stop() {
        if (port != null) {
            port.close();
        }
    }

    private void admit(Channel channel) {
        IpAddress source = address(channel.remoteAddress());
        Optional<BgpNeighbor> listed = neighbors.at(source);
        if (listed.isEmpty()) {
            refuse(Guard.BGP_NEIGHBOR, source, "it is not in ribwatch.collector.bgp.neighbors");
            turnAway(channel, BgpError.Kind.REJECTED);
        } else if (admission.isKafkaAway()) {
            refuse(Guard.KAFKA_UNAVAILABLE, source, Admission.KAFKA_AWAY);
            turnAway(channel, BgpError.Kind.OUT_OF_RESOURCES);
        } else if (!admission.takePlace()) {
            refuse(Guard.CONNECTIONS, source, admission.noPlace());
            turnAway(channel, BgpError.Kind.OUT_OF_RESOURCES);
        } else {
            channel.closeFuture().addListener(closed -> admission.freePlace());
            open(channel, listed.get());
        }
    }

    private void open(Channel channel, BgpNeighbor neighbor) {
        IpAddress source = neighbor.address();
        ContextInternal context =
                vertx.createEventLoopContext(channel.eventLoop(), null, BgpServer.class.getClassLoader());
        channel.pipeline()
                .addLast(new BgpLink(
                        channel,
                        context,
                        neighbors.facing(neighbor, address(channel.localAddress())),
                        neighbor,
                        link -> adopt(link, context, source),
                        reason -> refuse(Guard.BGP_OPEN, source, reason)));
    }

    /** A router has one session with an address. If it establishes another, it has lost the first, as in a reboot. */
    private void adopt(BgpLink link, ContextInternal context, IpAddress source) {
        BgpLink earlier = established.put(source, link);
        if (earlier != null) {
            earlier.giveWay();
        }
        admission
                .connections
                .adopt(link, context, source)
                .closed()
                .onComplete(done -> established.remove(source, link));
    }

    private void refuse(Guard guard, IpAddress source, String cause) {
        admission.connections.refusals.record(Link.Protocol.BGP, guard, source, source.toString(), cause);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The socket is closed whether or not the write succeeds.
    private static void turnAway(Channel channel, BgpError.Kind kind) {
        channel.config().setAutoRead(false);
        channel.writeAndFlush(Unpooled.wrappedBuffer(new BgpError(kind, "").notification()))
                .addListener(ChannelFutureListener.CLOSE);
    }

    private static IpAddress address(SocketAddress socket) {
        return IpAddress.parse(
                ((InetSocketAddress) socket).getAddress().getHostAddress().replaceFirst("%.*", ""));
    }
}
