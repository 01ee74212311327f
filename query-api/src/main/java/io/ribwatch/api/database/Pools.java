package io.ribwatch.api.database;

import io.quarkus.reactive.pg.client.PgPoolCreator;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.ribwatch.api.ApiSettings;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.spi.PgDriver;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Makes three pools from the one datasource, so that a full one never stops the work of another. */
@Singleton
final class Pools implements PgPoolCreator {
    private static final int PRIMARY_SIZE = 4;
    private static final int CONTROL_SIZE = 2;
    private static final int CONNECT_MILLIS = 3000;
    private static final int IDLE_SECONDS = 20;
    private static final int CACHED_STATEMENTS = 48;
    private static final int LONGEST_CACHED_STATEMENT = 16_384;

    private final ApiSettings settings;
    private final List<Pool> own = new CopyOnWriteArrayList<>();

    Pools(ApiSettings settings) {
        this.settings = settings;
    }

    /** Returns the pool for reads. */
    @Override
    public Pool create(Input input) {
        PgConnectOptions primary = input.pgConnectOptionsList().get(0);
        PgConnectOptions reads =
                settings.replicaUrl().map(url -> replica(primary, url)).orElse(primary);
        own.add(pool(input, "primary", primary, PRIMARY_SIZE, settings.statementTimeout()));
        own.add(pool(input, "control", reads, CONTROL_SIZE, Duration.ZERO));
        // A read's statement is parsed once for each connection. Reading and Snapshot decide when it is planned.
        PgConnectOptions caching = new PgConnectOptions(reads)
                .setCachePreparedStatements(true)
                .setPreparedStatementCacheMaxSize(CACHED_STATEMENTS)
                .setPreparedStatementCacheSqlLimit(LONGEST_CACHED_STATEMENT);
        return pool(input, "reads", caching, input.poolOptions().getMaxSize(), settings.statementTimeout());
    }

    /** For writes, tokens and the stream. Like {@link #control}, it exists once the pool for reads has been used. */
    io.vertx.mutiny.sqlclient.Pool primary() {
        return io.vertx.mutiny.sqlclient.Pool.newInstance(own.get(0));
    }

    /** For probes and cancellations, on the server that takes the reads. */
    io.vertx.mutiny.sqlclient.Pool control() {
        return io.vertx.mutiny.sqlclient.Pool.newInstance(own.get(1));
    }

    @PreDestroy
    void close() {
        own.forEach(Pool::close);
    }

    /** After this long without a word, either end gives a connection up. */
    static Duration longestSilence(Duration longestStatement) {
        return longestStatement.plusSeconds(IDLE_SECONDS + 10);
    }

    private static PgConnectOptions replica(PgConnectOptions primary, String url) {
        if (!url.matches("postgres(ql)?://[^@?/]+/[^@?/]+")) {
            throw new ConfigurationException(
                    "ribwatch.api.replica-url must be postgresql://HOST:PORT/NAME. The login and TLS settings are the datasource's");
        }
        PgConnectOptions place = PgConnectOptions.fromUri(url);
        return new PgConnectOptions(primary)
                .setHost(place.getHost())
                .setPort(place.getPort())
                .setDatabase(place.getDatabase());
    }

    @SuppressWarnings("deprecation") // The builder's connect handler cannot bound a login.
    private static Pool pool(Input input, String name, PgConnectOptions server, int size, Duration longestStatement) {
        PgConnectOptions options = new PgConnectOptions(server);
        options.setMetricsName("postgresql|" + name);
        // PgBouncer refuses it, and the server's default is as exact.
        options.getProperties().remove("extra_float_digits");
        options.setConnectTimeout(CONNECT_MILLIS);
        // Closes a connection whose server has vanished. The pool closes an unused one sooner.
        options.setReadIdleTimeout((int) longestSilence(longestStatement).toSeconds());
        // Database bounds the wait for a connection. The pool's own timer would fire even after connecting has failed.
        PoolOptions limits = new PoolOptions()
                .setName(name)
                .setMaxSize(size)
                .setConnectionTimeout(0)
                .setIdleTimeout(IDLE_SECONDS);
        Logins logins = new Logins(PgDriver.INSTANCE.createConnectionFactory(input.vertx(), options), options);
        return PgBuilder.pool()
                .with(limits)
                .connectingTo(options)
                .using(input.vertx())
                .build()
                .connectionProvider(logins::open);
    }
}
