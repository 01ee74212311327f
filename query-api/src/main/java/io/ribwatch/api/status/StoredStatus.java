package io.ribwatch.api.status;
import java.util.stream.Stream;

import io.ribwatch.api.known.Networks;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.ArrayList;
import java.util.List;

/** What the database knows of the system's state, all from one snapshot. */
record StoredStatus(
        long routes, String timescaledb, List<TopicEnds.Applied> applied, RpkiStatus rpki, List<String> problems) {
    private static final String STATE = """
            SELECT (SELECT coalesce(sum(routes), 0)::bigint FROM rib_table
                    WHERE peer_id NOT IN (SELECT p.id FROM peer p JOIN router r ON r.id = p.router_id WHERE r.outside)) AS routes, timescaledb,
                a.problems, (a.alive_at > now() - interval '1 minute') IS TRUE AS alerting
            FROM database_edition, alerting_state a
            """;
    private static final String APPLIED = "SELECT partition, topic_id, next_offset FROM writer_partition";
    private static final String CONNECTED = """
            SELECT r.name, host(r.address) AS address,
                   (SELECT count(*) FROM peer WHERE router_id = r.id AND state IN ('up', 'unknown')) AS peers_up,
                   (SELECT coalesce(sum(t.routes), 0)::bigint FROM peer p JOIN rib_table t ON t.peer_id = p.id WHERE p.router_id = r.id) AS routes
            FROM router r WHERE r.state = 'up' AND NOT r.imported AND NOT r.outside ORDER BY r.since DESC LIMIT 10000
            """;

    private static final String NO_ALERTING =
            "alerting is not running: it has not reported in the last minute. Nobody is notified until it runs.";

    static Uni<StoredStatus> read(Snapshot snapshot, Networks networks) {
        Arguments none = new Arguments();
        return snapshot.one(STATE, none)
                .chain(state -> snapshot.one(RpkiStatus.SELECT, none)
                        .chain(rpki -> snapshot.list(APPLIED, none, StoredStatus::applied)
                                .chain(applied -> faults(snapshot, networks).map(faults -> of(state, rpki, applied, faults)))));
    }

    private static Uni<List<String>> faults(Snapshot snapshot, Networks networks) {
        return IngestProblems.read(snapshot, networks)
                .chain(ingest -> FailingJobs.problems(snapshot)
                        .map(jobs -> Stream.concat(ingest.stream(), jobs.stream()).toList()));
    }

    private static StoredStatus of(Row state, Row rpki, List<TopicEnds.Applied> applied, List<String> faults) {
        List<String> problems = new ArrayList<>(faults);
        problems.addAll(
                state.getBoolean("alerting") ? List.of(state.getArrayOfStrings("problems")) : List.of(NO_ALERTING));
        problems.addAll(RpkiStatus.problems(rpki));
        return new StoredStatus(
                state.getLong("routes"), state.getString("timescaledb"), applied, RpkiStatus.of(rpki), problems);
    }

    private static TopicEnds.Applied applied(Row row) {
        return new TopicEnds.Applied(
                row.getInteger("partition"), row.getString("topic_id"), row.getLong("next_offset"));
    }

    static Uni<List<Advice.ConnectedRouter>> connected(Snapshot snapshot) {
        return snapshot.list(
                CONNECTED,
                new Arguments(),
                row -> new Advice.ConnectedRouter(
                        row.getString("name"),
                        Columns.address(row.getString("address")),
                        row.getLong("peers_up"),
                        row.getLong("routes")));
    }
}
