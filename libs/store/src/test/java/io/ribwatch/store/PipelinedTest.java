package io.ribwatch.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.TestPostgres;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PipelinedTest {
    private static final String ADD = "INSERT INTO numbers VALUES ($1)";

    private final TestDatabase owner = TestPostgres.migrated();
    private final Service service = new Service(owner);

    @BeforeEach
    void createTable() throws Exception {
        owner.execute("CREATE TABLE numbers (n integer PRIMARY KEY)");
    }

    @AfterEach
    void close() {
        service.close();
    }

    private void pipelined(Consumer<Sql> work) {
        service.database.withConnection(
                Service.PATIENCE,
                sql -> sql.pipelined(() -> {
                    work.accept(sql);
                    return true;
                }));
    }

    @Test
    void statementsRunInOrderWhetherTheyArePreparedYetOrNot() throws Exception {
        pipelined(sql -> {
            sql.write(ADD, 1);
            sql.write("UPDATE numbers SET n = n + $1", 10);
            sql.forEach(List.of(1, 2), ADD, Sql::values);
            sql.script("DELETE FROM numbers WHERE n = 2");
            assertThat(sql.one("SELECT sum(n) FROM numbers").getLong(0)).isEqualTo(12);
            sql.write(ADD, 3);
        });
        assertThat(owner.column("SELECT n FROM numbers ORDER BY n")).containsExactly("1", "3", "11");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theFirstFailureIsThrownAndNothingIsStored(boolean reads) throws Exception {
        assertThatThrownBy(() -> pipelined(sql -> {
                    sql.write(ADD, 1);
                    sql.write(ADD, 1);
                    sql.write(ADD, 2);
                    if (reads) {
                        sql.one("SELECT 1");
                    }
                }))
                .hasMessageContaining("duplicate key");
        pipelined(sql -> sql.write(ADD, 5));
        assertThat(owner.column("SELECT n FROM numbers")).containsExactly("5");
    }

    @Test
    void aStatementThatTheDriverRefusesStopsTheCommitToo() throws Exception {
        assertThatThrownBy(() -> pipelined(sql -> {
                    sql.write(ADD, 1);
                    sql.write(ADD, "no number");
                    sql.write(ADD, 2);
                }))
                .isInstanceOf(DatabaseFailure.class);
        assertThat(owner.column("SELECT n FROM numbers")).isEmpty();
    }
}
