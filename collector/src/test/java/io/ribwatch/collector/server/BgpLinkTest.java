package io.ribwatch.collector.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.Channel;
import io.ribwatch.collector.bgp.BgpSession;
import io.ribwatch.collector.transport.BgpPort;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.BgpNeighbor;
import io.ribwatch.wire.bgp.Notification;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.UpdateWriter;
import io.vertx.core.Vertx;
import io.vertx.core.impl.ContextInternal;
import io.vertx.core.impl.VertxInternal;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Back-pressure on a real socket. The link is paused from the moment that its session is established. */
class BgpLinkTest {
    private static final int HOLD_SECONDS = 3;
    private static final IpAddress ROUTER = IpAddress.parse("127.0.0.1");

    private final VertxInternal vertx = (VertxInternal) Vertx.vertx();
    private final BgpPort port = new BgpPort(Map.of());
    private final List<byte[]> reported = new CopyOnWriteArrayList<>();
    private final List<String> ends = new CopyOnWriteArrayList<>();
    private volatile ContextInternal context;
    private volatile BgpLink link;

    @AfterEach
    void stop() {
        port.close();
        vertx.close();
    }

    private void accept(Channel channel) {
        context = vertx.createEventLoopContext(channel.eventLoop(), null, null);
        link = new BgpLink(
                channel,
                context,
                new BgpSession.Local(64500, IpAddress.parse("192.0.2.10"), HOLD_SECONDS, Duration.ofHours(1)),
                new BgpNeighbor("", ROUTER, 64500),
                established -> {
                    established.start(bytes -> reported.add(bytes.getBytes()), ends::add);
                    established.pause();
                },
                ends::add);
        channel.pipeline().addLast(link);
    }

    private static byte[] next(DataInputStream in, int type) throws IOException {
        while (true) {
            byte[] header = new byte[BgpMessage.HEADER_BYTES];
            in.readFully(header);
            byte[] body = in.readNBytes(ByteBuffer.wrap(header).getShort(16) - header.length);
            if (header[header.length - 1] == type) {
                return BgpMessage.write(type, body);
            }
        }
    }

    @Test
    void aPausedSessionOutlivesItsHoldTimeAndLosesNothing() throws Exception {
        InetSocketAddress address = (InetSocketAddress)
                port.listen("127.0.0.1", 0, this::accept).sync().channel().localAddress();
        byte[] update =
                UpdateWriter.path(64510).announce("192.0.2.7", "203.0.113.0/24").toBytes();
        try (Socket router = new Socket(address.getAddress(), address.getPort())) {
            DataInputStream in = new DataInputStream(router.getInputStream());
            router.getOutputStream()
                    .write(new ByteWriter()
                            .bytes(BmpWriter.open(64500, 90, ROUTER, new byte[0]))
                            .bytes(BgpMessage.write(BgpMessage.KEEPALIVE, new byte[0]))
                            .toBytes());
            Wait.until(() -> assertThat(reported).hasSize(1));
            next(in, BgpMessage.UPDATE);
            next(in, BgpMessage.KEEPALIVE);

            router.getOutputStream().write(update);
            for (int second = 0; second < HOLD_SECONDS; second++) {
                next(in, BgpMessage.KEEPALIVE);
            }
            assertThat(reported).hasSize(1);
            assertThat(ends).isEmpty();

            context.runOnContext(ignored -> link.resume());
            assertThat(Notification.read(new ByteReader(next(in, BgpMessage.NOTIFICATION), "the message")))
                    .hasToString("Hold Timer Expired");
            assertThat(in.read()).isEqualTo(-1);
            assertThat(reported.get(1)).endsWith(update);
            assertThat(ends).singleElement().asString().startsWith("the BGP session ended: the router was silent");
        }
    }
}
