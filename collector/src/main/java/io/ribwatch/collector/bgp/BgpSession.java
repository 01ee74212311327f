package io.ribwatch.collector.bgp;

import static io.ribwatch.wire.bgp.BgpMessage.HEADER_BYTES;
import static java.util.Objects.requireNonNull;

import io.ribwatch.collector.bgp.BgpError.Kind;
import io.ribwatch.settings.Durations;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.BgpNeighbor;
import io.ribwatch.wire.bgp.Notification;
import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.UpdateWriter;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The passive side of one BGP session (RFC 4271), from the accepted connection to its end. It knows nothing of sockets, and
 * is used by one thread at a time.
 *
 * <p>It waits for the router's OPEN, as with the RFC's DelayOpen, because its own depends on the router's families. It
 * answers with an OPEN and a KEEPALIVE, and the router's KEEPALIVE establishes the session. From then on each UPDATE is
 * handed on as BMP. The only UPDATEs that it sends are End-of-RIB markers, for which a restarting router would wait.
 *
 * <p>While the collector does not read, the router's silence proves nothing. So the hold timer stands still, and
 * KEEPALIVEs go on.
 */
public final class BgpSession {
    private static final int VERSION = 4;
    private static final int LEAST_HOLD_TIME = 3;
    private static final int KEEPALIVES_PER_HOLD_TIME = 3;

    /**
     * The collector's end of a session.
     *
     * @param holdTime in seconds. The session has this or the router's, whichever is less
     * @param openTimeout the time from the connection to the established session
     */
    public record Local(long asn, IpAddress bgpId, int holdTime, Duration openTimeout) {}

    /** What a session does. Each may call the session back, and nothing follows {@link #ended}. */
    public interface Listener {
        void send(byte[] bgp);

        void established();

        /** Whole BMP messages, once the session is established. */
        void report(byte[] bmp);

        void ended(String reason);
    }

    private enum State {
        AWAITING_OPEN,
        OPEN_CONFIRM,
        ESTABLISHED,
        ENDED
    }

    private record Negotiated(Offer offer, Duration holdTime, BmpReport report) {}

    private final Local local;
    private final BgpNeighbor neighbor;
    private final LongSupplier nanoClock;
    private final Listener listener;
    private final BgpFramer framer = new BgpFramer();
    private final long startedNanos;
    private State state = State.AWAITING_OPEN;
    private @Nullable Negotiated negotiated;
    private boolean reading = true;
    private long heardNanos;
    private long keepaliveNanos;

    public BgpSession(Local local, BgpNeighbor neighbor, LongSupplier nanoClock, Listener listener) {
        this.local = local;
        this.neighbor = neighbor;
        this.nanoClock = nanoClock;
        this.listener = listener;
        startedNanos = nanoClock.getAsLong();
    }

    /** Takes the next bytes of the stream. UPDATEs that come before a fault are reported before the end. */
    public void receive(ByteBuffer chunk) {
        try {
            while (state != State.ENDED) {
                byte[] message = framer.next(chunk);
                if (message == null) {
                    return;
                }
                heardNanos = nanoClock.getAsLong();
                accept(message);
            }
        } catch (BgpError error) {
            end(error);
        }
    }

    /** Runs the timers. It must be called several times a second. */
    public void tick() {
        if (state == State.ENDED) {
            return;
        }
        if (state != State.ESTABLISHED && hasPassed(local.openTimeout, startedNanos)) {
            end(new BgpError(
                    Kind.HOLD_TIMER_EXPIRED,
                    "no " + (state == State.AWAITING_OPEN ? "OPEN" : "KEEPALIVE") + " came within "
                            + Durations.format(local.openTimeout) + " (ribwatch.collector.first-message-timeout)"));
        } else if (negotiated != null && reading && hasPassed(negotiated.holdTime, heardNanos)) {
            end(new BgpError(
                    Kind.HOLD_TIMER_EXPIRED, "the router was silent for " + Durations.format(negotiated.holdTime)));
        } else if (negotiated != null
                && hasPassed(negotiated.holdTime.dividedBy(KEEPALIVES_PER_HOLD_TIME), keepaliveNanos)) {
            sendKeepalive();
        }
    }

    /** Says whether the socket is being read. When it is again, the router has a whole hold time. */
    public void setReading(boolean reading) {
        this.reading = reading;
        heardNanos = nanoClock.getAsLong();
    }

    /** Ends the session with a NOTIFICATION, unless it has ended. */
    public void end(BgpError error) {
        if (state != State.ENDED) {
            state = State.ENDED;
            listener.send(error.notification());
            listener.ended(error.describe());
        }
    }

    /** Ends the session without a word to the router, unless it has ended. */
    public void lost(String reason) {
        if (state != State.ENDED) {
            state = State.ENDED;
            listener.ended(reason);
        }
    }

    private boolean hasPassed(Duration time, long sinceNanos) {
        return nanoClock.getAsLong() - sinceNanos >= time.toNanos();
    }

    private void accept(byte[] message) throws BgpError {
        int type = BgpFramer.type(message);
        if (type == BgpMessage.NOTIFICATION) {
            lost("the router sent " + describe(message));
        } else if (state == State.AWAITING_OPEN) {
            expect(type == BgpMessage.OPEN, Kind.UNEXPECTED_BEFORE_OPEN, type, "before the OPEN");
            answer(message);
        } else if (state == State.OPEN_CONFIRM) {
            expect(type == BgpMessage.KEEPALIVE, Kind.UNEXPECTED_IN_OPEN_CONFIRM, type, "before the first KEEPALIVE");
            establish(requireNonNull(negotiated));
        } else if (type == BgpMessage.UPDATE) {
            checkLengths(message);
            listener.report(requireNonNull(negotiated).report.update(message));
        } else {
            // A KEEPALIVE has done its work, and there is nothing to send again for a ROUTE-REFRESH.
            expect(type != BgpMessage.OPEN, Kind.UNEXPECTED_IN_ESTABLISHED, type, "in the established session");
        }
    }

    private static void expect(boolean expected, Kind otherwise, int type, String when) throws BgpError {
        if (!expected) {
            throw new BgpError(otherwise, "a message of type " + type + " came " + when);
        }
    }

    private static String describe(byte[] notification) {
        try {
            return Notification.read(new ByteReader(notification, "the NOTIFICATION"))
                    .toString();
        } catch (MalformedException e) {
            return "a malformed NOTIFICATION: " + e.getMessage();
        }
    }

    private void answer(byte[] message) throws BgpError {
        Open open = readOpen(message);
        Offer offer = Offer.answering(open);
        // Even before a refusal: some routers show the NOTIFICATION's cause only once they have had an OPEN.
        listener.send(BmpWriter.open(local.asn, local.holdTime, local.bgpId, offer.capabilities()));
        check(open, offer);
        if (state == State.ENDED) {
            return;
        }
        int holdTime = Math.min(local.holdTime, open.holdTime());
        negotiated = new Negotiated(
                offer,
                Duration.ofSeconds(holdTime),
                new BmpReport(neighbor, open, message, offer, holdTime, isInternal()));
        state = State.OPEN_CONFIRM;
        sendKeepalive();
    }

    private static Open readOpen(byte[] message) throws BgpError {
        int version = message[HEADER_BYTES] & 0xff;
        if (version != VERSION) {
            throw new BgpError(Kind.BAD_VERSION, "it speaks BGP version " + version, new ByteWriter().u16(VERSION));
        }
        try {
            return Open.read(new ByteReader(message, "the OPEN"));
        } catch (MalformedException e) {
            throw new BgpError(Kind.MALFORMED_OPEN, "its OPEN is malformed: " + e.getMessage());
        }
    }

    private void check(Open open, Offer offer) throws BgpError {
        if (open.asn() != neighbor.asn()) {
            throw new BgpError(
                    Kind.BAD_PEER_AS,
                    "it is in AS" + open.asn() + ", but ribwatch.collector.bgp.neighbors lists it in AS"
                            + neighbor.asn());
        }
        if (open.bgpId().isZero()) {
            throw new BgpError(Kind.BAD_IDENTIFIER, "its BGP ID is 0.0.0.0");
        }
        if (isInternal() && open.bgpId().equals(local.bgpId)) {
            throw new BgpError(
                    Kind.BAD_IDENTIFIER,
                    "its BGP ID " + open.bgpId() + " is the collector's too; set ribwatch.collector.bgp.router-id");
        }
        // RFC 4271 allows zero, which turns KEEPALIVEs off. A dead router would then pass for up.
        if (open.holdTime() < LEAST_HOLD_TIME) {
            throw new BgpError(
                    Kind.BAD_HOLD_TIME,
                    "its hold time is " + open.holdTime() + " seconds, and must be at least " + LEAST_HOLD_TIME);
        }
        if (offer.families().isEmpty()) {
            throw new BgpError(
                    Kind.UNSUPPORTED_CAPABILITY, "it offers no family that Ribwatch decodes, only " + open.families());
        }
    }

    private boolean isInternal() {
        return local.asn == neighbor.asn();
    }

    private void establish(Negotiated agreed) {
        state = State.ESTABLISHED;
        listener.established();
        if (state == State.ESTABLISHED) {
            listener.report(agreed.report.opening());
        }
        if (state == State.ESTABLISHED) {
            ByteWriter markers = new ByteWriter();
            agreed.offer.families().forEach(family -> markers.bytes(UpdateWriter.endOfRib(family)));
            listener.send(markers.toBytes());
        }
    }

    /** The one fault after which no route of an UPDATE can be found. All others are handled as in BMP, by RFC 7606. */
    private static void checkLengths(byte[] update) throws BgpError {
        try {
            ByteReader body = new ByteReader(update, "the UPDATE").skip(HEADER_BYTES);
            body.slice(body.u16(), "the withdrawn routes field");
            body.slice(body.u16(), "the attribute list");
        } catch (MalformedException e) {
            throw new BgpError(Kind.MALFORMED_ATTRIBUTE_LIST, "an UPDATE cannot be read: " + e.getMessage());
        }
    }

    private void sendKeepalive() {
        keepaliveNanos = nanoClock.getAsLong();
        listener.send(BgpMessage.write(BgpMessage.KEEPALIVE, new byte[0]));
    }
}
