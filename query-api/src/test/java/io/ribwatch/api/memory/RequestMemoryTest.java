package io.ribwatch.api.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.memory.Budget.Account;
import io.ribwatch.ribpostgres.read.NoRoomException;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RequestMemoryTest {
    private final Budget budget = new Budget(100, 20, 10);
    private final Account other = budget.open();
    private int runs;

    /** A read whose statements have rows of these sizes. */
    private CompletableFuture<String> read(Duration patience, long... statements) {
        return new RequestMemory(budget, patience, new SimpleMeterRegistry())
                .charge(attempt -> {
                    runs++;
                    for (long bytes : statements) {
                        if (!attempt.take(bytes)) {
                            return Uni.createFrom().<String>failure(new NoRoomException(bytes));
                        }
                    }
                    return Uni.createFrom().item("page");
                })
                .subscribeAsCompletionStage();
    }

    @Test
    void aReadThatDoesNotFitWaitsWithEmptyHandsAndRunsAgain() {
        other.take(60);
        CompletableFuture<String> page = read(Duration.ofHours(1), 30, 60);
        assertThat(page).isNotDone();
        assertThat(budget.held()).isEqualTo(60);

        other.close();
        assertThat(page).isCompletedWithValue("page");
        assertThat(runs).isEqualTo(2);
        assertThat(budget.held()).isZero();
    }

    @Test
    void aLargeReadDoesNotWaitForEveryoneElseToEnd() {
        other.take(60);
        CompletableFuture<String> page = read(Duration.ofHours(1), 70);
        other.release(40);
        assertThat(page).isCompletedWithValue("page");
    }

    @Test
    void aReadThatWaitsInVainIsToldToTryAgain() {
        other.take(60);
        assertThatThrownBy(read(Duration.ofMillis(1), 50)::join)
                .hasCauseInstanceOf(ProblemException.class)
                .hasMessageContaining("Other requests hold the memory");
        assertThat(budget.waiting()).isZero();
    }

    @Test
    void aReadThatCanNeverFitIsToldSoAtOnce() {
        assertThatThrownBy(read(Duration.ofHours(1), 60, 41)::join)
                .hasCauseInstanceOf(ProblemException.class)
                .hasMessageContaining("Ask with a lower limit");
        assertThat(runs).isOne();
        assertThat(budget.held()).isZero();
    }
}
