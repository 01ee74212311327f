package io.ribwatch.ribpostgres.write;

import static io.ribwatch.ribpostgres.write.NumberCache.ABSENT;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NumberCacheTest {
    private static final long HIGH = 1L << 32;

    @Test
    void itKnowsTheLatestNumberOfAKeyAndNoneOfAnother() {
        NumberCache cache = new NumberCache(8);
        cache.put(1, HIGH, 7);
        cache.put(1, HIGH, 8);

        assertThat(cache.get(new long[] {1, HIGH, 2, HIGH, 1, 2 * HIGH})).containsExactly(8, ABSENT, ABSENT);
    }

    @Test
    void aKeyOfZerosAndTheLeastAndGreatestNumbersAreLikeAnyOther() {
        NumberCache cache = new NumberCache(8);
        assertThat(cache.get(new long[] {0, 0})).containsExactly(ABSENT);

        cache.put(0, 0, 0);
        cache.put(-1, -1, Integer.MAX_VALUE);

        assertThat(cache.get(new long[] {0, 0, -1, -1})).containsExactly(0, Integer.MAX_VALUE);
    }

    @Test
    void itGrowsAndKeepsNearlyAll() {
        assertThat(remembered(new NumberCache(20), 100_000)).isGreaterThan(99_000);
    }

    @Test
    void atItsBoundANewKeyPushesAnOldOneOut() {
        assertThat(remembered(new NumberCache(8), 10_000)).isEqualTo(256);
    }

    /** Puts so many keys, and counts those that it knows in the end. None may have another's number. */
    private static long remembered(NumberCache cache, int count) {
        long[] keys = new Random(1).longs(2L * count).toArray();
        for (int n = 0; n < count; n++) {
            cache.put(keys[2 * n], keys[2 * n + 1], n);
            assertThat(cache.get(new long[] {keys[2 * n], keys[2 * n + 1]})[0]).isEqualTo(n);
        }
        int[] numbers = cache.get(keys);
        assertThat(IntStream.range(0, count).filter(n -> numbers[n] != n && numbers[n] != ABSENT))
                .isEmpty();
        return IntStream.of(numbers).filter(number -> number != ABSENT).count();
    }
}
