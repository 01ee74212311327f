package io.ribwatch.api.status;

import io.ribwatch.api.known.Networks;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.settings.Durations;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the writer has found wrong with the routers' records. */
final class IngestProblems {
    private static final String LOSSES = """
      SELECT r.name, count(*) AS peers, (array_agg(p.id ORDER BY p.id))[1 : 5] AS ids
      FROM peer p JOIN router r ON r.id = p.router_id
      WHERE p.records_lost AND p.state <> 'retired' AND r.state <> 'retired'
      GROUP BY r.id ORDER BY r.id LIMIT 100
      """;

    private static final String STOPPED =
            "SELECT name FROM router WHERE id IN (SELECT router_id FROM router_dumps_stopped) ORDER BY id LIMIT 100";

    /** The writer notes a wrong clock each minute. A restarted collector has another name, and leaves its row behind. */
    private static final String CLOCKS = """
            SELECT collector, ahead_micros FROM collector_clock WHERE seen_at > now() - interval '3 minutes'
            ORDER BY collector LIMIT 100
            """;

    private IngestProblems() {}

    static Uni<List<String>> read(Snapshot snapshot, Networks networks) {
        return losses(snapshot, networks)
                .chain(losses -> snapshot.list(STOPPED, new Arguments(), IngestProblems::stopped)
                        .chain(stopped -> snapshot.list(CLOCKS, new Arguments(), IngestProblems::clock)
                                .map(clocks -> Stream.of(losses, stopped, clocks)
                                        .flatMap(List::stream)
                                        .toList())));
    }

    private static String stopped(Row row) {
        return "Ribwatch has stopped making router " + row.getString("name")
                + " dump again, because that did not help. Read /api/v1/dead-letters, mend the cause, and reset its BMP session.";
    }

    private static String clock(Row row) {
        long ahead = row.getLong("ahead_micros");
        long seconds = Math.round(Math.abs(ahead) / 1e6);
        Duration by = seconds < 120 ? Duration.ofSeconds(seconds) : Duration.ofMinutes(Math.round(seconds / 60.0));
        return "The clock of collector " + row.getString("collector") + " is " + Durations.format(by)
                + (ahead > 0
                        ? " ahead of rib-writer's, so its routes get the time at which the writer reads them."
                        : " behind rib-writer's, or its records take that long to reach Kafka, so its routes' times are early.")
                + " Check the time service on both machines.";
    }

    private static Uni<List<String>> losses(Snapshot snapshot, Networks networks) {
        return snapshot.rows(LOSSES, new Arguments())
                .chain(rows -> rows.isEmpty()
                        ? Uni.createFrom().item(List.<String>of())
                        : networks.read(snapshot)
                                .map(network -> rows.stream()
                                        .map(row -> loss(row, network))
                                        .toList()));
    }

    private static String loss(Row row, Network network) {
        long peers = row.getLong("peers");
        Integer[] named = row.getArrayOfIntegers("ids");
        return "Records were lost for router " + row.getString("name") + ": "
                + Stream.of(named)
                        .flatMap(id -> network.session(id).stream())
                        .map(Session::title)
                        .collect(Collectors.joining(", "))
                + (peers > named.length ? " and " + (peers - named.length) + " more" : "")
                + ". Those tables are stale until the router has dumped them again.";
    }
}
