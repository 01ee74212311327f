package io.ribwatch.wire.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;

/** A big-endian cursor over part of an array. Every read is checked against the part's end before it allocates. */
public final class ByteReader {
    private final byte[] data;
    private final int end;
    private final String what;
    private int position;

    /** {@code what} names the part in error messages. */
    public ByteReader(byte[] data, String what) {
        this(data, 0, data.length, what);
    }

    private ByteReader(byte[] data, int position, int end, String what) {
        this.data = data;
        this.position = position;
        this.end = end;
        this.what = what;
    }

    public int remaining() {
        return end - position;
    }

    public boolean hasMore() {
        return position < end;
    }

    public int u8() throws MalformedException {
        need(1);
        return data[position++] & 0xff;
    }

    public int u16() throws MalformedException {
        return (int) unsigned(2);
    }

    public int u24() throws MalformedException {
        return (int) unsigned(3);
    }

    public long u32() throws MalformedException {
        return unsigned(4);
    }

    /** Values from 2^63 up come back negative. */
    public long u64() throws MalformedException {
        return unsigned(8);
    }

    /** A number of up to eight bytes. */
    public long unsigned(int width) throws MalformedException {
        need(width);
        long value = 0;
        for (int i = 0; i < width; i++) {
            value = (value << 8) | (data[position++] & 0xff);
        }
        return value;
    }

    /** The byte {@code offset} ahead, without moving. */
    public int peek(int offset) throws MalformedException {
        need(offset + 1);
        return data[position + offset] & 0xff;
    }

    public byte[] bytes(int count) throws MalformedException {
        skip(count);
        return Arrays.copyOfRange(data, position - count, position);
    }

    public ByteReader skip(int count) throws MalformedException {
        need(count);
        position += count;
        return this;
    }

    /** Takes the next {@code count} bytes as a part of their own. */
    public ByteReader slice(int count, String name) throws MalformedException {
        if (count < 0 || count > remaining()) {
            throw new MalformedException(
                    name + " claims " + count + " bytes, but " + what + " has " + remaining() + " left");
        }
        position += count;
        return new ByteReader(data, position - count, position, name);
    }

    /** A second cursor over what is left. */
    public ByteReader copy() {
        return new ByteReader(data, position, end, what);
    }

    public byte[] rest() {
        byte[] rest = Arrays.copyOfRange(data, position, end);
        position = end;
        return rest;
    }

    public String restAsHex() {
        return HexFormat.of().formatHex(rest());
    }

    /** What is left as UTF-8. Bad sequences and control characters become U+FFFD; trailing NUL padding is dropped. */
    public String restAsText() {
        int last = end;
        while (last > position && data[last - 1] == 0) {
            last--;
        }
        char[] text = new String(data, position, last - position, UTF_8).toCharArray();
        position = end;
        for (int i = 0; i < text.length; i++) {
            if (Character.isISOControl(text[i])) {
                text[i] = Character.isWhitespace(text[i]) ? ' ' : '\uFFFD';
            }
        }
        return new String(text);
    }

    /** Fails unless everything has been read. */
    public void end() throws MalformedException {
        if (hasMore()) {
            throw new MalformedException(what + " has " + remaining() + " bytes too many");
        }
    }

    /** Fails unless exactly {@code count} bytes are left. */
    public ByteReader exactly(int count) throws MalformedException {
        if (remaining() != count) {
            throw new MalformedException(what + " has " + remaining() + " bytes, not " + count);
        }
        return this;
    }

    /** Fails unless what is left is one or more items of {@code size} bytes. */
    public ByteReader multipleOf(int size) throws MalformedException {
        if (!hasMore() || remaining() % size != 0) {
            throw new MalformedException(what + " has " + remaining() + " bytes, not a positive multiple of " + size);
        }
        return this;
    }

    private void need(int count) throws MalformedException {
        if (count < 0 || count > remaining()) {
            throw new MalformedException(what + " is cut short: " + count + " bytes needed, " + remaining() + " left");
        }
    }
}
