package io.ribwatch.collector.transport;

import io.netty.channel.Channel;
import io.netty.channel.socket.nio.NioChannelOption;
import java.net.SocketOption;
import java.net.StandardSocketOptions;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import jdk.net.ExtendedSocketOptions;
import org.jboss.logging.Logger;

/** Finds dead routers. A collector never writes, so nothing else would show that the other end is gone. */
public final class KeepAlive {
    private static final Logger LOG = Logger.getLogger(KeepAlive.class);
    private static final int PROBES = 6;
    private static final int SECONDS_BETWEEN_PROBES = 10;
    private static final AtomicBoolean WARNED = new AtomicBoolean();

    private KeepAlive() {}

    public static void enable(Channel channel, Duration idle) {
        boolean tuned = set(channel, StandardSocketOptions.SO_KEEPALIVE, true)
                && set(channel, ExtendedSocketOptions.TCP_KEEPIDLE, Math.toIntExact(idle.toSeconds()))
                && set(channel, ExtendedSocketOptions.TCP_KEEPINTERVAL, SECONDS_BETWEEN_PROBES)
                && set(channel, ExtendedSocketOptions.TCP_KEEPCOUNT, PROBES);
        if (!tuned && !WARNED.getAndSet(true)) {
            LOG.warn("TCP keepalive cannot be tuned here, so the system's timers decide when a dead router is found");
        }
    }

    private static <T> boolean set(Channel channel, SocketOption<T> option, T value) {
        return channel.config().setOption(NioChannelOption.of(option), value);
    }
}
