package io.ribwatch.store;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.testing.TestDatabase;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.PoolOptions;
import java.time.Duration;

/** A service's pool of one connection, with a watch that is quick. */
final class Service implements AutoCloseable {
    static final String NAME = "ribwatch-test";
    static final Duration PATIENCE = Duration.ofMinutes(5);

    final Database database;
    final Sql sql;

    private final Vertx vertx = Vertx.vertx();
    private final WatchedPool pools = new WatchedPool(Duration.ofMillis(50), Duration.ofMillis(300));

    Service(TestDatabase server) {
        DatabaseUrl url = server.url();
        PgConnectOptions options = PgConnectOptions.fromUri(url.location())
                .setUser(url.user())
                .setPassword(url.password())
                .addProperty("application_name", NAME)
                .setCachePreparedStatements(true);
        database = new Database(Pool.newInstance(pools.create(vertx, options, new PoolOptions().setMaxSize(1))));
        sql = database.autocommit(PATIENCE);
    }

    boolean ifLockIsFree(Runnable work) {
        return database.withConnection(PATIENCE, session -> session.ifLockIsFree(1, work));
    }

    @Override
    public void close() {
        pools.close();
        Sql.await(vertx.close(), PATIENCE);
    }
}
