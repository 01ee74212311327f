package io.ribwatch.api.rpki;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.api.tables.TableName;
import io.ribwatch.api.verdicts.Verdicts;
import io.ribwatch.network.Network;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.ribpostgres.read.NamedTable;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.net.Prefix;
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

@Path("/api/v1/rpki/invalids")
@Tag(name = "RPKI")
public final class InvalidResource {
    private static final int MOST_LISTED = 20;
    private static final long NO_ORIGIN = -1;

    private static final String SELECT = Sql.fill("""
            SELECT page.origin_asn, page.table_count, validity.*,
                (SELECT since FROM rpki_invalid WHERE prefix = page.prefix AND origin_asn IS NOT DISTINCT FROM page.origin_asn) AS since,
                (SELECT json_agg(name ORDER BY id) FROM unnest(page.table_ids) id, rib_table_name(id) name) AS tables
            FROM (
                SELECT pair.*, seen.*
                FROM (SELECT DISTINCT prefix, origin_asn, coalesce(origin_asn, :no_origin) AS rank
                      FROM (SELECT * FROM shown_suspects(:filter) OFFSET 0) pair
                      WHERE (prefix, coalesce(origin_asn, :no_origin)) > (:last_prefix::text::inet, :last_origin::bigint)
                          AND (:origin::bigint IS NULL OR origin_asn = :origin)
                      ORDER BY prefix, rank OFFSET 0) pair
                CROSS JOIN LATERAL (
                    SELECT FROM origin_validity(pair.prefix, pair.origin_asn, :moment) WHERE state = 'invalid' OFFSET 0) invalid
                CROSS JOIN LATERAL (
                    SELECT count(DISTINCT table_id) AS table_count, (array_agg(DISTINCT table_id))[1 : :most_tables] AS table_ids
                    FROM rib_routes_to(:filter, pair.prefix) v
                    WHERE (SELECT shown_origin(:filter, a.origin_asn, a.as_path) IS NOT DISTINCT FROM pair.origin_asn
                           FROM rib_attributes a WHERE a.id = v.attributes)) seen
                WHERE seen.table_count > 0
                ORDER BY pair.prefix, pair.rank LIMIT (SELECT :rows::integer)) page
            {validity}
            ORDER BY page.prefix, page.rank
            """, Map.of("validity", OriginValidity.JOIN));

    public record InvalidPair(
            @JsonUnwrapped OriginValidity validity,

            @Schema(description = "Since when the pair is known and invalid. Null until rpki-sync has checked it.")
            @Nullable
            Instant since,

            @Schema(description = "Up to 20 of the tables that have such a route.")
            List<TableName> tables,

            long tableCount) {
        static InvalidPair of(Row row, Network network) {
            return new InvalidPair(
                    OriginValidity.of(row),
                    Columns.optionalTime(row, "since"),
                    Columns.objects(row, "tables", name -> TableName.of(NamedTable.of(name), network)),
                    row.getLong("table_count"));
        }

        Cursor cursor() {
            return Cursor.of(validity.prefix(), requireNonNullElse(validity.originAsn(), NO_ORIGIN));
        }
    }

    private final Networks networks;

    InvalidResource(Networks networks) {
        this.networks = networks;
    }

    @GET
    @Operation(
            summary = "Invalid pairs of prefix and origin that a route has now",
            description = "In order of prefix and origin, each with up to 20 covering VRPs and 20 tables.")
    public Uni<Page<InvalidPair>> listInvalids(@Context Query query) {
        TableFilter tables = Filters.tables(query);
        Arguments arguments = new Arguments()
                .with("moment", Verdicts.PRESENT)
                .with("origin", query.orNull(Param.ORIGIN, Asn::parse))
                .with("no_origin", NO_ORIGIN)
                .with(
                        "last_prefix",
                        query.cursor(cursor -> Prefix.parse(cursor.text(0)).toString())
                                .orElse(PrefixMatch.FIRST.toString()))
                .with(
                        "last_origin",
                        query.cursor(cursor -> Long.valueOf(cursor.text(1))).orElse(NO_ORIGIN - 1))
                .with("most_tables", MOST_LISTED)
                .with("most_vrps", MOST_LISTED)
                .with("rows", query.rows());
        return networks.query((snapshot, network) -> snapshot.list(
                        SELECT,
                        Networks.filter(tables, network)
                                .withoutRetired()
                                .unicastOnly()
                                .arguments()
                                .with(arguments),
                        row -> InvalidPair.of(row, network)))
                .map(pairs -> query.page(pairs, InvalidPair::cursor));
    }
}
