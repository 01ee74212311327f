package io.ribwatch.simulator.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A BGP session of a simulated router, with what the neighbour announces on it now. */
final class Session {
    private static final String ROUTE_REFRESH = "0200";
    private static final String GRACEFUL_RESTART = "4002 0078";
    /** Enhanced route refresh, extended messages, long-lived graceful restart, and ADD-PATH for receiving only. */
    private static final List<String> EXTRAS = List.of(
            GRACEFUL_RESTART + "4600 0600", GRACEFUL_RESTART + "4700", "4600 4504 0001 01 01", "", GRACEFUL_RESTART);

    final Relation relation;
    final BmpWriter writer;
    /** Unicast routes before policy. */
    final Map<Prefix, Attributes> received = new LinkedHashMap<>();
    /** Unicast routes that the router sends. */
    final Map<Prefix, Attributes> sent = new LinkedHashMap<>();
    /** The UPDATEs of other families, of one route each. They never change. */
    final Map<Family, List<byte[]>> services = new LinkedHashMap<>();

    private final String description;
    private @Nullable Closure closure;

    /** Why a session ended: a Peer Down's reason code, and the NOTIFICATION's body. */
    static final class Closure {
        static final Closure HOLD_TIMER = new Closure(1, new ByteWriter().u8(4).u8(0));
        static final Closure BFD_DOWN = new Closure(3, new ByteWriter().u8(6).u8(10));

        private final int reason;
        private final byte[] notification;

        private Closure(int reason, ByteWriter body) {
            this.reason = reason;
            notification = BgpMessage.write(BgpMessage.NOTIFICATION, body.toBytes());
        }

        static Closure shutdown(String message) {
            byte[] text = message.getBytes(UTF_8);
            return new Closure(3, new ByteWriter().u8(6).u8(2).u8(text.length).bytes(text));
        }
    }

    /** @param bgpId also the neighbour's address, if the session runs over IPv4 */
    Session(String address, String bgpId, long asn, Relation relation, String description) {
        this.relation = relation;
        this.description = description;
        writer = BmpWriter.peer(address, asn).withBgpId(bgpId);
    }

    long asn() {
        return writer.header().asn();
    }

    IpAddress address() {
        return writer.header().key().address();
    }

    Family unicast() {
        return address().v6() ? Family.IPV6_UNICAST : Family.IPV4_UNICAST;
    }

    boolean carries(Prefix prefix) {
        return prefix.address().v6() == address().v6();
    }

    /** The routes of all families, before policy. */
    int routes() {
        return received.size() + services.values().stream().mapToInt(List::size).sum();
    }

    boolean isUp() {
        return closure == null;
    }

    /** @param closure null to bring the session up */
    void setClosure(@Nullable Closure closure) {
        this.closure = closure;
    }

    /** The Peer Up or the Peer Down that says how the session is now. */
    byte[] state(IpAddress routerId, IpAddress localAddress) {
        if (closure != null) {
            return writer.down(closure.reason, closure.notification);
        }
        byte[] families = multiprotocol(relation == Relation.INTERNAL ? services.keySet() : Set.of(unicast()));
        ByteWriter own = new ByteWriter().bytes(families).hex(ROUTE_REFRESH + GRACEFUL_RESTART + relation.ownRole);
        ByteWriter theirs = new ByteWriter()
                .bytes(families)
                .hex(ROUTE_REFRESH + EXTRAS.get((int) (asn() % EXTRAS.size())) + relation.neighborRole);
        return writer.up(
                localAddress,
                BmpWriter.open(AsGraph.OWN, 90, routerId, own.toBytes()),
                BmpWriter.open(asn(), asn() % 2 == 0 ? 180 : 90, writer.header().bgpId(), theirs.toBytes()),
                new ByteWriter().tlv(0, description.getBytes(UTF_8)).toBytes());
    }

    static byte[] multiprotocol(Collection<Family> families) {
        ByteWriter capabilities = new ByteWriter();
        families.forEach(family -> capabilities.u8(1).u8(4).u16(family.afi()).u16(family.safi()));
        return capabilities.toBytes();
    }
}
