package io.ribwatch.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqlTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInterruptEndsTheWaitWhetherTheAnswerHasComeOrNot(boolean answered) {
        Future<String> answer = answered
                ? Future.succeededFuture("rows")
                : Promise.<String>promise().future();
        Thread.currentThread().interrupt();
        try {
            assertThatThrownBy(() -> Sql.await(answer, Service.PATIENCE))
                    .isInstanceOf(DatabaseFailure.class)
                    .hasMessageContaining("stopping");
            assertThat(Thread.currentThread().isInterrupted()).isTrue();
        } finally {
            Thread.interrupted();
        }
    }
}
