package io.ribwatch.api.status;

import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Optional;

/** What keeps alerts from reaching people. */
final class AlertingProblems {
    private static final String SELECT =
            "SELECT problems, (alive_at > now() - interval '1 minute') IS TRUE AS alive FROM alerting_state";

    private AlertingProblems() {}

    static Uni<List<String>> read(Snapshot snapshot) {
        return snapshot.first(
                        SELECT,
                        new Arguments(),
                        row -> row.getBoolean("alive")
                                ? List.of(row.getArrayOfStrings("problems"))
                                : List.of(
                                        "alerting is not running: it has not reported in the last minute. Nobody is notified until it runs."))
                .map(Optional::orElseThrow);
    }
}
