package io.ribwatch.api.database;

import io.ribwatch.api.http.ProblemException;
import io.ribwatch.schema.SchemaVersion;
import io.ribwatch.settings.Causes;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.Tuple;
import io.vertx.pgclient.PgException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Asks the server that takes the reads whether it answers, and what it has. It never waits behind a request. */
final class Probe {
    private static final Logger LOG = Logger.getLogger(Probe.class);
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    /** Behind a pooler a question can succeed by chance, so it takes this many to believe that the pooler is gone. */
    private static final int POOLED_FOR = 30;

    private static final String READER = "ribwatch_reader";
    private static final String LOGIN = "none";
    private static final String STATE = "SELECT (" + SchemaVersion.APPLIED_SQL + """
        ), EXISTS (SELECT FROM pg_roles
                   WHERE rolname = $1 AND pg_has_role(oid, 'MEMBER') AND has_table_privilege(oid, to_regclass('rib_route'), 'SELECT'))
        """;

    private final Pool control;
    private final AtomicBoolean warned = new AtomicBoolean();
    private volatile String role = READER;
    private volatile boolean silent;
    private volatile boolean usable;
    private volatile String refusal = "";
    private final AtomicInteger pooledFor = new AtomicInteger();

    Probe(Pool control) {
        this.control = control;
    }

    /** The version of the schema. */
    Uni<Integer> ask() {
        return control.preparedQuery(STATE)
                .execute(Tuple.of(READER))
                .map(rows -> read(rows.iterator().next()))
                .onItemOrFailure()
                .invoke((version, failure) -> answered(failure))
                .ifNoItem()
                .after(PATIENCE)
                .failWith(() -> {
                    silent = true;
                    return silence();
                })
                .invoke(version -> usable = version >= SchemaVersion.REQUIRED)
                .onFailure()
                .invoke(() -> usable = false);
    }

    /** Whether the last question was answered, with the schema that is needed. */
    boolean isUsable() {
        return usable;
    }

    private void answered(@Nullable Throwable failure) {
        silent = false;
        pooledFor.updateAndGet(left -> showsPooler(failure) ? POOLED_FOR : Math.max(0, left - 1));
        String cause = failure == null ? "" : Causes.of(failure);
        if (!cause.isEmpty() && !cause.equals(refusal)) {
            LOG.warnf("The database cannot be used: %s", cause);
        }
        refusal = cause;
    }

    /** Whether the last question got no answer at all, not even a refusal. */
    boolean isSilent() {
        return silent;
    }

    /** A pooler that mixes up prepared statements could have a request run another's statement, so none may run. */
    boolean isBehindPooler() {
        return pooledFor.get() > 0;
    }

    /** Whether a prepared statement was missing, or its name taken. */
    static boolean showsPooler(@Nullable Throwable failure) {
        return failure instanceof PgException refused
                && String.valueOf(refused.getSqlState()).matches("26000|42P05");
    }

    static ProblemException pooler() {
        return ProblemException.unavailable(
                "The database is behind a pooler that does not keep prepared statements. Connect directly, or set pool_mode = session.");
    }

    static ProblemException silence() {
        return ProblemException.unavailable("The database does not answer in time: it is overloaded or cut off.");
    }

    /** The role for reads. */
    String role() {
        return role;
    }

    boolean hasReader() {
        return role.equals(READER);
    }

    private int read(Row state) {
        int version = state.getInteger(0);
        if (version >= SchemaVersion.REQUIRED) {
            role = state.getBoolean(1) ? READER : LOGIN;
            if (!hasReader() && !warned.getAndSet(true)) {
                LOG.warnf(
                        "The role %s is missing or not granted, so reads have only read-only transactions to restrain them. docs/database-roles.md has the statements that create it",
                        READER);
            }
        }
        return version;
    }
}
