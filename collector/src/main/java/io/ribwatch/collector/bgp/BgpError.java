package io.ribwatch.collector.bgp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Notification;
import io.ribwatch.wire.bytes.ByteWriter;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;

/** Why the collector ends a session: the NOTIFICATION for the router, and the cause in words for the operator. */
public final class BgpError extends Exception {
    /** RFC 9003 allows more, but routers that know only RFC 8203 do not. */
    private static final int MAX_SHUTDOWN_MESSAGE = 128;

    /** The error codes and subcodes that the collector sends. */
    public enum Kind {
        NOT_SYNCHRONIZED(1, 1),
        BAD_LENGTH(1, 2),
        BAD_TYPE(1, 3),
        MALFORMED_OPEN(2, 0),
        BAD_VERSION(2, 1),
        BAD_PEER_AS(2, 2),
        BAD_IDENTIFIER(2, 3),
        BAD_HOLD_TIME(2, 6),
        UNSUPPORTED_CAPABILITY(2, 7),
        MALFORMED_ATTRIBUTE_LIST(3, 1),
        HOLD_TIMER_EXPIRED(4, 0),
        UNEXPECTED_BEFORE_OPEN(5, 0),
        UNEXPECTED_IN_OPEN_CONFIRM(5, 2),
        UNEXPECTED_IN_ESTABLISHED(5, 3),
        SHUTDOWN(6, 2),
        RESET(6, 4),
        REJECTED(6, 5),
        COLLISION(6, 7),
        OUT_OF_RESOURCES(6, 8);

        private final int code;
        private final int subcode;

        Kind(int code, int subcode) {
            this.code = code;
            this.subcode = subcode;
        }
    }

    private final Kind kind;
    private final byte[] data;

    /** With a shutdown or a reset, the router's operator gets the cause too. */
    public BgpError(Kind kind, String cause) {
        this(kind, cause, kind == Kind.SHUTDOWN || kind == Kind.RESET ? shutdownMessage(cause) : new ByteWriter());
    }

    BgpError(Kind kind, String cause, ByteWriter data) {
        super(cause, null, false, false);
        this.kind = kind;
        this.data = data.toBytes();
    }

    private static ByteWriter shutdownMessage(String text) {
        ByteBuffer fitting = ByteBuffer.allocate(MAX_SHUTDOWN_MESSAGE);
        UTF_8.newEncoder().encode(CharBuffer.wrap(text), fitting, true);
        byte[] bytes = new byte[fitting.flip().remaining()];
        fitting.get(bytes);
        return new ByteWriter().u8(bytes.length).bytes(bytes);
    }

    public byte[] notification() {
        return BgpMessage.write(
                BgpMessage.NOTIFICATION,
                new ByteWriter().u8(kind.code).u8(kind.subcode).bytes(data).toBytes());
    }

    /** The cause, and what the router was told. */
    String describe() {
        return getMessage() + "; the collector sent " + new Notification(kind.code, kind.subcode, null, null);
    }
}
