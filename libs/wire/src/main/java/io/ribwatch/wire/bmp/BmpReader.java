package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Decodes one framed BMP message of version 3 or 4. It keeps no state. */
public final class BmpReader {
    private static final int TEXT_TLV = 0;
    private static final int DESCRIPTION_TLV = 1;
    private static final int NAME_TLV = 2;
    private static final int REASON_TLV = 1;
    private static final int STATISTICS_TLV = 1;
    private static final int MIRRORING_INFORMATION_TLV = 1;
    private static final int ERRORED_PDU = 0;
    private static final int MESSAGES_LOST = 1;
    private static final List<String> TERMINATION_REASONS = List.of(
            "administratively closed",
            "unspecified reason",
            "out of resources",
            "redundant connection",
            "permanently administratively closed");

    private BmpReader() {}

    /** The type of a message that {@link BmpFramer} returned. */
    public static int type(byte[] message) {
        return message[BmpFramer.HEADER_BYTES - 1] & 0xff;
    }

    /** @throws MalformedException if a message about a peer is too short to say which */
    public static BmpMessage read(byte[] message) throws MalformedException {
        ByteReader in = new ByteReader(message, "the BMP message");
        int version = in.u8();
        in.skip(4);
        int type = in.u8();
        if (type == BmpMessage.INITIATION) {
            return initiation(in);
        }
        if (type == BmpMessage.TERMINATION) {
            return termination(in);
        }
        if (type > BmpMessage.ROUTE_MIRRORING) {
            return new BmpMessage.Unknown(type);
        }
        PeerHeader peer = PeerHeader.read(in);
        try {
            return switch (type) {
                case BmpMessage.ROUTE_MONITORING ->
                    version == 4
                            ? MonitoringTlvs.read(peer, in)
                            : BmpMessage.RouteMonitoring.read(peer, in, MonitoringTlvs.NONE);
                case BmpMessage.STATISTICS ->
                    version == 4 && startsWithTlv(in)
                            ? statistics(peer, statisticsTlv(in), true)
                            : statistics(peer, in, false);
                case BmpMessage.PEER_DOWN -> DownReason.read(peer, in);
                case BmpMessage.PEER_UP -> peerUp(peer, in);
                default -> mirroring(peer, in);
            };
        } catch (MalformedException e) {
            return new BmpMessage.Unreadable(peer, "the message is skipped: " + e.getMessage());
        }
    }

    /** A TLV that overruns its message is cut to fit, so that a router keeps its name. */
    private static ByteReader lenientValue(ByteReader in) throws MalformedException {
        return in.slice(Math.min(in.u16(), in.remaining()), "a TLV");
    }

    private static BmpMessage initiation(ByteReader in) throws MalformedException {
        String name = "";
        String description = "";
        List<String> messages = new ArrayList<>();
        while (in.remaining() >= 4) {
            int type = in.u16();
            String text = lenientValue(in).restAsText().strip();
            switch (type) {
                case TEXT_TLV -> messages.add(text);
                case DESCRIPTION_TLV -> description = text;
                case NAME_TLV -> name = text;
                default -> {}
            }
        }
        return new BmpMessage.Initiation(name, description, messages);
    }

    private static BmpMessage termination(ByteReader in) throws MalformedException {
        StringJoiner reason = new StringJoiner("; ").setEmptyValue("no reason given");
        while (in.remaining() >= 4) {
            int type = in.u16();
            ByteReader value = lenientValue(in);
            if (type == REASON_TLV && value.remaining() == 2) {
                int code = value.u16();
                reason.add(code < TERMINATION_REASONS.size() ? TERMINATION_REASONS.get(code) : "reason code " + code);
            } else if (type == TEXT_TLV) {
                reason.add(value.restAsText());
            }
        }
        return new BmpMessage.Termination(reason.toString());
    }

    private static BmpMessage peerUp(PeerHeader peer, ByteReader in) throws MalformedException {
        IpAddress localAddress = PeerHeader.readAddress(in, peer.key().address().v6());
        int localPort = in.u16();
        int remotePort = in.u16();
        Open sent = null;
        Open received = null;
        PeerInformation information = PeerInformation.NONE;
        String fault = null;
        try {
            sent = Open.read(in);
            received = Open.read(in);
            information = PeerInformation.read(in);
        } catch (MalformedException e) {
            fault = "Peer Up is applied without what follows this fault: " + e.getMessage();
        }
        return new BmpMessage.PeerUp(peer, localAddress, localPort, remotePort, sent, received, information, fault);
    }

    private static BmpMessage mirroring(PeerHeader peer, ByteReader in) throws MalformedException {
        boolean errored = false;
        boolean lost = false;
        while (in.remaining() >= 4) {
            int type = in.u16();
            ByteReader value = lenientValue(in);
            if (type == MIRRORING_INFORMATION_TLV && value.remaining() == 2) {
                int code = value.u16();
                errored |= code == ERRORED_PDU;
                lost |= code == MESSAGES_LOST;
            }
        }
        return new BmpMessage.RouteMirroring(peer, errored, lost);
    }

    /** Draft 21 puts the statistics in a TLV. Earlier ones start with a count, whose top two bytes are zero. */
    private static boolean startsWithTlv(ByteReader in) throws MalformedException {
        return in.copy().u16() != 0;
    }

    private static ByteReader statisticsTlv(ByteReader in) throws MalformedException {
        while (in.hasMore()) {
            int type = in.u16();
            ByteReader value = in.slice(in.u16(), "a version 4 TLV");
            if (type == STATISTICS_TLV) {
                return value;
            }
        }
        throw new MalformedException("no TLV of the version 4 report holds its statistics");
    }

    /** @param enterpriseTypes a type's top bit says that its value starts with an enterprise number */
    private static BmpMessage statistics(PeerHeader peer, ByteReader in, boolean enterpriseTypes)
            throws MalformedException {
        List<Statistic> counters = new ArrayList<>();
        int skipped = 0;
        for (long left = in.u32(); left > 0; left--) {
            int type = in.u16();
            ByteReader value = in.slice(in.u16(), "a statistic");
            Statistic counter =
                    enterpriseTypes && (type & MonitoringTlvs.ENTERPRISE_BIT) != 0 ? null : Statistic.read(type, value);
            if (counter == null) {
                skipped++;
            } else {
                counters.add(counter);
            }
        }
        return new BmpMessage.Statistics(peer, counters, skipped);
    }
}
