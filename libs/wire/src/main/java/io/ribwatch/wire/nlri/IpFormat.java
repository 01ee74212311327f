package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Prefixes: plain (RFC 4760), labeled (RFC 8277), or labeled and distinguished (RFC 4364). */
record IpFormat(boolean v6, boolean labeled, boolean distinguished) implements NlriFormat {
    private static final int LABEL_BITS = 24;
    private static final int RD_BITS = 64;
    private static final int LAST_RD_TYPE = 2;
    private static final int WITHDRAWAL_LABEL = 0x800000;

    @Override
    public Nlri read(ByteReader in, long pathId, boolean withdrawn) throws MalformedException {
        int bits = in.u8() - (distinguished ? RD_BITS : 0);
        List<Integer> labels = List.of();
        if (labeled) {
            labels = readLabels(in, stackDepth(in, bits, withdrawn));
            bits -= LABEL_BITS * labels.size();
        }
        RouteDistinguisher rd = distinguished ? RouteDistinguisher.read(in) : null;
        return new Nlri(pathId, rd, Prefix.read(in, bits, v6), "", withdrawn ? List.of() : labels, Map.of());
    }

    /**
     * An announcement's stack ends at the bottom-of-stack bit, though a lone label may leave that bit clear. A
     * withdrawal has one field of any value in its place (RFC 8277 section 2.4), though some routers repeat the whole
     * stack. Where the bytes allow both, the usual form is taken unless only the other gives a route that can exist.
     * A stack that leaves nothing but the default route is never the usual form.
     */
    private int stackDepth(ByteReader in, int bits, boolean withdrawn) throws MalformedException {
        int marked = markedDepth(in.copy(), bits);
        if (marked == 1 || !leavesRoomForRoute(bits, 1)) {
            return marked;
        }
        int first = in.copy().u24();
        if (withdrawn && (first == WITHDRAWAL_LABEL || first == 0)) {
            return 1;
        }
        boolean stackIsUsual = !withdrawn && bits > marked * LABEL_BITS;
        int usual = stackIsUsual ? marked : 1;
        int other = stackIsUsual ? 1 : marked;
        return !isLikelyRoute(in, bits, usual) && isLikelyRoute(in, bits, other) ? other : usual;
    }

    /** Up to the first bottom-of-stack bit that a route can follow, or 1 if there is none. */
    private int markedDepth(ByteReader in, int bits) throws MalformedException {
        for (int depth = 1; depth * LABEL_BITS <= bits; depth++) {
            boolean bottom = (in.u24() & 1) == 1;
            if (bottom && leavesRoomForRoute(bits, depth) && (depth == 1 || startsWithAnyRd(in))) {
                return depth;
            }
        }
        return 1;
    }

    private boolean leavesRoomForRoute(int bits, int depth) {
        return bits - depth * LABEL_BITS <= (v6 ? 128 : 32);
    }

    private boolean startsWithAnyRd(ByteReader in) throws MalformedException {
        return !distinguished || (in.peek(0) == 0 && in.peek(1) <= LAST_RD_TYPE);
    }

    /** Whether {@code depth} labels are followed by the default route, or by a prefix of unicast address space. */
    private boolean isLikelyRoute(ByteReader stack, int bits, int depth) throws MalformedException {
        ByteReader in = stack.copy().skip(depth * LABEL_BITS / 8);
        if (!startsWithAnyRd(in)) {
            return false;
        }
        if (bits == depth * LABEL_BITS) {
            return true;
        }
        int first = in.peek(distinguished ? RD_BITS / 8 : 0);
        return v6 ? (first >= 0x20 && first < 0x40) || first == 0xfc || first == 0xfd : first > 0 && first < 224;
    }

    private static List<Integer> readLabels(ByteReader in, int depth) throws MalformedException {
        List<Integer> labels = new ArrayList<>(depth);
        for (int i = 0; i < depth; i++) {
            labels.add(in.u24() >>> 4);
        }
        return labels;
    }
}
