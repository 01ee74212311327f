package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The attributes of one UPDATE, split by type but not yet decoded. */
public final class AttributeList {
    private static final int EXTENDED_LENGTH = 0x10;
    private static final int OPTIONAL = 0x80;

    /** One attribute as it arrived. */
    record Raw(int flags, int code, ByteReader value) {}

    private final Map<Integer, Raw> byCode = new TreeMap<>();
    private final ByteReader whole;
    private final Faults faults;
    private boolean complete = true;

    private AttributeList(ByteReader whole, Faults faults) {
        this.whole = whole;
        this.faults = faults;
    }

    /** @throws MalformedException if the routes that the UPDATE is about cannot be told */
    public static AttributeList split(ByteReader in, Faults faults) throws MalformedException {
        AttributeList list = new AttributeList(in.copy(), faults);
        while (in.hasMore()) {
            Raw raw;
            try {
                raw = next(in);
            } catch (MalformedException e) {
                faults.withdraw(e.getMessage());
                list.complete = false;
                break;
            }
            list.add(raw);
        }
        return list;
    }

    private static Raw next(ByteReader in) throws MalformedException {
        int flags = in.u8();
        int code = in.u8();
        int length = (flags & EXTENDED_LENGTH) != 0 ? in.u16() : in.u8();
        return new Raw(flags, code, in.slice(length, name(code)));
    }

    private void add(Raw raw) throws MalformedException {
        if (byCode.putIfAbsent(raw.code, raw) == null) {
            return;
        }
        if (holdsRoutes(raw.code)) {
            throw new MalformedException(name(raw.code) + " appears twice");
        }
        faults.discard(name(raw.code) + " appears twice");
    }

    private static boolean holdsRoutes(int code) {
        return code == AttributeType.MP_REACH_NLRI.code() || code == AttributeType.MP_UNREACH_NLRI.code();
    }

    private static String name(int code) {
        AttributeType type = AttributeType.of(code);
        return type == null ? "attribute " + code : type.name();
    }

    /**
     * Finds an MP_REACH_NLRI or MP_UNREACH_NLRI that a wrong length before it has swallowed. Bytes count as one only if
     * they have its flags and a decoded family, and whole attributes lead from them exactly to the end of the list.
     * What is found is fit only to be withdrawn.
     */
    public void recoverHiddenRoutes(Predicate<Family> isDecoded) throws MalformedException {
        int size = whole.remaining();
        BitSet leadsToEnd = new BitSet(size + 1);
        leadsToEnd.set(size);
        for (int at = size - 3; at >= 0; at--) {
            int flags = whole.peek(at);
            int header = (flags & EXTENDED_LENGTH) != 0 ? 4 : 3;
            if (at + header > size) {
                continue;
            }
            int length = header == 3 ? whole.peek(at + 2) : (whole.peek(at + 2) << 8) | whole.peek(at + 3);
            leadsToEnd.set(at, leadsToEnd.get(at + header + length));
            if (leadsToEnd.get(at) && (flags & ~EXTENDED_LENGTH) == OPTIONAL && holdsRoutes(whole.peek(at + 1))) {
                Raw raw = next(whole.copy().skip(at));
                if (length >= 3 && isDecoded.test(Family.read(raw.value.copy()))) {
                    byCode.putIfAbsent(raw.code, raw);
                }
            }
        }
    }

    /** A fresh cursor over an attribute's value, or null if the UPDATE lacks it. */
    public @Nullable ByteReader value(AttributeType type) {
        Raw raw = byCode.get(type.code());
        return raw == null ? null : raw.value.copy();
    }

    public int size() {
        return byCode.size();
    }

    /** False if an attribute overran the list. */
    public boolean isComplete() {
        return complete;
    }

    /** Whether there is any attribute that a plain withdrawal does not need. */
    public boolean describesPath() {
        return byCode.size() > (byCode.containsKey(AttributeType.MP_UNREACH_NLRI.code()) ? 1 : 0);
    }

    /** Whether the UPDATE has an AS_PATH, or the BGPsec_PATH that takes its place. */
    public boolean hasPath() {
        return byCode.containsKey(AttributeType.AS_PATH.code()) || byCode.containsKey(SecurePath.ATTRIBUTE_CODE);
    }

    /** Decodes all but the next hop and the routes. Faults are added to those given to {@link #split}. */
    public PathAttributes decode(AttributeRules rules) {
        return new AttributeDecoder(rules, faults).decode(byCode.values());
    }
}
