package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The attributes of one UPDATE, split by type but not yet decoded. */
public final class AttributeList {
    private static final int EXTENDED_LENGTH = 0x10;

    /** One attribute as it arrived. */
    record Raw(int flags, int code, ByteReader value) {}

    private final Map<Integer, Raw> byCode = new TreeMap<>();
    private final Faults faults;

    private AttributeList(Faults faults) {
        this.faults = faults;
    }

    /** @throws MalformedException if the routes that the UPDATE is about cannot be told */
    public static AttributeList split(ByteReader in, Faults faults) throws MalformedException {
        AttributeList list = new AttributeList(faults);
        while (in.hasMore()) {
            Raw raw;
            try {
                raw = next(in);
            } catch (MalformedException e) {
                faults.withdraw(e.getMessage());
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
        AttributeType type = AttributeType.of(raw.code);
        if (type == AttributeType.MP_REACH_NLRI || type == AttributeType.MP_UNREACH_NLRI) {
            throw new MalformedException(type + " appears twice");
        }
        faults.discard(name(raw.code) + " appears twice");
    }

    private static String name(int code) {
        AttributeType type = AttributeType.of(code);
        return type == null ? "attribute " + code : type.name();
    }

    /** A fresh cursor over an attribute's value, or null if the UPDATE lacks it. */
    public @Nullable ByteReader value(AttributeType type) {
        Raw raw = byCode.get(type.code());
        return raw == null ? null : raw.value.copy();
    }

    public boolean isEmpty() {
        return byCode.isEmpty();
    }

    /** Decodes all but the next hop and the routes. Faults are added to those given to {@link #split}. */
    public PathAttributes decode(boolean twoOctetAs) {
        return new AttributeDecoder(twoOctetAs, faults).decode(byCode.values());
    }
}
