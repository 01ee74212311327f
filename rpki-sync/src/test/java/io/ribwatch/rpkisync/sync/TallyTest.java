package io.ribwatch.rpkisync.sync;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TallyTest {
    @Test
    void aRouteThatChangesItsStateLeavesTheTotalAsItIs() {
        Tally tally = new Tally(10, 20).add("valid", 3).add("not-found", 2);
        assertThat(tally.of("invalid")).isZero();

        tally.add("valid", -1).add("invalid", 1);

        assertThat(tally.of("valid")).isEqualTo(2);
        assertThat(tally.of("invalid")).isOne();
        assertThat(tally.total()).isEqualTo(5);
    }

    /** An update that is given up must leave the count that it began with. */
    @Test
    void aCopyGoesOnWithoutChangingItsBase() {
        Tally base = new Tally(10, 20).add("valid", 3);

        Tally moved = base.movedTo(11, 21).add("valid", 1);

        assertThat(new long[] {moved.routesAt, moved.vrpsAt, moved.of("valid")}).containsExactly(11, 21, 4);
        assertThat(new long[] {base.routesAt, base.vrpsAt, base.of("valid")}).containsExactly(10, 20, 3);
    }
}
