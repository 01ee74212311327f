package io.ribwatch.collector.server;

import static java.util.Objects.requireNonNullElse;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DuplexChannel;
import io.netty.util.concurrent.Future;
import io.ribwatch.collector.bgp.BgpError;
import io.ribwatch.collector.bgp.BgpSession;
import io.ribwatch.wire.bgp.BgpNeighbor;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.impl.ContextInternal;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Runs a BGP session on its socket. Once established, it is a router's connection like any other. All state lives on the
 * socket's event loop, which is the context's too.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failure of the socket comes to exceptionCaught, or closes it.
final class BgpLink extends SimpleChannelInboundHandler<ByteBuf> implements Link, BgpSession.Listener {
    private static final long TICK_MILLIS = 200;
    private static final long LINGER_SECONDS = 2;

    private final Channel channel;
    private final ContextInternal context;
    private final BgpSession session;
    private final Consumer<BgpLink> onEstablished;
    private Handler<Buffer> onBytes = bytes -> {};
    private Consumer<String> onEnd;
    private Buffer reported = Buffer.buffer();

    /** @param onRefused gets the reason if the session ends before it is established */
    BgpLink(
            Channel channel,
            ContextInternal context,
            BgpSession.Local local,
            BgpNeighbor neighbor,
            Consumer<BgpLink> onEstablished,
            Consumer<String> onRefused) {
        this.channel = channel;
        this.context = context;
        this.onEstablished = onEstablished;
        onEnd = onRefused;
        session = new BgpSession(local, neighbor, System::nanoTime, this);
    }

    @Override
    public void handlerAdded(ChannelHandlerContext ignored) {
        Future<?> ticker = channel.eventLoop()
                .scheduleWithFixedDelay(
                        () -> context.dispatch(session::tick), TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
        channel.closeFuture().addListener(closed -> ticker.cancel(false));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ignored, ByteBuf chunk) {
        context.dispatch(() -> {
            session.receive(chunk.nioBuffer());
            handOver();
        });
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ignored, Throwable failure) {
        context.dispatch(
                () -> session.lost("the connection failed: " + requireNonNullElse(failure.getMessage(), failure)));
    }

    @Override
    public void channelInactive(ChannelHandlerContext ignored) {
        context.dispatch(() -> session.lost("the router closed the connection"));
    }

    /** A router that never reads gets no more than Netty's 64 KiB of waiting writes. */
    @Override
    public void send(byte[] bgp) {
        if (channel.isWritable()) {
            channel.writeAndFlush(Unpooled.wrappedBuffer(bgp), channel.voidPromise());
        }
    }

    @Override
    public void established() {
        onEstablished.accept(this);
    }

    @Override
    public void report(byte[] bmp) {
        reported.appendBytes(bmp);
    }

    private void handOver() {
        if (reported.length() > 0) {
            Buffer bytes = reported;
            reported = Buffer.buffer();
            onBytes.handle(bytes);
        }
    }

    /** Closing a socket with unread bytes would reset it, and could cost the router the NOTIFICATION. So it is drained. */
    @Override
    public void ended(String reason) {
        handOver();
        onEnd.accept(reason);
        channel.config().setAutoRead(true);
        ((DuplexChannel) channel).shutdownOutput();
        channel.eventLoop().schedule(() -> channel.close(), LINGER_SECONDS, TimeUnit.SECONDS);
    }

    /** May be called from any thread. */
    void giveWay() {
        context.runOnContext(
                ignored -> session.end(new BgpError(BgpError.Kind.COLLISION, "the router has opened a new session")));
    }

    @Override
    public Protocol protocol() {
        return Protocol.BGP;
    }

    @Override
    public void start(Handler<Buffer> bytes, Consumer<String> ended) {
        onBytes = bytes;
        onEnd = reason -> ended.accept("the BGP session ended: " + reason);
    }

    @Override
    public void pause() {
        channel.config().setAutoRead(false);
        session.setReading(false);
    }

    @Override
    public void resume() {
        session.setReading(true);
        channel.config().setAutoRead(true);
    }

    @Override
    public void close(Closing why, String reason) {
        BgpError.Kind kind = switch (why) {
            case SHUTDOWN -> BgpError.Kind.SHUTDOWN;
            case OVERLOAD -> BgpError.Kind.OUT_OF_RESOURCES;
            case RESET -> BgpError.Kind.RESET;
        };
        session.end(new BgpError(kind, reason));
    }
}
