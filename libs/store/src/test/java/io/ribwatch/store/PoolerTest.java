package io.ribwatch.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.testing.PgBouncer;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.TestPostgres;
import io.ribwatch.testing.Wait;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoolerTest {
    private static final String REFUSAL = "behind a pooler in transaction or statement mode";

    private final TestDatabase server = TestPostgres.empty();

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pool_mode = transaction",
                "pool_mode = statement",
                "pool_mode = transaction\nserver_round_robin = 1\nmin_pool_size = 2"
            })
    void aPoolerThatSharesSessionsIsRefusedByBothDrivers(String settings) throws Exception {
        try (PgBouncer pooler = new PgBouncer(server, folder, settings);
                Service service = new Service(pooler.database)) {
            for (int attempt = 0; attempt < 10; attempt++) {
                assertThatThrownBy(() -> service.ifLockIsFree(() -> {})).hasMessageContaining(REFUSAL);
                assertThatThrownBy(() -> pooler.database.execute("SELECT 1")).hasMessageContaining(REFUSAL);
            }
        }
    }

    @Test
    void inSessionModeOneInstanceLeadsAtATime() throws Exception {
        try (PgBouncer pooler = new PgBouncer(server, folder, "pool_mode = session");
                Service first = new Service(pooler.database);
                Service second = new Service(pooler.database)) {
            assertThat(first.ifLockIsFree(
                            () -> assertThat(second.ifLockIsFree(() -> {})).isFalse()))
                    .isTrue();
            Wait.until(() -> assertThat(second.ifLockIsFree(() -> {})).isTrue());
            first.sql.script("SELECT pg_sleep(0.5)");
            assertThat(pooler.database.number("SELECT 1")).isOne();
        }
    }
}
