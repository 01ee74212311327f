package io.ribwatch.rpkisync.sources;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A client of an RTR cache: RFC 6810, RFC 8210, and version 2 with ASPA. */
final class RtrSource implements Source {
    private static final int HIGHEST_VERSION = 2;
    private static final int PORT = 323;
    private static final int TLS_PORT = 324;

    /** In seconds, within the ranges of RFC 8210 section 6. */
    private record Timers(long refresh, long retry, long expire) {
        static final Timers DEFAULT = new Timers(3600, 600, 7200);

        static Timers read(ByteReader in) throws MalformedException {
            return new Timers(within(in.u32(), 1, 86_400), within(in.u32(), 1, 7200), within(in.u32(), 600, 172_800));
        }

        private static long within(long value, long min, long max) {
            return Math.max(min, Math.min(max, value));
        }
    }

    /** Where the last complete answer ended. */
    private record Position(int version, int session, long serial, RtrRecords.Held held) {}

    /** The cache turned the version down, or hung up on it. */
    private static final class VersionRefused extends IOException {
        VersionRefused(String message) {
            super(message);
        }
    }

    private final String host;
    private final int port;
    private final boolean secure;
    private final Network network;
    private Timers timers = Timers.DEFAULT;
    private @Nullable Position position;

    RtrSource(URI uri, Network network) {
        this.network = network;
        secure = uri.getScheme().equalsIgnoreCase("rtrs");
        host = uri.getHost();
        port = uri.getPort() >= 0 ? uri.getPort() : secure ? TLS_PORT : PORT;
    }

    @Override
    public String name() {
        return (secure ? "rtrs://" : "rtr://") + host + ":" + port;
    }

    @Override
    public Duration retry() {
        return Duration.ofSeconds(timers.retry);
    }

    /**
     * Every attempt starts from the highest version, so that one hang-up does not cost the ASPAs for good; and with a
     * Reset Query, because some caches keep their session ID over a restart and count serials anew.
     */
    @Override
    public void follow(Consumer<Delivery> deliveries) throws IOException {
        for (int version = HIGHEST_VERSION; ; version--) {
            position = null;
            try (Socket socket = network.connect(host, port, secure)) {
                new Session(socket, version).run(deliveries);
            } catch (VersionRefused e) {
                if (version == 0) {
                    throw e;
                }
            } catch (MalformedException | IllegalArgumentException e) {
                throw new IOException(e.getMessage(), e);
            } catch (EOFException e) {
                throw new IOException("it closed the connection", e);
            }
        }
    }

    /** One connection. */
    private final class Session {
        private final Socket socket;
        private final DataInputStream in;
        private int version;
        private boolean agreed;
        private boolean notified;

        Session(Socket socket, int version) throws IOException {
            this.socket = socket;
            this.version = version;
            in = new DataInputStream(new BufferedInputStream(socket.getInputStream(), 1 << 16));
        }

        void run(Consumer<Delivery> deliveries) throws IOException, MalformedException {
            while (true) {
                Position reached = synchronize();
                if (reached != null) {
                    Instant now = Instant.now();
                    deliveries.accept(new Delivery(reached.held.payload(), now, now.plusSeconds(timers.expire)));
                    awaitNotifyOrRefresh();
                }
            }
        }

        /** Null after a Cache Reset. */
        private @Nullable Position synchronize() throws IOException, MalformedException {
            Position from = position;
            notified = false;
            Instant deadline = network.deadline();
            Pdu first = ask(from, deadline);
            if (first.type() == Pdu.CACHE_RESET && from != null) {
                position = null;
                return null;
            }
            if (first.type() != Pdu.CACHE_RESPONSE || (from != null && first.field() != from.session)) {
                throw new MalformedException(
                        "it answers with PDU type " + first.type() + " of session " + first.field());
            }
            RtrRecords records = new RtrRecords(from == null ? RtrRecords.Held.NOTHING : from.held);
            while (true) {
                Pdu pdu = next(deadline);
                switch (pdu.type()) {
                    case Pdu.IPV4_PREFIX, Pdu.IPV6_PREFIX -> records.prefix(pdu);
                    case Pdu.ASPA -> records.aspa(pdu);
                    case Pdu.ROUTER_KEY -> {}
                    case Pdu.END_OF_DATA -> {
                        long serial = pdu.body().u32();
                        timers = pdu.body().hasMore() ? Timers.read(pdu.body()) : Timers.DEFAULT;
                        position = new Position(version, first.field(), serial, records.finish());
                        return position;
                    }
                    default -> throw new MalformedException("PDU type " + pdu.type() + " stands within an answer");
                }
            }
        }

        private Pdu ask(@Nullable Position from, Instant deadline) throws IOException, MalformedException {
            try {
                socket.getOutputStream()
                        .write(
                                from == null
                                        ? Pdu.write(version, Pdu.RESET_QUERY, 0, new byte[0])
                                        : Pdu.write(
                                                from.version,
                                                Pdu.SERIAL_QUERY,
                                                from.session,
                                                new ByteWriter()
                                                        .u32(from.serial)
                                                        .toBytes()));
                return next(deadline);
            } catch (EOFException | SocketException e) {
                throw agreed ? e : new VersionRefused("it closed the connection without an answer");
            }
        }

        /** The next PDU of an answer. A Serial Notify may come at any time, and is kept for later. */
        private Pdu next(Instant deadline) throws IOException, MalformedException {
            Pdu pdu = Pdu.read(in);
            for (; pdu.type() == Pdu.SERIAL_NOTIFY && Instant.now().isBefore(deadline); pdu = Pdu.read(in)) {
                notified = true;
            }
            if (Instant.now().isAfter(deadline)) {
                throw new IOException("its answer takes too long");
            }
            return checked(pdu);
        }

        private Pdu checked(Pdu pdu) throws IOException, MalformedException {
            if (pdu.type() == Pdu.ERROR_REPORT) {
                boolean aboutVersion = pdu.field() == Pdu.UNSUPPORTED_VERSION || pdu.field() == Pdu.UNEXPECTED_VERSION;
                String message = "it reports: " + pdu.error();
                throw aboutVersion && !agreed ? new VersionRefused(message) : new IOException(message);
            }
            if (pdu.version() > version || (agreed && pdu.version() != version)) {
                throw new MalformedException(
                        "it sends version " + pdu.version() + " in a session of version " + version);
            }
            version = pdu.version();
            agreed = true;
            return pdu;
        }

        private void awaitNotifyOrRefresh() throws IOException, MalformedException {
            if (notified) {
                return;
            }
            // A refresh must come before the data expires, whatever the cache says.
            socket.setSoTimeout((int) TimeUnit.SECONDS.toMillis(Math.min(timers.refresh, timers.expire / 2)));
            try {
                in.mark(1);
                in.readByte();
                in.reset();
            } catch (SocketTimeoutException refreshIsDue) {
                return;
            } finally {
                socket.setSoTimeout(network.timeoutMillis());
            }
            if (checked(Pdu.read(in)).type() == Pdu.CACHE_RESET) {
                position = null;
            }
        }
    }
}
