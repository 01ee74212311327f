package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Multicast VPN routes (RFC 6514). Every byte is identity. An address's version follows from its length and not from
 * the AFI, because a provider of one version may carry customers of the other (RFC 6515).
 */
record MvpnFormat() implements FramedFormat {
    private static final List<String> TYPES = List.of(
            "intra-as-i-pmsi",
            "inter-as-i-pmsi",
            "s-pmsi",
            "leaf",
            "source-active",
            "shared-tree-join",
            "source-tree-join");
    private static final int INTRA_AS = 1;
    private static final int INTER_AS = 2;
    private static final int SELECTIVE = 3;
    private static final int LEAF = 4;
    private static final int SOURCE_ACTIVE = 5;

    private record Route(RouteDistinguisher rd, Fields details) {}

    @Override
    public int nextLength(ByteReader in) throws MalformedException {
        if (in.peek(0) == 0) {
            throw new MalformedException("MVPN route type 0 is reserved");
        }
        return 2 + in.peek(1);
    }

    @Override
    public @Nullable Nlri read(ByteReader in, long pathId, boolean withdrawn) throws MalformedException {
        String key = in.copy().slice(nextLength(in), "an MVPN route").restAsHex();
        int type = in.u8();
        ByteReader value = value(in, type);
        Route route = type > TYPES.size() ? null : type == LEAF ? leaf(value) : route(type, value);
        return route == null ? null : new Nlri(pathId, route.rd, null, key, List.of(), route.details);
    }

    private static ByteReader value(ByteReader in, int type) throws MalformedException {
        return in.slice(in.u8(), "an MVPN route of type " + type);
    }

    private static Fields named(int type) {
        return new Fields().with("type", TYPES.get(type - 1)).with("route_type", type);
    }

    private static Route route(int type, ByteReader in) throws MalformedException {
        RouteDistinguisher rd = RouteDistinguisher.read(in);
        Fields details = named(type);
        switch (type) {
            case INTRA_AS -> details.with("originator", Scalars.address(in));
            case INTER_AS -> details.with("source_asn", in.u32());
            case SELECTIVE -> details.withAll(MulticastFlow.read(in)).with("originator", Scalars.address(in));
            case SOURCE_ACTIVE -> details.withAll(MulticastFlow.read(in));
            default -> details.with("source_asn", in.u32()).withAll(MulticastFlow.read(in));
        }
        in.end();
        return new Route(rd, details);
    }

    /** A leaf holds the route that it answers, and takes that route's distinguisher. Null if that is of another type. */
    private static @Nullable Route leaf(ByteReader in) throws MalformedException {
        int type = in.peek(0);
        Route answered;
        if (type >= INTRA_AS && type <= SELECTIVE) {
            answered = route(type, value(in.skip(1), type));
        } else if (type == 0 || type == 0xff) {
            answered = globalTableKey(in);
        } else {
            return null;
        }
        return new Route(
                answered.rd, named(LEAF).with("route_key", answered.details).with("originator", Scalars.address(in)));
    }

    /** RFC 7524 section 6.2.2: outside a VPN a leaf answers no route, and names a flow and its ingress router. */
    private static Route globalTableKey(ByteReader in) throws MalformedException {
        RouteDistinguisher rd = RouteDistinguisher.read(in);
        if (rd.value() != 0 && rd.value() != -1) {
            throw new MalformedException("an MVPN leaf's key is neither a route nor a flow of the global table");
        }
        // That section counts these two lengths in bytes, where all other routes count bits.
        boolean inBytes = in.peek(0) == 4 || in.peek(0) == 16;
        Fields flow = inBytes
                ? new Fields()
                        .with("source", Scalars.address(in.slice(in.u8(), "the source")))
                        .with("group", Scalars.address(in.slice(in.u8(), "the group")))
                : MulticastFlow.read(in);
        return new Route(rd, flow.with("ingress", Scalars.address(in.slice(in.remaining() / 2, "the ingress"))));
    }
}
