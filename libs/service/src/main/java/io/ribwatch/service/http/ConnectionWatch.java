package io.ribwatch.service.http;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.ChannelPromise;
import io.netty.channel.nio.AbstractNioChannel;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpStatusClass;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http2.Http2ConnectionHandler;
import io.netty.handler.ssl.SslHandler;
import io.vertx.core.http.impl.Http1xOrH2CHandler;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells {@link Deadlines} and {@link Connections} what happens on one connection, and closes it when they say so.
 *
 * <p>It has three places in the pipeline. This handler is next to the socket, where it sees what the kernel takes.
 * {@link Plaintext} follows TLS and sees a request begin. {@link Messages} follows the HTTP/1 codec, which Vert.x adds only
 * once it knows the protocol, and sees where requests and answers end. For HTTP/2, {@link Http2Streams} does that.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write's promise and the close handlers see each outcome.
final class ConnectionWatch extends ChannelDuplexHandler implements Connections.Connection {
    /** The name that Vert.x gives that handler. */
    private static final String HTTP_CODEC = "httpEncoder";

    /** Vert.x keeps every request that is sent ahead of its turn. */
    private static final int MAX_PIPELINED = 32;

    private final Channel channel;
    private final Connections all;
    private final Deadlines deadlines;
    private @Nullable Future<?> timer;
    private @Nullable Http2Streams streams;
    private int unfinishedWrites;
    private long sentBytes;

    ConnectionWatch(Channel channel, Connections all, Deadlines deadlines) {
        this.channel = channel;
        this.all = all;
        this.deadlines = deadlines;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        ChannelPipeline pipeline = context.pipeline();
        ChannelHandlerContext last = Stream.of(Http1xOrH2CHandler.class, SslHandler.class)
                .map(pipeline::context)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(context);
        pipeline.addAfter(last.name(), null, new Plaintext());
        timer = context.executor().scheduleWithFixedDelay(this::check, 1, 1, TimeUnit.SECONDS);
        all.add(this);
        context.fireChannelActive();
    }

    /** Netty removes the handlers of a closed connection. */
    @Override
    public void handlerRemoved(ChannelHandlerContext context) {
        if (timer != null) {
            timer.cancel(false);
        }
        all.remove(this);
    }

    @Override
    public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
        int bytes = message instanceof ByteBuf buffer ? buffer.readableBytes() : 0;
        if (unfinishedWrites++ == 0) {
            deadlines.sent(sentBytes, true);
        }
        all.addUnsent(this, bytes);
        context.write(message, promise.unvoid().addListener(written -> {
            sentBytes += bytes;
            deadlines.sent(sentBytes, --unfinishedWrites > 0);
            all.addUnsent(this, -bytes);
            noteUse();
        }));
    }

    private void noteUse() {
        all.setUnused(this, deadlines.isUnused());
    }

    private void check() {
        if (unfinishedWrites > 0 && channel.unsafe() instanceof AbstractNioChannel.NioUnsafe socket) {
            // The kernel asks for more only when a third of its buffer is free, which can take a slow reader minutes.
            socket.forceFlush();
            ChannelOutboundBuffer waiting = socket.outboundBuffer();
            deadlines.sent(sentBytes + (waiting == null ? 0 : waiting.currentProgress()), unfinishedWrites > 0);
        } else if (streams != null) {
            deadlines.sent(sentBytes, streams.awaitWindow());
        }
        if (!channel.config().isAutoRead()) {
            deadlines.readingPaused();
        }
        deadlines
                .missed()
                .or(() -> streams == null ? Optional.empty() : streams.missed())
                .ifPresent(reason -> all.close(this, reason));
    }

    /** Goes past the other handlers, which would wait for the client to read what is queued. */
    @Override
    public void close(CloseReason reason) {
        channel.eventLoop().execute(() -> {
            ChannelHandlerContext context = channel.pipeline().context(this);
            if (context != null && channel.isOpen()) {
                if (unfinishedWrites > 0) {
                    // A reset frees the kernel's buffer too.
                    channel.config().setOption(ChannelOption.SO_LINGER, 0);
                }
                context.close();
            }
        });
    }

    private final class Plaintext extends ChannelInboundHandlerAdapter {
        private boolean knowsProtocol;

        @Override
        public void channelRead(ChannelHandlerContext context, Object bytes) {
            knowsProtocol = knowsProtocol || followProtocol(context.pipeline());
            if (streams == null) {
                deadlines.bytesArrived();
            } else if (bytes instanceof ByteBuf frames) {
                streams.bytesArrived(frames.readableBytes());
            }
            context.fireChannelRead(bytes);
        }

        private boolean followProtocol(ChannelPipeline pipeline) {
            Http2ConnectionHandler http2 = pipeline.get(Http2ConnectionHandler.class);
            if (http2 != null) {
                streams = new Http2Streams(http2.connection(), deadlines, ConnectionWatch.this::noteUse);
                http2.connection().addListener(streams);
                return true;
            }
            if (pipeline.get(HTTP_CODEC) != null) {
                pipeline.addAfter(HTTP_CODEC, null, new Messages());
                return true;
            }
            return false;
        }
    }

    private final class Messages extends ChannelDuplexHandler {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            if (message instanceof HttpRequest request) {
                // An upgrade is only an offer, and to take it Vert.x would remove every handler of this class.
                if (request.headers().contains(HttpHeaderNames.UPGRADE, "h2c", true)) {
                    request.headers().remove(HttpHeaderNames.UPGRADE);
                }
                deadlines.headerEnded();
                all.setUnused(ConnectionWatch.this, false);
                if (deadlines.unanswered() > MAX_PIPELINED) {
                    all.close(ConnectionWatch.this, CloseReason.TOO_MANY);
                }
            }
            if (message instanceof HttpContent body) {
                deadlines.bodyArrived(body.content().readableBytes());
            }
            if (message instanceof LastHttpContent) {
                deadlines.requestEnded();
            }
            context.fireChannelRead(message);
        }

        /** A 100 or a 101 is not the end of the answer, so to this a WebSocket is an answer that never ends. */
        @Override
        public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
            boolean interim = message instanceof HttpResponse response
                    && response.status().codeClass() == HttpStatusClass.INFORMATIONAL;
            if (message instanceof LastHttpContent && !interim) {
                deadlines.answerEnded();
            }
            context.write(message, promise);
        }
    }
}
