package io.ribwatch.wire.tlv;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;

/**
 * Says which field each TLV of a list becomes. Nothing is dropped: a TLV that is unknown, that repeats a single field
 * or whose value does not fit its type is listed under {@code unknown_tlvs}, in hex. A table is filled once, when its
 * class loads, and never holds itself, so nesting is bounded.
 */
public final class TlvTable {
    private static final String UNKNOWN = "unknown_tlvs";

    private record Row(String name, boolean repeats, ValueReader<?> reader) {}

    private final int typeBytes;
    private final IntUnaryOperator lengthBytes;
    private final Map<Integer, Row> rows = new HashMap<>();
    private boolean strict;

    /** @param lengthBytes the width of the length field, given the type */
    public TlvTable(int typeBytes, IntUnaryOperator lengthBytes) {
        this.typeBytes = typeBytes;
        this.lengthBytes = lengthBytes;
    }

    /** A table for TLVs with a two-byte type and a two-byte length. */
    public static TlvTable wide() {
        return new TlvTable(2, type -> 2);
    }

    /** Makes a value that does not fit its type fail the whole list. */
    public TlvTable strict() {
        strict = true;
        return this;
    }

    public TlvTable one(int type, String name, ValueReader<?> reader) {
        rows.put(type, new Row(name, false, reader));
        return this;
    }

    /** Every TLV of the type adds to a list. Several types may share one. */
    public TlvTable many(int type, String name, ValueReader<?> reader) {
        rows.put(type, new Row(name, true, reader));
        return this;
    }

    public TlvTable including(TlvTable other) {
        rows.putAll(other.rows);
        return this;
    }

    /**
     * Reads all that is left.
     *
     * @throws MalformedException if the lengths of the TLVs do not add up
     */
    public Fields read(ByteReader in) throws MalformedException {
        Fields fields = new Fields();
        Map<String, List<Object>> lists = new LinkedHashMap<>();
        while (in.hasMore()) {
            int type = (int) in.unsigned(typeBytes);
            ByteReader value = in.slice((int) in.unsigned(lengthBytes.applyAsInt(type)), "TLV " + type);
            Row row = rows.get(type);
            if (row == null) {
                append(lists, UNKNOWN, undecoded(type, value));
                continue;
            }
            try {
                ByteReader cursor = value.copy();
                Object decoded = row.reader.read(cursor);
                cursor.end();
                if (row.repeats) {
                    append(lists, row.name, decoded);
                } else if (fields.putIfAbsent(row.name, decoded) != null) {
                    append(lists, UNKNOWN, undecoded(type, value));
                }
            } catch (MalformedException e) {
                if (strict) {
                    throw e;
                }
                append(lists, UNKNOWN, undecoded(type, value).with("malformed", true));
            }
        }
        fields.putAll(lists);
        return fields;
    }

    /** A TLV as its type and its value in hex. */
    public static Fields undecoded(int type, ByteReader value) {
        return new Fields().with("type", type).with("value", value.restAsHex());
    }

    private static void append(Map<String, List<Object>> lists, String name, Object item) {
        lists.computeIfAbsent(name, absent -> new ArrayList<>()).add(item);
    }
}
