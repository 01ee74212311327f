package io.ribwatch.api.rpki;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.SqlFilter;
import io.ribwatch.rpki.Asn;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/rpki/vrps")
@Tag(name = "RPKI")
public final class VrpResource {
    private static final String SELECT = """
            SELECT to_json(v) AS vrp
            FROM unnest(:lows::text[]::inet[], :highs::text[]::inet[]) AS span (low, high)
            CROSS JOIN LATERAL (
                SELECT * FROM vrp v
                WHERE v.prefix BETWEEN greatest(span.low, :last_prefix::text::inet) AND span.high AND {held}
                    AND ((v.prefix, v.asn, v.max_length) > (:last_prefix::text::inet, :last_asn::bigint, :last_length::integer)) IS TRUE
                    AND (:asn::bigint IS NULL OR v.asn = :asn)
                    AND (:trust_anchor::text IS NULL OR lower(v.trust_anchor) = lower(:trust_anchor))
                ORDER BY v.prefix, v.asn, v.max_length LIMIT :rows) v
            WHERE NOT :longest OR span.low = (SELECT max(v.prefix) FROM vrp v WHERE v.prefix = ANY (:lows::text[]::inet[]) AND {held})
            ORDER BY v.prefix, v.asn, v.max_length LIMIT :rows
            """;

    private final Database database;

    VrpResource(Database database) {
        this.database = database;
    }

    @GET
    @Operation(summary = "VRPs, now or at a past moment", description = "In order of prefix, AS and maximum length.")
    public Uni<Page<StoredVrp>> listVrps(@Context Query query) {
        PrefixMatch match = Filters.prefixes(query);
        AsOf moment = AsOf.of(query);
        Arguments arguments = SqlFilter.ranges(match)
                .with(query.cursor(VrpKey::of).orElse(VrpKey.BEFORE_ALL).asLast())
                .with("asn", query.orNull(Param.ASN, Asn::parse))
                .with("trust_anchor", query.orNull(Param.TRUST_ANCHOR, text -> text))
                .with("rows", query.rows());
        return moment.list(
                        database,
                        Sql.fill(SELECT, Map.of("held", moment.held())),
                        arguments,
                        row -> StoredVrp.of(row.getJsonObject("vrp")))
                .map(vrps -> query.page(vrps, vrp -> vrp, vrp -> Cursor.of(vrp.prefix(), vrp.asn(), vrp.maxLength())));
    }
}
