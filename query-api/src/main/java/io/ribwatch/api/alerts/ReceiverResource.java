package io.ribwatch.api.alerts;

import io.ribwatch.api.access.Caller;
import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Records;
import io.ribwatch.api.database.Writes;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.ribpostgres.read.Arguments;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/receivers")
@Tag(name = "Alerts")
public final class ReceiverResource {
    private static final long MAX_TESTS_AN_HOUR = 100;

    private static final String LIST = """
            SELECT r.place, r.value ->> 'name' AS name, r.value ->> 'type' AS type, latest.attempted_at, latest.error,
                   (SELECT count(*) FROM alert_delivery WHERE receiver = r.value ->> 'name' AND state = 'pending') AS waiting
            FROM alerting_state, jsonb_array_elements(receivers) WITH ORDINALITY r(value, place)
            LEFT JOIN LATERAL (
                SELECT attempted_at, error FROM alert_delivery WHERE receiver = r.value ->> 'name' AND attempted_at IS NOT NULL
                ORDER BY attempted_at DESC LIMIT 1) latest ON true
            WHERE r.place > :after ORDER BY r.place LIMIT :rows
            """;

    private static final String TEST = """
            WITH known AS (SELECT FROM alerting_state WHERE receivers @> jsonb_build_array(jsonb_build_object('name', :name::text))),
            pruned AS (DELETE FROM alert_test WHERE requested_at < now() - interval '1 hour'),
            stored AS (
                INSERT INTO alert_test (receiver, requested_by) SELECT :name, :by FROM known
                WHERE (SELECT count(*) FROM alert_test WHERE requested_at >= now() - interval '1 hour') < :max RETURNING id)
            SELECT stored.id FROM known LEFT JOIN stored ON true
            """;

    /** A receiver's URL and secret are not in the database. */
    public record Receiver(
            String name,
            String type,

            @Schema(description = "Notifications in its outbox.")
            long waiting,

            @Nullable Instant attemptedAt,

            @Schema(description = "Why the latest attempt failed, if it did.") @Nullable
            String error) {}

    public record TestNotification(
            @Schema(description = "Its ID in `/deliveries`.")
            UUID id) {}

    private final Database database;
    private final Writes writes;

    ReceiverResource(Database database, Writes writes) {
        this.database = database;
        this.writes = writes;
    }

    @GET
    @Operation(summary = "The receivers of the alert file in force")
    public Uni<Page<Receiver>> listReceivers(@Context Query query) {
        Arguments arguments = new Arguments()
                .with("after", query.cursor(cursor -> (long) cursor.number(0)).orElse(0L))
                .with("rows", query.rows());
        return database.read(snapshot -> snapshot.rows(LIST, arguments))
                .map(rows -> query.page(rows, Records.of(Receiver.class), last -> Cursor.of(last.getLong("place"))));
    }

    @POST
    @Path("/{name}/test")
    @ResponseStatus(202)
    @Operation(summary = "Send a test notification", description = "409 after 100 tests in an hour.")
    @APIResponse(
            responseCode = "202",
            description = "The alerting service will send it.",
            content =
                    @Content(mediaType = "application/json", schema = @Schema(implementation = TestNotification.class)))
    public Uni<TestNotification> testReceiver(
            @PathParam("name") String name, @Context Query query, @Context HttpServerRequest request) {
        if (name.indexOf('\0') >= 0) {
            throw ProblemException.noSuch("receiver", name);
        }
        Arguments arguments = new Arguments()
                .with("name", name)
                .with("by", Caller.of(request).name())
                .with("max", MAX_TESTS_AN_HOUR);
        return writes.commit(TEST, arguments, row -> Optional.ofNullable(row.getUUID("id")))
                .map(rows -> new TestNotification(rows.stream()
                        .findFirst()
                        .orElseThrow(() -> ProblemException.noSuch("receiver", name))
                        .orElseThrow(() -> ProblemException.conflict(
                                MAX_TESTS_AN_HOUR + " tests were asked for in the last hour, which is the most."))));
    }
}
