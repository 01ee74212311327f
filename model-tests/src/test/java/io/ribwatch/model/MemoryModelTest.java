package io.ribwatch.model;

import org.junit.jupiter.api.Test;

/** The rules against the {@link Model}, with many seeds. {@code -Dribwatch.test.seeds} sets how many. */
class MemoryModelTest {
    @Test
    void theRoutesTheStatesTheHistoryAndThePastEqualTheModels() {
        for (long seed = 1; seed <= Long.getLong("ribwatch.test.seeds", 2000); seed++) {
            new Scenario(seed, "seed-" + seed, new MemoryRib()).run(150, () -> {});
        }
    }

    @Test
    void twoCollectorsThatFailInTurnGiveTheRibAndTheHistoryOfOneThatNeverDoes() {
        for (long seed = 1; seed <= Long.getLong("ribwatch.test.seeds", 2000) / 10; seed++) {
            new StandbyScenario(seed, "seed-" + seed, new MemoryRib()).run(300);
        }
    }
}
