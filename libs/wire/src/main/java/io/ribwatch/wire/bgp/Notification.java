package io.ribwatch.wire.bgp;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A BGP NOTIFICATION, with the operator's shutdown message (RFC 9003) or the prefix limit (RFC 4486) if it has one. */
public record Notification(
        int code,
        int subcode,
        @Nullable String shutdownMessage,
        @Nullable PrefixLimit prefixLimit) {
    public record PrefixLimit(Family family, long prefixes) {}

    private static final int CEASE = 6;
    private static final int MAXIMUM_PREFIXES = 1;
    private static final int SHUTDOWN = 2;
    private static final int DECONFIGURED = 3;
    private static final int RESET = 4;
    private static final int HARD_RESET = 9;

    /** For each code, its name and then its subcodes from 1. An empty name is unassigned. */
    private static final Map<Integer, List<String>> NAMES = Map.of(
            1, List.of("Message Header Error", "Connection Not Synchronized", "Bad Message Length", "Bad Message Type"),
            2,
                    List.of(
                            "OPEN Message Error",
                            "Unsupported Version Number",
                            "Bad Peer AS",
                            "Bad BGP Identifier",
                            "Unsupported Optional Parameter",
                            "",
                            "Unacceptable Hold Time",
                            "Unsupported Capability",
                            "",
                            "",
                            "",
                            "Role Mismatch"),
            3,
                    List.of(
                            "UPDATE Message Error",
                            "Malformed Attribute List",
                            "Unrecognized Well-known Attribute",
                            "Missing Well-known Attribute",
                            "Attribute Flags Error",
                            "Attribute Length Error",
                            "Invalid ORIGIN Attribute",
                            "",
                            "Invalid NEXT_HOP Attribute",
                            "Optional Attribute Error",
                            "Invalid Network Field",
                            "Malformed AS_PATH"),
            4, List.of("Hold Timer Expired"),
            5,
                    List.of(
                            "Finite State Machine Error",
                            "Unexpected Message in OpenSent",
                            "Unexpected Message in OpenConfirm",
                            "Unexpected Message in Established"),
            6,
                    List.of(
                            "Cease",
                            "Maximum Number of Prefixes Reached",
                            "Administrative Shutdown",
                            "Peer De-configured",
                            "Administrative Reset",
                            "Connection Rejected",
                            "Other Configuration Change",
                            "Connection Collision Resolution",
                            "Out of Resources",
                            "Hard Reset",
                            "BFD Down"),
            7, List.of("ROUTE-REFRESH Message Error", "Invalid Message Length"),
            8, List.of("Send Hold Timer Expired"));

    /** Takes one NOTIFICATION, header included, off {@code message}. */
    public static Notification read(ByteReader message) throws MalformedException {
        ByteReader in = BgpMessage.body(message, BgpMessage.NOTIFICATION);
        int code = in.u8();
        int subcode = in.u8();
        if (code == CEASE && subcode == HARD_RESET && in.remaining() >= 2) {
            // RFC 8538: the real cause is wrapped inside.
            code = in.u8();
            subcode = in.u8();
        }
        String shutdownMessage = null;
        if (code == CEASE && (subcode == SHUTDOWN || subcode == RESET) && in.remaining() > 1) {
            int length = Math.min(in.u8(), in.remaining());
            shutdownMessage = length == 0
                    ? null
                    : in.slice(length, "the shutdown message").restAsText();
        }
        PrefixLimit limit = code == CEASE && subcode == MAXIMUM_PREFIXES && in.remaining() >= 7
                ? new PrefixLimit(Family.read(in), in.u32())
                : null;
        return new Notification(code, subcode, shutdownMessage, limit);
    }

    /** Whether these are the code and subcode of Cease "Peer De-configured". */
    public static boolean isDeconfigured(int code, int subcode) {
        return code == CEASE && subcode == DECONFIGURED;
    }

    @Override
    public String toString() {
        List<String> names = NAMES.getOrDefault(code, List.of("Error code " + code));
        String text = names.get(0);
        if (subcode != 0) {
            boolean named = subcode < names.size() && !names.get(subcode).isEmpty();
            text += ": " + (named ? names.get(subcode) : "subcode " + subcode);
        }
        if (prefixLimit != null) {
            text += " (the limit for " + prefixLimit.family + " is " + prefixLimit.prefixes + ")";
        }
        return shutdownMessage == null ? text : text + " (\"" + shutdownMessage + "\")";
    }
}
