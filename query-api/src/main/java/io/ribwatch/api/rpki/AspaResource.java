package io.ribwatch.api.rpki;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.rpki.Asn;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/rpki/aspas")
@Tag(name = "RPKI")
public final class AspaResource {
    private static final String SELECT = """
            SELECT customer, providers, since, nullif(until, 'infinity') AS until FROM aspa v
            WHERE customer > :last AND (:asn::bigint IS NULL OR customer = :asn) AND {held}
            ORDER BY customer LIMIT :rows
            """;

    public record StoredAspa(
            long customer,
            List<Long> providers,
            Instant since,

            @Schema(description = "Null while it is in the set.") @Nullable
            Instant until) {
        static StoredAspa of(Row row) {
            return new StoredAspa(
                    row.getLong("customer"),
                    List.of(row.getArrayOfLongs("providers")),
                    Columns.time(row, "since"),
                    Columns.optionalTime(row, "until"));
        }
    }

    private final Database database;

    AspaResource(Database database) {
        this.database = database;
    }

    @GET
    @Operation(
            summary = "ASPAs, now or at a past moment",
            description = "In order of the customer AS, which `asn` picks.")
    public Uni<Page<StoredAspa>> listAspas(@Context Query query) {
        AsOf moment = AsOf.of(query);
        Arguments arguments = new Arguments()
                .with("last", query.cursor(cursor -> Asn.parse(cursor.text(0))).orElse(-1L))
                .with("asn", query.orNull(Param.ASN, Asn::parse))
                .with("rows", query.rows());
        return moment.list(database, Sql.fill(SELECT, Map.of("held", moment.held())), arguments, StoredAspa::of)
                .map(aspas -> query.page(aspas, aspa -> aspa, aspa -> Cursor.of(aspa.customer())));
    }
}
