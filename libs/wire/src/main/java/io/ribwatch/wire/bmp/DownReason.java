package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bgp.Notification;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.List;
import java.util.Map;

/** Reads why a peer went down. A missing or damaged NOTIFICATION never keeps the peer up. */
final class DownReason {
    private static final int REMOTE_NOTIFICATION = 3;
    private static final List<String> REASONS = List.of(
            "the router gave no reason",
            "the router closed the session with a NOTIFICATION",
            "the router closed the session without a NOTIFICATION",
            "the peer closed the session with a NOTIFICATION",
            "the peer closed the session without a NOTIFICATION",
            "the peer is no longer monitored",
            "the router closed the Loc-RIB instance");

    /** The events of RFC 4271 section 8.1 that end a session. */
    private static final Map<Integer, String> EVENTS = Map.of(
            2, "manual stop",
            8, "automatic stop",
            10, "hold timer expired",
            18, "TCP connection failed",
            21, "BGP header error",
            22, "OPEN message error",
            23, "connection collision",
            25, "NOTIFICATION received",
            28, "UPDATE message error");

    private DownReason() {}

    static BmpMessage.PeerDown read(PeerHeader peer, ByteReader in) throws MalformedException {
        int code = in.hasMore() ? in.u8() : 0;
        String reason = code < REASONS.size() ? REASONS.get(code) : "reason code " + code;
        Notification notification = null;
        if (code == BmpMessage.PeerDown.LOCAL_NOTIFICATION || code == REMOTE_NOTIFICATION) {
            try {
                notification = Notification.read(in);
                reason += ": " + notification;
            } catch (MalformedException e) {
                reason += ", which is missing or unreadable";
            }
        } else if (code == BmpMessage.PeerDown.LOCAL_EVENT && in.remaining() >= 2) {
            int event = in.u16();
            reason += event == 0 ? "" : ": " + EVENTS.getOrDefault(event, "FSM event " + event);
        }
        return new BmpMessage.PeerDown(peer, code, reason, notification);
    }
}
