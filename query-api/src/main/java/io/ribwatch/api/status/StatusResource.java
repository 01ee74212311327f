package io.ribwatch.api.status;

import io.ribwatch.api.ApiSettings;
import io.ribwatch.api.database.Database;
import io.ribwatch.api.http.Endpoint;
import io.ribwatch.service.Cluster;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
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
    private final Cluster cluster;
    private final ApiSettings settings;

    StatusResource(Database database, Cluster cluster, ApiSettings settings) {
        this.database = database;
        this.cluster = cluster;
        this.settings = settings;
    }

    @GET
    @Operation(
            operationId = "get_status",
            summary = "The state of the system",
            description = "A lag of 0 means that all that Kafka held before this request is in the database.")
    public Uni<Status> status(@Context HttpServerRequest request) {
        Endpoint.GET_STATUS.read(request);
        return ends().chain(before -> database.read(StoredStatus::read)
                .chain(stored -> (before.isEmpty() ? Uni.createFrom().item(before) : ends())
                        .map(after -> status(
                                stored,
                                before.flatMap(first -> after.map(later -> first.lag(stored.applied(), later)))))));
    }

    private Status status(StoredStatus stored, Optional<Long> lag) {
        List<String> problems = new ArrayList<>();
        if (lag.isEmpty()) {
            problems.add("Routes may be out of date. " + cluster.problem().orElse("Kafka did not answer in time."));
        }
        problems.addAll(stored.problems());
        return new Status(
                stored.routes(),
                lag.orElse(null),
                stored.rpki(),
                new Status.DatabaseStatus(stored.timescaledb()),
                problems);
    }

    /** Asks Kafka anew each time: a remembered answer could hide a record. Empty if Kafka is away. */
    private Uni<Optional<TopicEnds>> ends() {
        if (cluster.problem().isPresent()) {
            return Uni.createFrom().item(Optional.empty());
        }
        Cluster.BmpTopic topic = cluster.bmpTopic();
        return Uni.createFrom()
                .completionStage(() -> cluster.offsets(
                        IntStream.range(0, topic.partitions()).boxed().toList(), OffsetSpec.latest()))
                .map(offsets -> Optional.of(new TopicEnds(topic.id(), offsets)))
                .ifNoItem()
                .after(settings.kafkaTimeout())
                .fail()
                .onFailure()
                .recoverWithItem(Optional.empty());
    }
}
