package io.ribwatch.collector.server;

import io.netty.channel.Channel;
import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.collector.transport.KeepAlive;
import io.ribwatch.collector.transport.ProxyHeader;
import io.ribwatch.events.DeadLetters;
import io.ribwatch.wire.net.IpAddress;
import io.vertx.core.Context;
import io.vertx.core.impl.ContextInternal;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.impl.NetSocketInternal;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One socket's way past the guards: its address, a PROXY header, TLS, a first message. It is refused at most once, and
 * all state lives on its event loop.
 */
final class Arrival implements ProxyHeader.Listener {
    private final NetSocket socket;
    private final Channel channel;
    private final ContextInternal context;
    private final Admission admission;
    private final CollectorSettings settings;
    private IpAddress source;
    private String who;
    private String awaited = "BMP message";
    private @Nullable RouterConnection connection;
    private boolean healthCheck;
    private boolean refused;

    Arrival(NetSocket socket, Context context, Admission admission) {
        this.socket = socket;
        this.context = (ContextInternal) context;
        this.admission = admission;
        settings = admission.connections.settings;
        channel = ((NetSocketInternal) socket).channelHandlerContext().channel();
        source = IpAddress.parse(socket.remoteAddress().hostAddress().replaceFirst("%.*", ""));
        who = source.toString();
    }

    void start() {
        boolean proxied = admission.proxies.contains(source);
        start(proxied || admission.allowed.contains(source), proxied);
    }

    /** For a socket that the collector has opened, to a router that its settings list. */
    void startDialed() {
        start(true, false);
    }

    private void start(boolean allowed, boolean proxied) {
        // A reset before the connection is adopted, which is how many health checks end, loses nothing.
        socket.exceptionHandler(ignored -> {});
        if (!allowed) {
            refuseSource();
        } else if (!admission.takePlace()) {
            refuse(Guard.CONNECTIONS, admission.noPlace());
        } else {
            Future<?> deadline = channel.eventLoop()
                    .schedule(this::timeUp, settings.firstMessageTimeout().toMillis(), TimeUnit.MILLISECONDS);
            channel.closeFuture().addListener(closed -> {
                deadline.cancel(false);
                admission.freePlace();
            });
            KeepAlive.enable(channel, settings.keepaliveIdle());
            if (proxied) {
                awaited = "PROXY header";
                ProxyHeader.expect(channel, this);
            } else {
                adopt();
            }
        }
    }

    @Override
    public void proxied(Optional<IpAddress> client) {
        // Some balancers name themselves in a health check, where others name nobody.
        if (client.isEmpty()
                || (admission.proxies.contains(client.get()) && !admission.allowed.contains(client.get()))) {
            healthCheck = true;
            socket.handler(data -> refuse(Guard.PROXY, "data follows a PROXY header that names no router"));
            startTls();
            return;
        }
        source = client.get();
        who = source + " via " + who;
        if (admission.allowed.contains(source)) {
            // Netty calls this outside the context, to which the connection's timers must belong.
            context.emit(ignored -> adopt());
        } else {
            refuseSource();
        }
    }

    @Override
    public void badHeader(String cause) {
        refuse(Guard.PROXY, "it is in ribwatch.collector.trusted-proxies, but " + cause);
    }

    private void adopt() {
        if (admission.isKafkaAway()) {
            refuse(Guard.KAFKA_UNAVAILABLE, Admission.KAFKA_AWAY);
            return;
        }
        awaited = "BMP message";
        startTls();
        connection = admission.connections.adopt(new BmpLink(socket), context, source);
    }

    private void startTls() {
        admission.tls.ifPresent(tls -> {
            awaited = "TLS handshake";
            tls.start((NetSocketInternal) socket, () -> awaited = "BMP message", cause -> {
                // Netty closes the socket, once it has sent the alert that tells the router why.
                if (!healthCheck) {
                    record(Guard.TLS, "the TLS handshake failed: " + cause);
                }
            });
        });
    }

    private void timeUp() {
        if (healthCheck) {
            close();
        } else if (connection == null || connection.status() == null) {
            refuse(
                    Guard.FIRST_MESSAGE,
                    "no " + awaited + " was complete within "
                            + settings.firstMessageTimeout().toMillis()
                            + " ms (ribwatch.collector.first-message-timeout)");
        }
    }

    private void refuseSource() {
        refuse(Guard.SOURCE, DeadLetters.SOURCE_REFUSED);
    }

    private void refuse(Guard guard, String cause) {
        record(guard, cause);
        close();
    }

    private void record(Guard guard, String cause) {
        if (!refused) {
            refused = true;
            admission.connections.refusals.record(Link.Protocol.BMP, guard, source, who, cause);
        }
    }

    /** Goes around the handlers, which would wait for an unfinished handshake. */
    @SuppressWarnings("FutureReturnValueIgnored") // The channel's close future frees what the socket holds.
    private void close() {
        if (channel.isOpen()) {
            channel.pipeline().firstContext().close();
        }
    }
}
