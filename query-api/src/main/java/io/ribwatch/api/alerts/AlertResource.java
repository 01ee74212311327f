package io.ribwatch.api.alerts;

import io.ribwatch.alertfile.Routing;
import io.ribwatch.api.access.Caller;
import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Records;
import io.ribwatch.api.database.Writes;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Times;
import io.ribwatch.api.http.Window;
import io.ribwatch.ribpostgres.read.Arguments;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/alerts")
@Tag(name = "Alerts")
public final class AlertResource {
    private static final String LIST = Alert.SELECT + """
            WHERE a.starts_at <= :to AND (a.ends_at IS NULL OR a.ends_at >= :from)
              AND (:state::text IS NULL OR a.state = :state) AND (:name::text IS NULL OR a.name = :name)
              AND (:severity::text IS NULL OR a.labels ->> 'severity' = :severity)
              AND (a.starts_at, a.id) < (:before::timestamptz, :id::uuid)
            ORDER BY a.starts_at DESC, a.id DESC LIMIT :rows
            """;

    /** The first acknowledgement stands. The lock keeps a pending alert from going meanwhile. */
    private static final String ACKNOWLEDGE = """
            WITH target AS (SELECT id, state FROM held_alert(:id)),
            stored AS (
                INSERT INTO alert_acknowledgement AS k (alert_id, acknowledged_by, comment)
                SELECT id, :by, :comment FROM target WHERE state <> 'resolved'
                ON CONFLICT (alert_id) DO UPDATE SET comment = k.comment RETURNING *)
            SELECT acknowledged_at AS at, acknowledged_by AS by, comment FROM target LEFT JOIN stored ON true
            """;

    private static final String WITHDRAW = """
            WITH gone AS (DELETE FROM alert_acknowledgement WHERE alert_id = :id) SELECT id FROM alert WHERE id = :id
            """;

    private record Place(Instant time, UUID id) {}

    public record AcknowledgementRequest(@Nullable String comment) {}

    private final Database database;
    private final Writes writes;

    AlertResource(Database database, Writes writes) {
        this.database = database;
        this.writes = writes;
    }

    @GET
    @Operation(
            summary = "Alerts and their history, newest first",
            description = "`from` and `to` keep those that lasted into that period.")
    public Uni<Page<Alert>> listAlerts(@Context Query query) {
        return query.optional(Param.NAME, text -> text).isEmpty()
                ? list(query, List.of())
                : RuleNames.read(database).chain(names -> list(query, names));
    }

    private Uni<Page<Alert>> list(Query query, List<String> customRules) {
        Window window = Window.of(query);
        Place before = query.cursor(cursor -> new Place(cursor.time(0), UUID.fromString(cursor.text(1))))
                .orElse(new Place(Times.LAST, new UUID(0, 0)));
        Arguments arguments = new Arguments()
                .with("state", query.choice(Param.STATE, "pending", "firing", "resolved"))
                .with("name", query.orNull(Param.NAME, text -> Routing.labelValue("alertname", text, customRules)))
                .with(
                        "severity",
                        query.orNull(Param.SEVERITY, text -> Routing.labelValue("severity", text, customRules)))
                .with("from", window.first())
                .with("to", window.last())
                .with("before", before.time)
                .with("id", before.id)
                .with("rows", query.rows());
        return database.read(snapshot -> snapshot.list(LIST, arguments, Records.of(Alert.class)))
                .map(alerts -> query.page(alerts, last -> Cursor.of(last.startsAt(), last.id())));
    }

    @GET
    @Path("/{id}")
    @Operation(summary = "One alert")
    public Uni<Alert> getAlert(@PathParam("id") String id, @Context Query query) {
        Arguments arguments = identify(id);
        return database.read(snapshot ->
                        snapshot.list(Alert.SELECT + "WHERE a.id = :id", arguments, Records.of(Alert.class)))
                .map(alerts -> found(alerts, id));
    }

    @POST
    @Path("/{id}/acknowledgement")
    @Operation(
            summary = "Stop an alert's reminders",
            description = "The first acknowledgement stands. 409 if the alert is resolved.")
    public Uni<Alert.Acknowledgement> acknowledgeAlert(
            @PathParam("id") String id,
            @Context Query query,
            @Context HttpServerRequest request,
            @RequestBody(
                            required = false,
                            content =
                                    @Content(
                                            mediaType = "application/json",
                                            schema = @Schema(implementation = AcknowledgementRequest.class)))
                    String body) {
        Arguments arguments = identify(id)
                .with("by", Caller.of(request).name())
                .with("comment", Body.parse(body, List.of("comment")).comment());
        return writes.commit(ACKNOWLEDGE, arguments, row -> row).map(rows -> {
            if (found(rows, id).getString("by") == null) {
                throw ProblemException.conflict("The alert is resolved, so there is nothing to acknowledge.");
            }
            return Records.of(Alert.Acknowledgement.class).apply(rows.get(0));
        });
    }

    @DELETE
    @Path("/{id}/acknowledgement")
    @Operation(summary = "Let an alert's reminders go on")
    @APIResponse(responseCode = "204", description = "The alert is not acknowledged.")
    public Uni<Response> unacknowledgeAlert(@PathParam("id") String id, @Context Query query) {
        return writes.commit(WITHDRAW, identify(id), row -> Response.noContent().build())
                .map(answers -> found(answers, id));
    }

    private static Arguments identify(String id) {
        try {
            return new Arguments().with("id", UUID.fromString(id));
        } catch (IllegalArgumentException e) {
            throw ProblemException.noSuch("alert", id);
        }
    }

    private static <T> T found(List<T> rows, String id) {
        return rows.stream().findFirst().orElseThrow(() -> ProblemException.noSuch("alert", id));
    }
}
