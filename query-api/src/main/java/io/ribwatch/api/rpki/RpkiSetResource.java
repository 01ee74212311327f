package io.ribwatch.api.rpki;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Records;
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
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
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

/** Questions to the set of VRPs and ASPAs, as it is or as it was. */
@Path("/api/v1/rpki")
@Tag(name = "RPKI")
public final class RpkiSetResource {
    private static final String VRPS = """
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

    private static final String ASPAS = """
            SELECT customer, providers, since, nullif(until, 'infinity') AS until FROM aspa v
            WHERE customer > :last AND (:asn::bigint IS NULL OR customer = :asn) AND {held}
            ORDER BY customer LIMIT :rows
            """;

    private static final int MOST_VRPS = 1000;
    private static final String VALIDITY = Sql.fill("""
            SELECT page.origin_asn, validity.*
            FROM (SELECT :prefix::text::inet AS prefix, :asn::bigint AS origin_asn) page
            {validity}
            """, Map.of("validity", OriginValidity.JOIN));

    public record StoredAspa(
            long customer,
            List<Long> providers,
            Instant since,

            @Schema(description = "Null while it is in the set.") @Nullable
            Instant until) {}

    private final Database database;

    RpkiSetResource(Database database) {
        this.database = database;
    }

    @GET
    @Path("vrps")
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
                        Sql.fill(VRPS, Map.of("held", moment.held())),
                        arguments,
                        row -> StoredVrp.of(row.getJsonObject("vrp")))
                .map(vrps -> query.page(vrps, vrp -> Cursor.of(vrp.prefix(), vrp.asn(), vrp.maxLength())));
    }

    @GET
    @Path("aspas")
    @Operation(
            summary = "ASPAs, now or at a past moment",
            description = "In order of the customer AS, which `asn` picks.")
    public Uni<Page<StoredAspa>> listAspas(@Context Query query) {
        AsOf moment = AsOf.of(query);
        Arguments arguments = new Arguments()
                .with("last", query.cursor(cursor -> Asn.parse(cursor.text(0))).orElse(-1L))
                .with("asn", query.orNull(Param.ASN, Asn::parse))
                .with("rows", query.rows());
        return moment.list(
                        database,
                        Sql.fill(ASPAS, Map.of("held", moment.held())),
                        arguments,
                        Records.of(StoredAspa.class))
                .map(aspas -> query.page(aspas, aspa -> Cursor.of(aspa.customer())));
    }

    @GET
    @Path("validity")
    @Operation(
            summary = "The verdict on a prefix and an origin",
            description = "By RFC 6811, with up to 1000 covering VRPs. No route has to exist.")
    public Uni<OriginValidity> getValidity(@Context Query query) {
        Arguments arguments = new Arguments()
                .with("prefix", query.required(Param.PREFIX, Prefix::parse).toString())
                .with("asn", query.required(Param.ASN, Asn::parse))
                .with("most_vrps", MOST_VRPS);
        return AsOf.of(query)
                .list(database, VALIDITY, arguments, OriginValidity::of)
                .map(found -> found.get(0));
    }
}
