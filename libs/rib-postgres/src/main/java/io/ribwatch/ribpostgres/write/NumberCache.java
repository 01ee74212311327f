package io.ribwatch.ribpostgres.write;

/**
 * Remembers a number for each of many keys, in 16 bytes. A key is 96 bits of a hash that nobody outside knows, so two are never
 * equal by chance or by design. It grows up to its bound; when a key then finds no room, it pushes another out.
 */
final class NumberCache {
    static final int ABSENT = -1;

    private static final int FIRST_BITS = 12;
    private static final int REACH = 16;
    private static final long NUMBER = 0xFFFFFFFFL;

    private final int mostBits;
    private int bits;
    private int size;

    /** Two words for each slot: the first of the key, then half of its second beside the number plus one. */
    private long[] slots;

    /** @param mostBits it has at most 2 to the power of this many slots */
    NumberCache(int mostBits) {
        this.mostBits = mostBits;
        bits = Math.min(FIRST_BITS, mostBits);
        slots = new long[2 << bits];
    }

    /** Many at once, so that the memory fetches overlap. Each key has two words. */
    synchronized int[] get(long[] keys) {
        int[] numbers = new int[keys.length / 2];
        for (int i = 0; i < numbers.length; i++) {
            int slot = find(keys[2 * i], keys[2 * i + 1]);
            numbers[i] = slot < 0 ? ABSENT : (int) ((slots[slot + 1] & NUMBER) - 1);
        }
        return numbers;
    }

    synchronized void put(long first, long second, int number) {
        if (size > 1 << (bits - 1) && bits < mostBits) {
            long[] old = slots;
            slots = new long[2 << ++bits];
            size = 0;
            for (int slot = 0; slot < old.length; slot += 2) {
                if (old[slot + 1] != 0) {
                    place(old[slot], old[slot + 1]);
                }
            }
        }
        place(first, (second & ~NUMBER) | (number + 1L));
    }

    private void place(long first, long second) {
        int found = find(first, second);
        int slot = found < 0 ? slot(first, (int) (first & (REACH - 1))) : found;
        size += slots[slot + 1] == 0 ? 1 : 0;
        slots[slot] = first;
        slots[slot + 1] = second;
    }

    /** The key's slot, or the empty one where it belongs. Negative if there is neither. */
    private int find(long first, long second) {
        for (int step = 0; step < REACH; step++) {
            int slot = slot(first, step);
            if (slots[slot + 1] == 0 || (slots[slot] == first && ((slots[slot + 1] ^ second) & ~NUMBER) == 0)) {
                return slot;
            }
        }
        return -1;
    }

    private int slot(long first, int step) {
        return 2 * (((int) (first >>> (Long.SIZE - bits)) + step) & ((1 << bits) - 1));
    }
}
