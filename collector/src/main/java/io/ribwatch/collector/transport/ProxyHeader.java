package io.ribwatch.collector.transport;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.codec.haproxy.HAProxyCommand;
import io.netty.handler.codec.haproxy.HAProxyMessage;
import io.netty.handler.codec.haproxy.HAProxyMessageDecoder;
import io.netty.util.ReferenceCountUtil;
import io.ribwatch.wire.net.IpAddress;
import java.util.Optional;

/** Takes one PROXY header, of version 1 or 2, off the start of a stream. Without a good one, no byte gets past. */
public final class ProxyHeader extends ChannelInboundHandlerAdapter {
    private static final int MAX_TLV_BYTES = 4096;

    /** Called on the event loop, before any byte that follows the header is passed on. */
    public interface Listener {
        /** @param client empty if the header names no IP address, as for LOCAL and UNKNOWN */
        void proxied(Optional<IpAddress> client);

        void badHeader(String cause);
    }

    private final Listener listener;

    private ProxyHeader(Listener listener) {
        this.listener = listener;
    }

    public static void expect(Channel channel, Listener listener) {
        channel.pipeline().addFirst(new ProxyHeader(listener)).addFirst(new Decoder(listener));
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        try {
            if (message instanceof HAProxyMessage header && context.channel().isOpen()) {
                listener.proxied(client(header));
                if (context.channel().isOpen()) {
                    context.pipeline().remove(this);
                }
            }
        } finally {
            ReferenceCountUtil.release(message);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
        if (failure instanceof DecoderException) {
            listener.badHeader("its PROXY header is malformed: " + failure.getMessage());
        } else {
            context.fireExceptionCaught(failure);
        }
    }

    private static Optional<IpAddress> client(HAProxyMessage header) {
        return Optional.ofNullable(header.command() == HAProxyCommand.PROXY ? header.sourceAddress() : null)
                .flatMap(IpAddress::tryParse)
                .map(ProxyHeader::unmapped);
    }

    /** A dual-stack balancer reports an IPv4 router as ::ffff:a.b.c.d, which is still the same router. */
    private static IpAddress unmapped(IpAddress address) {
        boolean mapped = address.v6() && address.high() == 0 && address.low() >>> 32 == 0xffff;
        return mapped ? new IpAddress(false, address.low() << 32, 0) : address;
    }

    /** Netty's decoder would take any other protocol for version 1, and wait for the end of its line. */
    private static final class Decoder extends HAProxyMessageDecoder {
        private final Listener listener;
        private boolean started;

        Decoder(Listener listener) {
            super(MAX_TLV_BYTES, true);
            this.listener = listener;
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) throws Exception {
            if (!started && message instanceof ByteBuf bytes && bytes.isReadable()) {
                started = true;
                byte first = bytes.getByte(bytes.readerIndex());
                if (first != 'P' && first != '\r') {
                    bytes.release();
                    listener.badHeader("it sent no PROXY header");
                    return;
                }
            }
            super.channelRead(context, message);
        }
    }
}
