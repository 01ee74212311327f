package io.ribwatch.ribpostgres.write;

import java.util.concurrent.atomic.AtomicLongArray;

/** Remembers 64-bit fingerprints in a fixed number of slots. When a bucket is full, a new one pushes an old one out. */
final class FingerprintCache {
    private static final int BUCKET = 4;

    private final AtomicLongArray slots;
    private final int shift;

    FingerprintCache(int bits) {
        slots = new AtomicLongArray(1 << bits);
        shift = Long.SIZE - bits;
    }

    boolean contains(long fingerprint) {
        int home = (int) (fingerprint >>> shift);
        for (int i = 0; i < BUCKET; i++) {
            if (slots.getPlain(home ^ i) == fingerprint) {
                return fingerprint != 0;
            }
        }
        return false;
    }

    void add(long fingerprint) {
        int home = (int) (fingerprint >>> shift);
        for (int i = 0; i < BUCKET; i++) {
            if (slots.getPlain(home ^ i) == fingerprint || slots.compareAndSet(home ^ i, 0, fingerprint)) {
                return;
            }
        }
        slots.set(home, fingerprint);
    }
}
