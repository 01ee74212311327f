package io.ribwatch.ribpostgres.write;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GarbageTest {
    /** The large rows are 150 million routes and 60 days of 15 million changes. */
    @ParameterizedTest(name = "{0} rows, {1} expired: {2}")
    @CsvSource(delimiter = '|', textBlock = """
                     0 |         0 | true
               2000000 |         0 | true
               2000001 |         0 | false
               6000000 |   1000000 | true
               6000001 |   1000000 | false
            1050000000 |  15000000 | false
            1050000000 | 270000000 | true
            """)
    void aLargeDatabaseIsReadOnlyOnceEnoughHistoryHasExpired(long rows, long expired, boolean worthIt) {
        assertThat(Garbage.isWorthIt(rows, expired)).isEqualTo(worthIt);
    }
}
