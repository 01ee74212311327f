package io.ribwatch.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.testing.Relay;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.TestPostgres;
import io.ribwatch.testing.Wait;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.postgresql.PGConnection;

class WatchedPoolTest {
    private static final String SLEEPING =
            " FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'";

    private final TestDatabase server = TestPostgres.empty();

    private interface Work {
        void run() throws Exception;
    }

    private static FutureTask<Boolean> begin(Work work) {
        FutureTask<Boolean> task = new FutureTask<>(() -> {
            work.run();
            return true;
        });
        new Thread(task).start();
        return task;
    }

    @Test
    void aStatementFailsWhenItsServerIsGoneWithoutAResetAndOtherwiseTakesAsLongAsItLikes() throws Exception {
        String host = server.url().server().host();
        int port = server.url().server().port();
        try (Relay address = new Relay(host, port);
                Service cutOff = new Service(server.through(address.port));
                Service healthy = new Service(server)) {
            List<FutureTask<Boolean>> doomed = List.of(
                    begin(() -> cutOff.sql.script("SELECT pg_sleep(3600)")),
                    begin(() -> server.through(address.port).execute("SELECT pg_sleep(3600)")));
            // Longer than the timeout under which a connection is checked.
            List<FutureTask<Boolean>> slow = List.of(
                    begin(() -> healthy.sql.script("SELECT pg_sleep(16)")),
                    begin(() -> server.execute("SELECT pg_sleep(16)")));
            String longest = SLEEPING + " AND query LIKE '%3600%'";
            Wait.until(
                    () -> assertThat(server.number("SELECT count(*)" + longest)).isEqualTo(2));

            address.moveTo(host, port);
            server.execute("SELECT pg_terminate_backend(pid)" + longest);

            Wait.until(() -> assertThat(doomed).allMatch(FutureTask::isDone));
            doomed.forEach(task -> assertThatThrownBy(task::get).hasMessageNotContaining("gave no answer"));
            assertThat(cutOff.sql.one("SELECT 1").getInteger(0)).isOne();
            for (FutureTask<Boolean> task : slow) {
                assertThat(task.get()).isTrue();
            }
        }
    }

    @Test
    void anInstanceThatStopsHalfwayThroughAStatementLosesItsLocks() throws Exception {
        server.execute("CREATE TABLE held (n integer)");
        try (Service other = new Service(server);
                Connection frozen = server.url().connect();
                Statement statement = frozen.createStatement()) {
            statement.execute("SET application_name = '" + Service.NAME + "'; SELECT pg_advisory_lock(1)");
            assertThat(other.ifLockIsFree(() -> {})).isFalse();
            frozen.unwrap(PGConnection.class).getCopyAPI().copyIn("COPY held FROM STDIN");
            Wait.until(() -> assertThat(other.ifLockIsFree(() -> {})).isTrue());
            frozen.abort(Runnable::run);
        }
    }

    @Test
    void theServersLimitsHoldBeforeDuringAndAfterALock() {
        String limits = """
                SELECT concat_ws(' ', current_setting('tcp_keepalives_idle'), current_setting('tcp_user_timeout'),
                    current_setting('idle_in_transaction_session_timeout'), current_setting('idle_session_timeout'))
                """;
        try (Service service = new Service(server)) {
            assertThat(service.sql.one(limits).getString(0)).isEqualTo("15 30000 30s 0");
            boolean free = service.database.withConnection(
                    Service.PATIENCE,
                    sql -> sql.ifLockIsFree(
                            1, () -> assertThat(sql.one(limits).getString(0)).isEqualTo("15 30000 1min 1min")));
            assertThat(free).isTrue();
            assertThat(service.sql.one(limits).getString(0)).isEqualTo("15 30000 30s 0");
        }
    }
}
