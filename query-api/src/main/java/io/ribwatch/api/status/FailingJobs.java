package io.ribwatch.api.status;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;

/** TimescaleDB's jobs that do not do their work, which is to compress, to drop what is old and to roll up churn. */
final class FailingJobs {
    private static final String SELECT =
            "SELECT id, task, relation, state, left(error, 300) AS error FROM failing_jobs() LIMIT 20";

    private FailingJobs() {}

    static Uni<List<String>> problems(Snapshot snapshot) {
        return snapshot.list(SELECT, new Arguments(), FailingJobs::problem);
    }

    private static String problem(Row job) {
        int id = job.getInteger("id");
        String task = job.getString("task");
        String fault = switch (job.getString("state")) {
            case "paused" -> "is paused. Resume it with SELECT alter_job(" + id + ", scheduled => true).";
            case "overdue" ->
                "is over an hour late. Check timescaledb.max_background_workers and timescaledb.restoring.";
            default ->
                "fails: " + requireNonNullElse(job.getString("error"), "PostgreSQL's log has the cause")
                        + ". Mend that; TimescaleDB tries again by itself.";
        };
        return "TimescaleDB's job " + id + " (" + task + " on " + job.getString("relation") + ") " + fault
                + (task.contains("refresh")
                        ? " Until it runs, hourly and daily churn is not stored."
                        : " Until it runs, the database grows.");
    }
}
