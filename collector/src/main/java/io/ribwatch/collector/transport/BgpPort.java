package io.ribwatch.collector.transport;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.ribwatch.collector.SettingsCheck;
import io.ribwatch.wire.net.IpAddress;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The listening socket for BGP, with event loops of its own. TCP MD5 (RFC 2385) is the kernel's work, and its keys must be on
 * the socket before it listens. Neither Java nor Vert.x can put them there, so with passwords this uses Netty's epoll transport.
 */
public final class BgpPort implements AutoCloseable {
    private final ServerChannel socket;
    private final EventLoopGroup loops;

    /** Stops the service if there are passwords and this system cannot sign with them. */
    public BgpPort(Map<IpAddress, byte[]> passwords) {
        int cores = Runtime.getRuntime().availableProcessors();
        ThreadFactory threads = new DefaultThreadFactory("bgp", true);
        if (passwords.isEmpty()) {
            socket = new NioServerSocketChannel();
            loops = new NioEventLoopGroup(cores, threads);
        } else {
            socket = signing(passwords);
            loops = new EpollEventLoopGroup(cores, threads);
        }
    }

    /** Not by an option of the bootstrap, which would only log a failure and then listen without the keys. */
    private static ServerChannel signing(Map<IpAddress, byte[]> passwords) {
        if (!Epoll.isAvailable()) {
            throw noMd5(
                    "it needs Linux on x86-64 or ARM64, and a temporary folder from which a library can be loaded",
                    Epoll.unavailabilityCause());
        }
        try {
            Map<InetAddress, byte[]> keys = new HashMap<>();
            for (Map.Entry<IpAddress, byte[]> password : passwords.entrySet()) {
                keys.put(InetAddress.getByAddress(password.getKey().toBytes()), password.getValue());
            }
            EpollServerSocketChannel socket = new EpollServerSocketChannel();
            socket.config().setTcpMd5Sig(keys);
            return socket;
        } catch (ChannelException | UnknownHostException e) {
            throw noMd5("the kernel refuses the keys; it needs CONFIG_TCP_MD5SIG, and room in net.core.optmem_max", e);
        }
    }

    private static RuntimeException noMd5(String why, Throwable cause) {
        return SettingsCheck.bad("bgp.passwords", "TCP MD5 is not available: " + why + " (" + cause + ")");
    }

    /** @param accepted called on each new connection's event loop, before anything is read */
    public ChannelFuture listen(String host, int port, Consumer<Channel> accepted) {
        ChannelFactory<ServerChannel> prepared = () -> socket;
        return new ServerBootstrap()
                .group(loops)
                .channelFactory(prepared)
                .option(ChannelOption.SO_REUSEADDR, true)
                .childHandler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        accepted.accept(channel);
                    }
                })
                .bind(host, port);
    }

    @Override
    public void close() {
        loops.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly(2, TimeUnit.SECONDS);
    }
}
