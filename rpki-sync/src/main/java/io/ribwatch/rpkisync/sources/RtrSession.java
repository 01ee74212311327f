package io.ribwatch.rpkisync.sources;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.CountedInput;
import io.ribwatch.wire.bytes.MalformedException;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.time.Instant;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One connection to an RTR cache. Its user calls {@link #query}, {@link #readAnswer} and {@link #awaitNotify} in turn.
 * Each throws an {@link RtrFault} if the cache breaks the protocol, and the session is then over.
 *
 * <p>The first query is always a Reset Query, because some caches keep their session ID over a restart and count serials
 * anew. So nothing that a session has learned is built on by the next.
 */
final class RtrSession {
    private static final Logger LOG = Logger.getLogger(RtrSession.class);
    private static final int NO_ID = -1;
    private static final int BUFFER_BYTES = 1 << 16;
    private static final Duration LINGER = Duration.ofSeconds(1);

    /** Where a complete answer ended. */
    record Answer(long serial, RtrTimers timers, RtrRecords.Held held) {}

    /** The cache answered the first query with an error about its version. */
    static final class VersionRefused extends IOException {
        VersionRefused(String message) {
            super(message);
        }
    }

    /** The cache closed the connection on the first query. */
    static final class HungUp extends IOException {
        HungUp(IOException cause) {
            super("it closed the connection without an answer", cause);
        }
    }

    private final Socket socket;
    private final Network network;
    private final DataInputStream in;
    private int version;
    private boolean agreed;
    private int id = NO_ID;
    private @Nullable Answer last;
    private boolean notified;
    private Instant deadline = Instant.MAX;

    RtrSession(Socket socket, int version, Network network) throws IOException {
        this.socket = socket;
        this.version = version;
        this.network = network;
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream(), BUFFER_BYTES));
    }

    /** The one asked for, until the cache answers in a lower one. */
    int version() {
        return version;
    }

    /** Asks for what has changed, or else for everything, and reads up to the Cache Response. */
    void query() throws IOException {
        Pdu first = ask();
        if (first.type() == Pdu.CACHE_RESET && last != null) {
            reset();
            first = ask();
        }
        if (first.type() != Pdu.CACHE_RESPONSE) {
            throw outOfPlace(first, "in place of a Cache Response");
        }
        requireOwnId(first, "Cache Response");
        id = first.field();
    }

    /** Reads up to End of Data. */
    Answer readAnswer() throws IOException {
        RtrRecords records = new RtrRecords(last == null ? RtrRecords.Held.NOTHING : last.held);
        while (true) {
            Pdu pdu = next();
            try {
                switch (pdu.type()) {
                    case Pdu.IPV4_PREFIX, Pdu.IPV6_PREFIX -> records.prefix(pdu);
                    case Pdu.ASPA -> records.aspa(pdu);
                    case Pdu.ROUTER_KEY -> {}
                    case Pdu.END_OF_DATA -> {
                        requireOwnId(pdu, "End of Data");
                        ByteReader body = pdu.body();
                        last = new Answer(
                                body.u32(), version == 0 ? RtrTimers.DEFAULT : RtrTimers.read(body), records.finish());
                        return last;
                    }
                    default -> throw outOfPlace(pdu, "within an answer");
                }
            } catch (MalformedException e) {
                throw pdu.fault(RtrError.CORRUPT_DATA, e.getMessage());
            }
        }
    }

    /** Returns when the cache has news, or has been silent for this long. */
    void awaitNotify(Duration silence) throws IOException {
        if (notified) {
            return;
        }
        // Rounded up, also because a timeout of zero is none.
        socket.setSoTimeout(Math.toIntExact(Math.max(0, silence.toMillis()) + 1));
        try {
            in.mark(1);
            in.readByte();
            in.reset();
        } catch (SocketTimeoutException silent) {
            return;
        } finally {
            socket.setSoTimeout(network.timeoutMillis());
        }
        Pdu pdu = read();
        if (pdu.type() == Pdu.CACHE_RESET) {
            reset();
        } else if (pdu.type() != Pdu.SERIAL_NOTIFY) {
            throw outOfPlace(pdu, "unasked");
        }
    }

    /** Sends the Error Report, and waits briefly for the cache to close. */
    void report(RtrFault fault) {
        try {
            // With room for any report, a cache that does not read cannot block the write.
            socket.setSendBufferSize(2 * BUFFER_BYTES);
            socket.getOutputStream().write(fault.report(version));
            socket.shutdownOutput();
            // To close with the rest of an answer unread would reset the connection, and could lose the report.
            socket.setSoTimeout(Math.toIntExact(LINGER.toMillis()));
            CountedInput.bounded(in, Long.MAX_VALUE, Instant.now().plus(LINGER))
                    .transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            LOG.debug("A cache did not close in order after an Error Report", e);
        }
    }

    /** The answer to a Reset Query may have a new session ID. */
    private void reset() {
        last = null;
        id = NO_ID;
    }

    private Pdu ask() throws IOException {
        notified = false;
        deadline = network.deadline();
        byte[] query = last == null
                ? Pdu.write(version, Pdu.RESET_QUERY, 0, new byte[0])
                : Pdu.write(
                        version,
                        Pdu.SERIAL_QUERY,
                        id,
                        new ByteWriter().u32(last.serial).toBytes());
        try {
            socket.getOutputStream().write(query);
            return next();
        } catch (EOFException | SocketException e) {
            throw agreed ? e : new HungUp(e);
        }
    }

    /** The next PDU of an answer. A Serial Notify may come at any time, and is kept for later. */
    private Pdu next() throws IOException {
        while (true) {
            Pdu pdu = read();
            if (Instant.now().isAfter(deadline)) {
                throw new IOException("its answer takes too long");
            } else if (pdu.type() != Pdu.SERIAL_NOTIFY) {
                return pdu;
            }
            notified |= agreed;
        }
    }

    /** The next PDU, checked as far as its header goes. */
    private Pdu read() throws IOException {
        Pdu pdu = Pdu.read(in);
        if (pdu.type() == Pdu.ERROR_REPORT) {
            // Never an RtrFault: an Error Report is not answered with one, whatever is wrong with it.
            boolean aboutVersion =
                    pdu.field() == RtrError.UNSUPPORTED_VERSION.code || pdu.field() == RtrError.UNEXPECTED_VERSION.code;
            String message = "it reports: " + pdu.error();
            throw aboutVersion && !agreed ? new VersionRefused(message) : new IOException(message);
        } else if (pdu.type() == Pdu.SERIAL_NOTIFY && !agreed) {
            // RFC 8210 section 7: it means nothing yet, in whichever version.
            return pdu;
        } else if (agreed ? pdu.version() != version : pdu.version() > version) {
            throw pdu.fault(
                    agreed || pdu.version() <= RtrVersions.HIGHEST
                            ? RtrError.UNEXPECTED_VERSION
                            : RtrError.UNSUPPORTED_VERSION,
                    "it sends version " + pdu.version() + " in a session of version " + version);
        }
        version = pdu.version();
        agreed = true;
        pdu.checkTypeAndLength();
        if (pdu.type() == Pdu.SERIAL_NOTIFY) {
            requireOwnId(pdu, "Serial Notify");
        }
        return pdu;
    }

    private void requireOwnId(Pdu pdu, String name) throws RtrFault {
        if (id != NO_ID && pdu.field() != id) {
            throw pdu.fault(RtrError.CORRUPT_DATA, "its " + name + " has session ID " + pdu.field() + ", not " + id);
        }
    }

    private static RtrFault outOfPlace(Pdu pdu, String place) {
        return pdu.fault(RtrError.CORRUPT_DATA, "it sends PDU type " + pdu.type() + " " + place);
    }
}
