package io.ribwatch.store;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jboss.logging.Logger;

/**
 * Runs a service's work in one instance at a time, once the schema is there. The lead is an advisory lock on the
 * connection that the work writes through, so an instance that has lost the lead cannot write.
 */
public final class Leader {
    private static final Logger LOG = Logger.getLogger(Leader.class);
    private static final Duration PATIENCE = Duration.ofMinutes(30);
    private static final Duration RETRY = Duration.ofSeconds(1);

    /** What the leading instance does. */
    public interface Work {
        /** Runs until interrupted, with a statement at least every minute. After an exception it is called anew. */
        void lead(Sql sql) throws InterruptedException;
    }

    private final Database database;
    private final String service;
    private final Work work;
    private final Thread thread;
    private volatile boolean leading;
    private volatile boolean standby;
    private volatile boolean stopping;

    public Leader(Database database, String service, Work work) {
        this.database = database;
        this.service = service;
        this.work = work;
        thread = new Thread(this::run, "leader");
    }

    public void start() {
        thread.start();
    }

    /** @param grace how long the work may take to end by itself before it is interrupted */
    public void stop(Duration grace) throws InterruptedException {
        stopping = true;
        TimeUnit.NANOSECONDS.timedJoin(thread, grace.toNanos());
        thread.interrupt();
        thread.join(5000);
    }

    public boolean isLeading() {
        return leading;
    }

    /** Whether another instance had the lead when the database last answered. */
    public boolean isStandby() {
        return standby;
    }

    private void run() {
        String lastProblem = "";
        String lastFailure = "";
        while (!stopping) {
            try {
                String problem = database.schemaProblem().orElse("");
                if (!stopping && !problem.isEmpty() && !problem.equals(lastProblem)) {
                    LOG.warnf("The work waits, because %s", problem);
                }
                lastProblem = problem;
                if (problem.isEmpty()) {
                    database.withConnection(PATIENCE, this::leadIfFree);
                }
            } catch (RuntimeException e) {
                if (!stopping && !lastFailure.equals(e.toString())) {
                    lastFailure = e.toString();
                    LOG.warnf(
                            e instanceof DatabaseFailure ? null : e,
                            "The work failed and starts again: %s",
                            e.getMessage());
                }
            }
            LockSupport.parkNanos(RETRY.toNanos());
        }
    }

    private boolean leadIfFree(Sql sql) {
        long key =
                sql.one("SELECT hashtextextended($1, 0)", "ribwatch " + service).getLong(0);
        standby = !sql.ifLockIsFree(key, () -> lead(sql));
        return !standby;
    }

    private void lead(Sql sql) {
        standby = false;
        try {
            Sequences.repair(sql);
            leading = true;
            LOG.infof("This is the active %s", service);
            work.lead(sql);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            leading = false;
        }
    }
}
