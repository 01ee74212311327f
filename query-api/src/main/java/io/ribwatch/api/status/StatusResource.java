package io.ribwatch.api.status;

import io.ribwatch.api.ApiSettings;
import io.ribwatch.api.database.Database;
import io.ribwatch.api.deadletters.LatestLetters;
import io.ribwatch.api.enrichment.DataSet;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Times;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.network.MountedFile;
import io.ribwatch.service.Cluster;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/status")
@Tag(name = "System")
public final class StatusResource {
    private final Database database;
    private final Networks networks;
    private final Cluster cluster;
    private final ApiSettings settings;

    private final LatestLetters letters;
    private final MountedFile networkFile;

    StatusResource(
            Database database,
            Networks networks,
            Cluster cluster,
            ApiSettings settings,
            LatestLetters letters,
            MountedFile networkFile) {
        this.networkFile = networkFile;
        this.letters = letters;
        this.database = database;
        this.networks = networks;
        this.cluster = cluster;
        this.settings = settings;
    }

    @GET
    @Operation(
            summary = "The state of the system",
            description = "A lag of 0 means that all that Kafka held before this request is in the database.")
    public Uni<Status> getStatus(@Context Query query) {
        return offsets(OffsetSpec.latest())
                .chain(before -> database.read(snapshot -> StoredStatus.read(snapshot, networks)
                                .chain(stored -> StoredStatus.connected(snapshot)
                                        .chain(routers ->
                                                DataSet.all(snapshot).map(sets -> new Seen(stored, routers, sets)))))
                        .chain(seen -> (before.isEmpty() ? Uni.createFrom().item(before) : offsets(OffsetSpec.latest()))
                                .chain(after -> before.isPresent() && after.isPresent()
                                        ? withLag(seen, before.get(), after.get())
                                        : Uni.createFrom().item(status(seen, Optional.empty(), 0)))));
    }

    private record Seen(StoredStatus stored, List<Advice.ConnectedRouter> routers, List<DataSet> enrichment) {}

    private Uni<Status> withLag(Seen seen, TopicEnds before, TopicEnds after) {
        long lag = before.lag(seen.stored.applied(), after);
        if (lag == 0) {
            return Uni.createFrom().item(status(seen, Optional.of(lag), 0));
        }
        return offsets(OffsetSpec.forTimestamp(Times.now().minus(Advice.OVERDUE).toEpochMilli()))
                .map(recent -> status(
                        seen,
                        Optional.of(lag),
                        recent.map(first -> before.before(first).lag(seen.stored.applied(), after))
                                .orElse(0L)));
    }

    private Status status(Seen seen, Optional<Long> lag, long overdue) {
        StoredStatus stored = seen.stored;
        List<String> problems = new ArrayList<>();
        if (lag.isEmpty()) {
            problems.add("Routes may be out of date. " + cluster.problem().orElse("Kafka did not answer in time."));
        }
        problems.addAll(stored.problems());
        networkFile.problem().ifPresent(problems::add);
        problems.addAll(Advice.of(
                seen.routers,
                letters.since(Times.now().minus(Advice.RECENT)),
                overdue,
                stored.rpki().vrps() > 0 || stored.rpki().freshAt() != null));
        return new Status(
                stored.routes(),
                lag.orElse(null),
                stored.rpki(),
                new Status.DatabaseStatus(stored.timescaledb()),
                seen.enrichment,
                problems,
                settings.simulated());
    }

    /** Asks Kafka anew each time: a remembered answer could hide a record. Empty if Kafka is away. */
    private Uni<Optional<TopicEnds>> offsets(OffsetSpec which) {
        if (cluster.problem().isPresent()) {
            return Uni.createFrom().item(Optional.empty());
        }
        Cluster.BmpTopic topic = cluster.bmpTopic();
        return Uni.createFrom()
                .completionStage(() -> cluster.offsets(
                        IntStream.range(0, topic.partitions()).boxed().toList(), which))
                .map(offsets -> Optional.of(new TopicEnds(topic.id(), offsets)))
                .ifNoItem()
                .after(settings.kafkaTimeout())
                .fail()
                .onFailure()
                .recoverWithItem(Optional.empty());
    }
}
