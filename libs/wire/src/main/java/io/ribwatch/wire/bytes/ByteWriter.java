package io.ribwatch.wire.bytes;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Builds big-endian bytes. */
public final class ByteWriter {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    public ByteWriter u8(int value) {
        return unsigned(value, 1);
    }

    public ByteWriter u16(int value) {
        return unsigned(value, 2);
    }

    public ByteWriter u32(long value) {
        return unsigned(value, 4);
    }

    public ByteWriter u64(long value) {
        return unsigned(value, 8);
    }

    public ByteWriter unsigned(long value, int width) {
        for (int shift = 8 * (width - 1); shift >= 0; shift -= 8) {
            out.write((int) (value >>> shift));
        }
        return this;
    }

    public ByteWriter bytes(byte[] value) {
        out.writeBytes(value);
        return this;
    }

    /** Hex digits, with any spaces ignored. */
    public ByteWriter hex(String digits) {
        return bytes(HexFormat.of().parseHex(digits.replace(" ", "")));
    }

    /** A two-byte type, a two-byte length and the value. */
    public ByteWriter tlv(int type, byte[] value) {
        return u16(type).u16(value.length).bytes(value);
    }

    public int size() {
        return out.size();
    }

    public byte[] toBytes() {
        return out.toByteArray();
    }
}
