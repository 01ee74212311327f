package io.ribwatch.store;

import io.quarkus.reactive.pg.client.PgPoolCreator;
import io.ribwatch.schema.session.Link;
import io.ribwatch.schema.session.Session;
import io.ribwatch.schema.session.SessionWatch;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.spi.PgDriver;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.PoolOptions;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.spi.ConnectionFactory;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Makes a service's pool. Each of its connections is a {@link Session} on a primary. Both ends give it up when the
 * other is gone: this one through a {@link SessionWatch}, which has one more connection, and the server through
 * {@link #LIMITS}.
 */
@Singleton
final class WatchedPool implements PgPoolCreator {
    /** A frozen process still answers keepalives, so an open transaction has a limit of its own. */
    static final String LIMITS =
            Session.KEEPALIVE + ", set_config('idle_in_transaction_session_timeout', '30s', false)";

    private static final Logger LOG = Logger.getLogger(WatchedPool.class);
    private static final int CONNECT_MILLIS = 5000;

    /** A client that froze halfway through sending a batch is not idle, so no timeout of the server's applies. */
    private static final String END_FROZEN = """
            SELECT concat(client_addr) FROM pg_stat_activity
            WHERE CASE WHEN datname = current_database() AND usename = session_user
                    AND application_name = current_setting('application_name')
                    AND state = 'active' AND wait_event = 'ClientRead' AND state_change < now() - interval '%d ms'
                THEN pg_terminate_backend(pid) END
            """;

    private final Duration interval;
    private final Duration frozenAfter;
    private final SessionWatch watch = new SessionWatch(LOG::warn);

    /** One for the watch, and one for each connection of the pool that is logging in. */
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "database-watch");
        thread.setDaemon(true);
        return thread;
    });

    private @Nullable Link watching;

    WatchedPool() {
        this(SessionWatch.INTERVAL, Duration.ofSeconds(30));
    }

    WatchedPool(Duration interval, Duration frozenAfter) {
        this.interval = interval;
        this.frozenAfter = frozenAfter;
    }

    @Override
    public Pool create(Input input) {
        return create(input.vertx(), input.pgConnectOptionsList().get(0), input.poolOptions());
    }

    @SuppressWarnings("deprecation") // The builder's connect handler cannot refuse a connection with a cause.
    Pool create(Vertx vertx, PgConnectOptions database, PoolOptions limits) {
        PgConnectOptions options = new PgConnectOptions(database).setConnectTimeout(CONNECT_MILLIS);
        // PgBouncer refuses it, and the server's default is as exact.
        options.getProperties().remove("extra_float_digits");
        ConnectionFactory factory = PgDriver.INSTANCE.createConnectionFactory(vertx, options);
        Context own = vertx.getOrCreateContext();
        Link.Server server = () -> ReactiveLink.of(factory.connect(own, options));
        threads.execute(() -> watch(server));
        // Database bounds the wait for a connection. The pool's own timer would fire even after connecting has failed.
        return PgBuilder.pool()
                .with(limits.setConnectionTimeout(0))
                .connectingTo(options)
                .using(vertx)
                .build()
                .connectionProvider(context -> admitted(factory.connect(context, options), server, context));
    }

    @PreDestroy
    void close() {
        threads.shutdownNow();
    }

    private Future<SqlConnection> admitted(Future<SqlConnection> login, Link.Server server, Context context) {
        if (threads.isShutdown()) {
            return login.compose(SqlConnection::close)
                    .compose(closed -> Future.failedFuture("the service is stopping"));
        }
        CompletableFuture<SqlConnection> admitted = new CompletableFuture<>();
        threads.execute(() -> {
            try {
                admitted.complete(admit(ReactiveLink.of(login), server));
            } catch (SQLException | RuntimeException e) {
                admitted.completeExceptionally(e);
            }
        });
        return Future.fromCompletionStage(admitted, context);
    }

    private SqlConnection admit(ReactiveLink link, Link.Server server) throws SQLException {
        try {
            Session session = Session.of(link, server);
            // It would grant the leader's lock a second time, and the pool would stay with it after the address moved.
            if (session.standby()) {
                throw new SQLException("the server is a standby; promote it, or point the address at the primary");
            }
            link.ask(LIMITS);
            watch.add(session);
            return link.connection();
        } catch (SQLException | RuntimeException e) {
            link.close();
            throw e;
        }
    }

    private void watch(Link.Server server) {
        try {
            while (true) {
                Thread.sleep(interval.toMillis());
                if (!watch.check(() -> ask(server))) {
                    // The address may lead elsewhere by now.
                    hangUp();
                }
            }
        } catch (InterruptedException stopping) {
            hangUp();
        }
    }

    private Set<String> ask(Link.Server server) throws SQLException {
        Link link = watching;
        if (link == null || link.isClosed()) {
            link = server.open();
            watching = link;
            link.ask(Session.KEEPALIVE);
        }
        try {
            for (String address : link.ask(END_FROZEN.formatted(frozenAfter.toMillis()))) {
                LOG.warnf("Ended the database session of an instance at %s that froze within a statement", address);
            }
        } catch (SQLException e) {
            // A server may deny pg_terminate_backend, and is no less alive for that.
            if (e.getSQLState() == null) {
                throw e;
            }
            LOG.debugf(e, "A frozen instance's session cannot be ended");
        }
        return Session.all(link);
    }

    private void hangUp() {
        if (watching != null) {
            watching.abort();
            watching = null;
        }
    }
}
