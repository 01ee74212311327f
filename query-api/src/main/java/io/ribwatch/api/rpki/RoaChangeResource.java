package io.ribwatch.api.rpki;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Records;
import io.ribwatch.api.database.Retention;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Window;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/rpki/changes")
@Tag(name = "RPKI")
public final class RoaChangeResource {
    private static final int MOST_VERDICTS = 100;

    // A VRP is added or removed at one time, never both, so the time and its key are a change's place.
    private static final String OF_ONE_KIND = """
            (SELECT {time} AS time, {change} AS change, prefix, asn, max_length, trust_anchor FROM vrp
             WHERE {time} <> 'infinity' AND {time} <= :last_time
                 AND {time} >= (SELECT greatest(:from, since, first_at + interval '1 microsecond') FROM rpki_horizon, rpki_state)
                 AND ({time} < :last_time OR (prefix, asn, max_length) > (:last_prefix::text::inet, :last_asn::bigint, :last_length::integer))
                 AND (:prefix::text IS NULL OR prefix && :prefix::text::inet) IS TRUE
                 AND (:asn::bigint IS NULL OR asn = :asn)
             ORDER BY {time} DESC, prefix, asn, max_length LIMIT :rows)
            """;

    // Of the VRPs that changed together, only those that match a pair make it valid, and any that covers it makes it
    // found. Between two kinds of invalid, those decide that name its origin.
    private static final String CAUSED = """
            CASE WHEN CASE page.change WHEN 'added' THEN after ELSE before END = 'valid'
                    THEN vrp_fit(prefix, origin_asn, page.asn, page.max_length) = 2
                 WHEN before = after THEN origin_asn = page.asn
                 ELSE 'not-found' IN (before, after) END
            """;

    private static final String SELECT = Sql.fill(
            """
            SELECT page.time, page.change, page.prefix::text, page.asn, page.max_length::integer, page.trust_anchor, caused.*
            FROM ({added} UNION ALL {removed} ORDER BY time DESC, prefix, asn, max_length LIMIT :rows) page
            CROSS JOIN LATERAL (
                SELECT count(*) AS verdict_count, coalesce(json_agg(c ORDER BY place) FILTER (WHERE place <= :most_verdicts), '[]') AS verdicts
                FROM (SELECT prefix, origin_asn, before, after, reason,
                          row_number() OVER (ORDER BY after <> 'invalid', prefix, origin_asn) AS place
                      FROM rpki_verdict_change
                      WHERE time = page.time AND prefix BETWEEN page.prefix AND host(broadcast(page.prefix))::inet
                          AND (:prefix::text IS NULL OR prefix && :prefix::text::inet) AND {caused}) c) caused
            ORDER BY page.time DESC, page.prefix, page.asn, page.max_length
            """,
            Map.of(
                    "added", Sql.fill(OF_ONE_KIND, Map.of("time", "since", "change", "'added'")),
                    "removed", Sql.fill(OF_ONE_KIND, Map.of("time", "until", "change", "'removed'")),
                    "caused", CAUSED));

    private final Database database;

    RoaChangeResource(Database database) {
        this.database = database;
    }

    @GET
    @Operation(
            summary = "VRPs that were added or removed, with the verdicts that they changed",
            description =
                    "Newest first, without the first set. `prefix` picks the VRPs and verdicts that cover it or that it covers.")
    public Uni<Page<RoaChange>> listRpkiChanges(@Context Query query) {
        Window window = Window.of(query);
        Arguments arguments = query.cursor(VrpKey::of)
                .orElse(VrpKey.BEFORE_ALL)
                .asLast()
                .with("last_time", query.cursor(cursor -> cursor.time(3)).orElse(window.last()))
                .with("from", window.first())
                .with(
                        "prefix",
                        query.optional(Param.PREFIX, Prefix::parse)
                                .map(Prefix::toString)
                                .orElse(null))
                .with("asn", query.orNull(Param.ASN, Asn::parse))
                .with("most_verdicts", MOST_VERDICTS)
                .with("rows", query.rows());
        return database.read(snapshot -> Retention.HISTORY
                        .require(snapshot, window)
                        .chain(() -> snapshot.list(SELECT, arguments, Records.of(RoaChange.class))))
                .map(changes -> query.page(
                        changes,
                        change -> Cursor.of(change.prefix(), change.asn(), change.maxLength(), change.time())));
    }
}
