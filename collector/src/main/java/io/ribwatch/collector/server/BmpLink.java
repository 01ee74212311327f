package io.ribwatch.collector.server;

import static java.util.Objects.requireNonNullElse;

import io.netty.channel.MaxMessagesRecvByteBufAllocator;
import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.impl.NetSocketInternal;
import java.util.function.Consumer;

/** A socket on which a router sends BMP. */
final class BmpLink implements Link {
    private final NetSocket socket;
    private String endReason = "the router closed the connection";

    BmpLink(NetSocket socket) {
        this.socket = socket;
    }

    @Override
    public Protocol protocol() {
        return Protocol.BMP;
    }

    @Override
    public void start(Handler<Buffer> bytes, Consumer<String> ended) {
        // By default an event loop reads a megabyte of each dump before a quiet router's next message.
        ((NetSocketInternal) socket)
                .channelHandlerContext()
                .channel()
                .config()
                .<MaxMessagesRecvByteBufAllocator>getRecvByteBufAllocator()
                .maxMessagesPerRead(1);
        socket.handler(bytes);
        socket.exceptionHandler(
                failure -> endReason = "the connection failed: " + requireNonNullElse(failure.getMessage(), failure));
        // Unlike the close handler, this comes after the last byte, even on a paused socket.
        socket.endHandler(ignored -> ended.accept(endReason));
    }

    @Override
    public void pause() {
        socket.pause();
    }

    @Override
    public void resume() {
        socket.resume();
    }

    @Override
    public void close(Closing why, String reason) {
        socket.close();
    }
}
