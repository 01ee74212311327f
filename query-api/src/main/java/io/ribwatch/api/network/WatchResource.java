package io.ribwatch.api.network;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Records;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.SqlFilter;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/watches")
@Tag(name = "Alerts")
public final class WatchResource {
    private static final String LIST = """
            SELECT text(w.prefix) AS prefix, origins, source, watch, reason, seen_by, announced_to
            FROM unnest(:lows::text[]::inet[], :highs::text[]::inet[]) AS span (low, high)
            CROSS JOIN LATERAL (
                SELECT * FROM watched_prefix w
                WHERE w.prefix BETWEEN greatest(span.low, :last_prefix::text::inet) AND span.high AND source IS NOT NULL
                    AND ((w.prefix, w.watch) > (:last_prefix::text::inet, :last_watch::text)) IS TRUE
                ORDER BY w.prefix, w.watch LIMIT :rows) w
            WHERE NOT :longest OR span.low = (
                SELECT max(prefix) FROM watched_prefix WHERE prefix = ANY (:lows::text[]::inet[]) AND source IS NOT NULL)
            ORDER BY w.prefix, w.watch LIMIT :rows
            """;

    public record WatchedPrefix(
            String prefix,

            @Schema(description = "The ASes that may originate it.")
            List<Long> origins,

            @Schema(enumeration = {"file", "asn", "own", "customer"})
            String source,

            @Schema(description = "The entry of the alert file that it comes from, as the label `watch` has it.")
            String watch,

            @Schema(description = "Why it is protected.") String reason,

            @Schema(description = "External sessions that have it from a right origin.")
            int seenBy,

            @Schema(description = "Sessions that it is announced on, other than those of customers.")
            int announcedTo) {}

    private final Database database;

    WatchResource(Database database) {
        this.database = database;
    }

    @GET
    @Operation(summary = "The prefixes that are protected, and why", description = "In order of prefix.")
    public Uni<Page<WatchedPrefix>> listWatches(@Context Query query) {
        Prefix last = query.cursor(cursor -> Prefix.parse(cursor.text(0))).orElse(PrefixMatch.FIRST);
        Arguments arguments = SqlFilter.ranges(Filters.prefixes(query))
                .with("last_prefix", last.toString())
                .with("last_watch", query.cursor(cursor -> cursor.text(1)).orElse(""))
                .with("rows", query.rows());
        return database.read(snapshot -> snapshot.list(LIST, arguments, Records.of(WatchedPrefix.class)))
                .map(watched -> query.page(watched, item -> Cursor.of(item.prefix(), item.watch())));
    }
}
