package io.ribwatch.ribpostgres.write;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A row of {@code route_block}: one table's routes to 64 neighbouring destinations. The migration describes the columns. */
final class RouteBlock {
    static final int SIZE = 64;

    private static final int HAS_DETAIL = 128;
    private static final int PLACE = HAS_DETAIL - 1;

    /** Of a one-dimensional array in PostgreSQL's binary form, the bytes before its length and those after. */
    private static final int BEFORE_LENGTH = 12;

    private static final int AFTER_LENGTH = 4;
    private static final int SPARE_VERSIONS = 4;

    final int table;
    final int block;

    /** Where the row is, for the length of a transaction. Null if there is none. */
    @Nullable
    String address;

    boolean changed;

    private final byte[] slots = new byte[SIZE];
    private long[] attributes = {};
    private long[] sinces = {};
    private int[] generations = {};
    private int versions;

    RouteBlock(int table, int block) {
        this.table = table;
        this.block = block;
    }

    /** @param row the slots, and then the three arrays as {@code array_send} gives them */
    void read(String rowAddress, ByteBuffer row) {
        address = rowAddress;
        row.get(slots);
        versions = readLength(row);
        resize(versions + SPARE_VERSIONS);
        for (int i = 0; i < versions; i++) {
            attributes[i] = element(row).getLong();
        }
        readLength(row);
        for (int i = 0; i < versions; i++) {
            sinces[i] = element(row).getLong();
        }
        readLength(row);
        for (int i = 0; i < versions; i++) {
            generations[i] = element(row).getInt();
        }
    }

    private static int readLength(ByteBuffer row) {
        int length = row.position(row.position() + BEFORE_LENGTH).getInt();
        row.position(row.position() + AFTER_LENGTH);
        return length;
    }

    private static ByteBuffer element(ByteBuffer row) {
        return row.position(row.position() + Integer.BYTES);
    }

    /** The index of the version of the route to a destination. Negative if there is no route. */
    int version(int destination) {
        return (slots[destination % SIZE] & PLACE) - 1;
    }

    boolean hasDetail(int destination) {
        return (slots[destination % SIZE] & HAS_DETAIL) != 0;
    }

    long attributes(int version) {
        return attributes[version];
    }

    long since(int version) {
        return sinces[version];
    }

    int generation(int version) {
        return generations[version];
    }

    int versions() {
        return versions;
    }

    byte[] slots() {
        return slots.clone();
    }

    void put(int destination, long set, long since, int generation, boolean hasDetail) {
        int version = versions - 1;
        while (version >= 0
                && (sinces[version] != since || attributes[version] != set || generations[version] != generation)) {
            version--;
        }
        if (version < 0) {
            if (versions == PLACE) {
                compact();
            }
            if (versions == sinces.length) {
                resize(2 * versions + SPARE_VERSIONS);
            }
            version = versions++;
            attributes[version] = set;
            sinces[version] = since;
            generations[version] = generation;
        }
        slots[destination % SIZE] = (byte) ((version + 1) | (hasDetail ? HAS_DETAIL : 0));
        changed = true;
    }

    void remove(int destination) {
        slots[destination % SIZE] = 0;
        changed = true;
    }

    /** Drops the versions that no route has any more. */
    void compact() {
        byte[] places = new byte[versions + 1];
        for (byte slot : slots) {
            places[slot & PLACE] = 1;
        }
        places[0] = 0;
        int kept = 0;
        for (int version = 0; version < versions; version++) {
            if (places[version + 1] != 0) {
                attributes[kept] = attributes[version];
                sinces[kept] = sinces[version];
                generations[kept] = generations[version];
                places[version + 1] = (byte) ++kept;
            }
        }
        if (kept < versions) {
            for (int i = 0; i < SIZE; i++) {
                slots[i] = (byte) ((slots[i] & HAS_DETAIL) | places[slots[i] & PLACE]);
            }
        }
        versions = kept;
    }

    private void resize(int capacity) {
        attributes = Arrays.copyOf(attributes, capacity);
        sinces = Arrays.copyOf(sinces, capacity);
        generations = Arrays.copyOf(generations, capacity);
    }
}
