package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Notification;
import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A decoded BMP message. */
public sealed interface BmpMessage {
    int ROUTE_MONITORING = 0;
    int STATISTICS = 1;
    int PEER_DOWN = 2;
    int PEER_UP = 3;
    int INITIATION = 4;
    int TERMINATION = 5;
    int ROUTE_MIRRORING = 6;

    /** A message about one peer. */
    sealed interface AboutPeer extends BmpMessage {
        PeerHeader peer();

        /** What else the same bytes hold, as a message of its own. Null if nothing. */
        default @Nullable AboutPeer next() {
            return null;
        }
    }

    record Initiation(String name, String description, List<String> messages) implements BmpMessage {}

    record Termination(String reason) implements BmpMessage {}

    /** A type that is skipped by its length. */
    record Unknown(int type) implements BmpMessage {}

    /** @param fault why the OPENs or the TLVs could not be read; the peer is up all the same */
    record PeerUp(
            PeerHeader peer,
            IpAddress localAddress,
            int localPort,
            int remotePort,
            @Nullable Open sent,
            @Nullable Open received,
            PeerInformation information,
            @Nullable String fault)
            implements AboutPeer {}

    /** @param reason the code, the FSM event and the NOTIFICATION, in words */
    record PeerDown(
            PeerHeader peer,
            int code,
            String reason,
            @Nullable Notification notification) implements AboutPeer {
        public static final int LOCAL_NOTIFICATION = 1;
        public static final int LOCAL_EVENT = 2;
        public static final int NO_LONGER_MONITORED = 5;
    }

    /**
     * @param update the first UPDATE's body, which only the peer's session knows how to read
     * @param rest what follows it: some routers put several UPDATEs in one message
     */
    record RouteMonitoring(PeerHeader peer, ByteReader update, MonitoringTlvs tlvs, ByteReader rest)
            implements AboutPeer {
        static RouteMonitoring read(PeerHeader peer, ByteReader in, MonitoringTlvs tlvs) throws MalformedException {
            return new RouteMonitoring(peer, BgpMessage.body(in, BgpMessage.UPDATE), tlvs, in);
        }

        /** A vendor's TLVs after the last UPDATE are skipped. A path status counts only the first UPDATE's routes. */
        @Override
        public @Nullable AboutPeer next() {
            try {
                return isWholeTlvs(rest.copy()) ? null : read(peer, rest.copy(), tlvs.withoutPathStatus());
            } catch (MalformedException e) {
                return new Unreadable(peer, "what follows an UPDATE in its message cannot be read: " + e.getMessage());
            }
        }

        private static boolean isWholeTlvs(ByteReader in) throws MalformedException {
            while (in.remaining() >= 4 && !BgpMessage.startsWithMarker(in)) {
                int length = in.skip(2).u16();
                if (length > in.remaining()) {
                    return false;
                }
                in.skip(length);
            }
            return !in.hasMore();
        }
    }

    /** @param skipped counters of an unknown type whose value is not a number */
    record Statistics(PeerHeader peer, List<Statistic> counters, int skipped) implements AboutPeer {}

    /**
     * @param errored the router says that the mirrored message was malformed, and so treated as a withdrawal
     * @param lost the router says that it could not mirror one or more messages
     */
    record RouteMirroring(PeerHeader peer, boolean errored, boolean lost) implements AboutPeer {}

    /** The peer is known, but the rest of the message cannot be read. */
    record Unreadable(PeerHeader peer, String cause) implements AboutPeer {}

    /** The name under which messages of a type are counted. */
    static String typeName(int type) {
        return switch (type) {
            case ROUTE_MONITORING -> "route_monitoring";
            case STATISTICS -> "stats";
            case PEER_DOWN -> "peer_down";
            case PEER_UP -> "peer_up";
            case INITIATION -> "initiation";
            case TERMINATION -> "termination";
            case ROUTE_MIRRORING -> "route_mirroring";
            default -> "type" + type;
        };
    }
}
