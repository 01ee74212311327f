package io.ribwatch.writer.store;

import java.util.concurrent.atomic.AtomicReferenceArray;

/** Remembers values in a fixed number of slots. A new value pushes out the one in its slot. */
final class Recent<T> {
    private final AtomicReferenceArray<T> slots;
    private final int shift;

    Recent(int bits) {
        slots = new AtomicReferenceArray<>(1 << bits);
        shift = Integer.SIZE - bits;
    }

    boolean contains(T value) {
        return value.equals(slots.get(slot(value)));
    }

    void add(T value) {
        slots.lazySet(slot(value), value);
    }

    private int slot(T value) {
        return (value.hashCode() * 0x9E3779B9) >>> shift;
    }
}
