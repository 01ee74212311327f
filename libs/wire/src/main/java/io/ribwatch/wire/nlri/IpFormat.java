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
            labels = readLabels(in, stackDepth(in.copy(), bits, withdrawn));
            bits -= LABEL_BITS * labels.size();
        }
        RouteDistinguisher rd = distinguished ? RouteDistinguisher.read(in) : null;
        return new Nlri(pathId, rd, Prefix.read(in, bits, v6), "", withdrawn ? List.of() : labels, Map.of());
    }

    /**
     * The stack ends at the bottom-of-stack bit. A withdrawal may have one placeholder instead, and RFC 8277 lets a
     * lone label leave the bit clear, so a deeper stack is believed only if a distinguisher can follow it.
     */
    private int stackDepth(ByteReader in, int bits, boolean withdrawn) throws MalformedException {
        for (int depth = 1; depth * LABEL_BITS <= bits; depth++) {
            int entry = in.u24();
            boolean placeholder = withdrawn && depth == 1 && (entry == WITHDRAWAL_LABEL || entry == 0);
            boolean restFitsPrefix = bits - depth * LABEL_BITS <= (v6 ? 128 : 32);
            boolean restFitsRd = !distinguished || depth == 1 || (in.peek(0) == 0 && in.peek(1) <= LAST_RD_TYPE);
            if (restFitsPrefix && restFitsRd && (placeholder || (entry & 1) == 1)) {
                return depth;
            }
        }
        return 1;
    }

    private static List<Integer> readLabels(ByteReader in, int depth) throws MalformedException {
        List<Integer> labels = new ArrayList<>(depth);
        for (int i = 0; i < depth; i++) {
            labels.add(in.u24() >>> 4);
        }
        return labels;
    }
}
