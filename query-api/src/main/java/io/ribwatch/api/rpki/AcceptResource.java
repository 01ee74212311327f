package io.ribwatch.api.rpki;

import io.ribwatch.api.database.Writes;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.ribpostgres.read.Arguments;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/rpki/accept")
@Tag(name = "RPKI")
public final class AcceptResource {
    private static final String ACCEPT = """
            WITH accepted AS (SELECT refused_id FROM rpki_state WHERE refused_id = coalesce(:id::text, refused_id)),
                older AS (DELETE FROM rpki_acceptance WHERE refused_id <> (SELECT refused_id FROM accepted)),
                stored AS (
                    INSERT INTO rpki_acceptance (refused_id) SELECT refused_id FROM accepted
                    ON CONFLICT (refused_id) DO UPDATE SET accepted_at = now())
            SELECT refused_id, EXISTS (SELECT FROM accepted) AS accepted FROM rpki_state
            """;

    private final Writes writes;

    AcceptResource(Writes writes) {
        this.writes = writes;
    }

    @POST
    @Operation(
            summary = "Accept the set that was refused",
            description = "409 if no set is refused, or if `id` is not that of the refused set.")
    @APIResponse(responseCode = "202", description = "The acceptance is stored, and rpki-sync will apply the set.")
    public Uni<Response> acceptRpkiSet(@Context Query query) {
        Arguments arguments = new Arguments().with("id", query.orNull(Param.ID, text -> text));
        return writes.commit(ACCEPT, arguments, row -> row).map(rows -> respond(rows.get(0)));
    }

    private static Response respond(Row row) {
        if (row.getBoolean("accepted")) {
            return Response.accepted().build();
        }
        String refused = row.getString("refused_id");
        throw ProblemException.conflict(
                refused == null
                        ? "No RPKI set is refused, so there is none to accept."
                        : "The refused set has the ID '" + refused
                                + "', not the one given. /api/v1/status says why it was refused.");
    }
}
