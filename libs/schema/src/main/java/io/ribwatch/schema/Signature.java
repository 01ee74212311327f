package io.ribwatch.schema;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a pack of 128 attribute sets can be searched by: a Bloom filter of their terms, which are the ASes in their paths, their
 * communities and their next hops. It costs a writer no index entry, and a search reads a few bytes of each pack.
 *
 * <p>Each group of 16 sets has a filter of its own, in one bit of every byte. So the AND of the bytes at a term's places has a
 * bit for each group that may have the term. Signatures are stored: no number here can change without a migration.
 */
public final class Signature {
    public static final int PACK = 128;
    public static final int GROUP = 16;
    public static final int PLACES = 7;

    private static final int BYTES = 1920;

    private final byte[] bytes = new byte[BYTES];

    /** Adds the words of a text: a path as routers print it, or a list with spaces. */
    public void add(long set, @Nullable String text) {
        int bit = 1 << (set % PACK / GROUP);
        for (int start = 0, end = 0; text != null && start < text.length(); start = ++end) {
            while (end < text.length() && !isSeparator(text.charAt(end))) {
                end++;
            }
            long hash = hash(text, start, end);
            for (int n = 0; end > start && n < PLACES; n++) {
                int place = place(hash, n);
                bytes[place] = (byte) (bytes[place] | bit);
            }
        }
    }

    public byte[] toBytes() {
        return bytes.clone();
    }

    /** Whether a search may rely on the term. PostgreSQL and Java print the addresses within ::/96 differently. */
    public static boolean isSearchable(String term) {
        return !term.isEmpty()
                && !term.startsWith("::")
                && term.chars().noneMatch(letter -> isSeparator((char) letter));
    }

    public static IntStream places(String term) {
        long hash = hash(term, 0, term.length());
        return IntStream.range(0, PLACES).map(n -> place(hash, n));
    }

    private static boolean isSeparator(char letter) {
        return switch (letter) {
            case ' ', ',', '{', '}', '(', ')', '[', ']' -> true;
            default -> false;
        };
    }

    /** FNV-1a. */
    private static long hash(String text, int start, int end) {
        long hash = 0xCBF29CE484222325L;
        for (int i = start; i < end; i++) {
            hash = (hash ^ text.charAt(i)) * 0x100000001B3L;
        }
        return hash;
    }

    private static int place(long hash, int n) {
        long mixed = (hash + n) * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
        return (int) (((mixed >>> 32) * BYTES) >>> 32);
    }
}
