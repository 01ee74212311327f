package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** EVPN routes of types 1 to 4 (RFC 7432), 5 (RFC 9136) and 6 to 8 (RFC 9251). */
record EvpnFormat() implements FramedFormat {
    private static final List<String> TYPES = List.of(
            "ethernet-auto-discovery",
            "mac-ip",
            "inclusive-multicast",
            "ethernet-segment",
            "ip-prefix",
            "selective-multicast",
            "multicast-report-sync",
            "multicast-leave-sync");
    private static final List<String> MEMBERSHIP_FLAGS =
            List.of("bit-0", "bit-1", "bit-2", "bit-3", "exclude", "v3", "v2", "v1");
    private static final int LEAVE_SYNC = 8;
    private static final int ESI_BYTES = 10;
    private static final int MAC_BITS = 48;
    private static final int IPV6_PREFIX_ROUTE_BYTES = 58;

    @Override
    public int nextLength(ByteReader in) throws MalformedException {
        if (in.peek(0) == 0) {
            throw new MalformedException("EVPN route type 0 is reserved");
        }
        return 2 + in.peek(1);
    }

    @Override
    public @Nullable Nlri read(ByteReader in, long pathId, boolean withdrawn) throws MalformedException {
        int type = in.u8();
        ByteReader value = in.slice(in.u8(), "an EVPN route of type " + type);
        return type == 0 || type > TYPES.size() ? null : new Route(type, value, withdrawn).read(pathId);
    }

    /** One route being read. Only what identifies it is written to the key. */
    private static final class Route {
        private final int type;
        private final ByteReader in;
        private final boolean withdrawn;
        private final ByteWriter key = new ByteWriter();
        private final Fields details = new Fields();
        private List<Integer> labels = List.of();
        private @Nullable Prefix prefix;

        Route(int type, ByteReader in, boolean withdrawn) {
            this.type = type;
            this.in = in;
            this.withdrawn = withdrawn;
        }

        Nlri read(long pathId) throws MalformedException {
            boolean longForm = in.remaining() == IPV6_PREFIX_ROUTE_BYTES;
            key.u8(type);
            details.with("type", TYPES.get(type - 1)).with("route_type", type);
            RouteDistinguisher rd = RouteDistinguisher.read(identity(8));
            switch (type) {
                case 1 -> {
                    esi(identity(ESI_BYTES));
                    ethernetTag();
                    labels(1);
                }
                case 2 -> macIp();
                case 3 -> {
                    ethernetTag();
                    details.with("originator", address().toString());
                }
                case 4 -> {
                    esi(identity(ESI_BYTES));
                    details.with("originator", address().toString());
                }
                case 5 -> ipPrefix(longForm);
                case 6 -> membership();
                default -> {
                    esi(identity(ESI_BYTES));
                    membership();
                }
            }
            in.end();
            return new Nlri(pathId, rd, prefix, HexFormat.of().formatHex(key.toBytes()), labels, details);
        }

        private void macIp() throws MalformedException {
            esi(in);
            ethernetTag();
            int macBits = in.u8();
            if (macBits != MAC_BITS) {
                throw new MalformedException("no MAC address is " + macBits + " bits long");
            }
            details.with("mac", Scalars.mac(identity(6)));
            if (in.peek(0) == 0) {
                key.u8(in.u8());
            } else {
                IpAddress ip = address();
                prefix = new Prefix(ip, ip.bits());
                details.with("ip", ip.toString());
            }
            labels(2);
        }

        private void ipPrefix(boolean v6) throws MalformedException {
            esi(in);
            ethernetTag();
            int length = in.u8();
            Prefix read = Prefix.read(in.slice(v6 ? 16 : 4, "the prefix"), length, v6);
            prefix = read;
            key.u8(length).bytes(read.address().toBytes());
            details.with("prefix", read.toString()).with("gateway", v6 ? Scalars.ipv6(in) : Scalars.ipv4(in));
            labels(1);
        }

        /**
         * What follows the originator is no identity, and routers cut it short in withdrawals. The flags are optional
         * in announcements too, as they were in the drafts that routers implement.
         */
        private void membership() throws MalformedException {
            ethernetTag();
            ByteReader ahead = in.copy();
            details.withAll(MulticastFlow.read(ahead));
            identity(in.remaining() - ahead.remaining());
            details.with("originator", address().toString());
            if (withdrawn) {
                in.skip(in.remaining());
                return;
            }
            if (type == LEAVE_SYNC) {
                details.with("max_response_time", in.skip(4).u8());
            }
            details.with("flags", in.hasMore() ? Scalars.flags(in, MEMBERSHIP_FLAGS) : null);
        }

        private void esi(ByteReader from) throws MalformedException {
            details.with("esi", Scalars.colonHex(from, ESI_BYTES));
        }

        private void ethernetTag() throws MalformedException {
            details.with("ethernet_tag", identity(4).u32());
        }

        private IpAddress address() throws MalformedException {
            int bits = identity(1).u8();
            if (bits != 32 && bits != 128) {
                throw new MalformedException("no IP address is " + bits + " bits long");
            }
            return IpAddress.readWhole(identity(bits / 8));
        }

        /** The NLRI does not say whether a field is a 20-bit label or a 24-bit VNI, so both readings are given. */
        private void labels(int most) throws MalformedException {
            List<Integer> raw = new ArrayList<>(most);
            while (raw.size() < most && (in.hasMore() || (raw.isEmpty() && !withdrawn))) {
                raw.add(in.u24());
            }
            details.with("raw_labels", raw);
            labels = withdrawn
                    ? List.of()
                    : raw.stream().map(field -> field >>> 4).toList();
        }

        private ByteReader identity(int count) throws MalformedException {
            key.bytes(in.copy().bytes(count));
            return in.slice(count, "a field");
        }
    }
}
