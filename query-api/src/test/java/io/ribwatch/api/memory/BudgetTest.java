package io.ribwatch.api.memory;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.api.memory.Budget.Account;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class BudgetTest {
    private final Budget budget = new Budget(100, 20, 10);

    private Account holding(long bytes) {
        Account account = budget.open();
        assertThat(account.take(bytes)).isTrue();
        return account;
    }

    @Test
    void largeAccountsLeaveTheReserveToSmallOnes() {
        assertThat(holding(100).take(1)).isFalse();
        assertThat(holding(10).take(1)).isFalse();
        holding(10);
        assertThat(budget.open().take(1)).isFalse();
        assertThat(budget.held()).isEqualTo(120);
    }

    @Test
    void thoseThatWaitAreServedInOrderButNoneBlocksTheLine() {
        Account first = holding(50);
        Account second = holding(50);
        CompletableFuture<Boolean> huge = budget.open().await(90);
        Account early = budget.open();
        CompletableFuture<Boolean> earlier = early.await(40);
        CompletableFuture<Boolean> later = budget.open().await(40);

        first.close();
        assertThat(earlier).isCompletedWithValue(true);
        assertThat(later).isNotDone();
        early.close();
        assertThat(later).isCompletedWithValue(true);
        second.close();
        assertThat(huge).isNotDone();
    }

    @Test
    void whatIsSetAsideCannotBeTakenByOthersAndItsRestComesBack() {
        Account account = budget.open();
        assertThat(account.await(100)).isCompletedWithValue(true);
        assertThat(budget.open().take(11)).isFalse();
        assertThat(account.take(60)).isTrue();
        account.release(0);
        assertThat(budget.held()).isEqualTo(60);
    }

    @Test
    void aClientThatHasLeftHoldsNothingWhateverComesLate() {
        holding(60);
        Account account = holding(30);
        CompletableFuture<Boolean> more = account.await(50);
        account.close();
        assertThat(more).isCompletedWithValue(false);
        assertThat(account.take(1)).isFalse();
        account.release(30);
        assertThat(budget.held()).isEqualTo(60);
        assertThat(budget.waiting()).isZero();
    }
}
