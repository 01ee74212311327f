package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bgp.Notification;
import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bytes.ByteReader;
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
            @Nullable Notification notification) implements AboutPeer {}

    /** @param update the UPDATE's body, which only the peer's session knows how to read */
    record RouteMonitoring(PeerHeader peer, ByteReader update, MonitoringTlvs tlvs) implements AboutPeer {}

    /** @param skipped counters of an unknown type whose value is not a number */
    record Statistics(PeerHeader peer, List<Statistic> counters, int skipped) implements AboutPeer {}

    record RouteMirroring(PeerHeader peer) implements AboutPeer {}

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
