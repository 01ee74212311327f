package io.ribwatch.wire.tlv;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;

/** Takes one value off a cursor. */
public interface ValueReader<T> {
    T read(ByteReader in) throws MalformedException;

    /** Takes values off {@code in} until it is empty. Each read of {@code item} must take at least one byte. */
    static <T> List<T> each(ByteReader in, ValueReader<T> item) throws MalformedException {
        List<T> items = new ArrayList<>();
        while (in.hasMore()) {
            items.add(item.read(in));
        }
        return items;
    }
}
