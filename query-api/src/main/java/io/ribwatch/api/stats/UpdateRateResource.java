package io.ribwatch.api.stats;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Records;
import io.ribwatch.api.database.Retention;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Times;
import io.ribwatch.api.http.Values;
import io.ribwatch.api.http.Window;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.SqlFilter;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/peers/{id}/update-rate")
@Tag(name = "Statistics")
public final class UpdateRateResource {
    /** Minutes are always kept for longer than this and a day. */
    private static final Duration USUAL = Duration.ofDays(2);

    // Minutes before a view's first routes, and the one that is running, are not quiet: they are left out.
    private static final String SELECT = """
            WITH monitored AS MATERIALIZED (
                SELECT t.view, array_agg(t.id) AS ids,
                       min(least((SELECT min(time) FROM churn_minute WHERE table_id = t.id),
                                 (SELECT min(time) + interval '24 hours' FROM churn_day WHERE table_id = t.id))) AS since
                FROM chosen_tables(:filter) chosen JOIN rib_table t USING (id) GROUP BY 1)
            SELECT date_trunc('day', minute.time, 'UTC') AS day, monitored.view, count(*) AS minutes,
                   min(changes) AS minimum, max(changes) AS maximum,
                   percentile_cont(0.25) WITHIN GROUP (ORDER BY changes) AS lower_quartile,
                   percentile_cont(0.5) WITHIN GROUP (ORDER BY changes) AS median,
                   percentile_cont(0.75) WITHIN GROUP (ORDER BY changes) AS upper_quartile,
                   percentile_cont(0.75) WITHIN GROUP (ORDER BY changes)
                       - percentile_cont(0.25) WITHIN GROUP (ORDER BY changes) AS interquartile_range
            FROM monitored CROSS JOIN LATERAL (
                SELECT time, sum(changes)::bigint AS changes
                FROM (SELECT time, 0 AS changes
                      FROM generate_series(greatest(:from::timestamptz, monitored.since), :to::timestamptz, interval '1 minute') AS time
                      UNION ALL
                      SELECT time, announcements + withdrawals FROM churn_minute
                      WHERE table_id = ANY (monitored.ids) AND time BETWEEN :from AND :to) counted
                WHERE monitored.since IS NOT NULL AND time < date_trunc('minute', now()) GROUP BY 1) minute
            WHERE (date_trunc('day', minute.time, 'UTC'), monitored.view) > (:last_day::timestamptz, :last_view::text)
            GROUP BY 1, 2 ORDER BY 1, 2 LIMIT :rows::integer
            """;

    /** Announcements plus withdrawals a minute, over one UTC day. */
    public record DailyRate(
            Instant day,
            String view,

            @Schema(description = "How many minutes of the day are covered.")
            long minutes,

            long minimum,
            double lowerQuartile,
            double median,
            double upperQuartile,
            double interquartileRange,
            long maximum) {}

    private final Database database;

    UpdateRateResource(Database database) {
        this.database = database;
    }

    @GET
    @Operation(
            summary = "A peer's changes a minute, summarised for each day and view",
            description = "Oldest first. A quiet minute counts as zero. By default, today and the two days before.")
    public Uni<Page<DailyRate>> listUpdateRates(@PathParam("id") String id, @Context Query query) {
        Period period = Period.of(query, USUAL);
        Instant from =
                period.from().truncatedTo(Window.of(query).from() == null ? ChronoUnit.DAYS : ChronoUnit.MINUTES);
        TableFilter tables = Filters.tables(query);
        int peerId = Values.id("peer", id);
        Arguments arguments = SqlFilter.of(tables.withPeer(new PeerId(peerId)))
                .arguments()
                .with("peer_id", peerId)
                .with(new Period(from, period.to()).arguments())
                .with("last_day", query.cursor(cursor -> cursor.time(0)).orElse(Times.FIRST))
                .with("last_view", query.cursor(cursor -> cursor.text(1)).orElse(""))
                .with("rows", query.rows());
        return database.read(snapshot -> snapshot.first("SELECT id FROM peer WHERE id = :peer_id", arguments, Row::size)
                        .map(peer -> peer.orElseThrow(() -> ProblemException.noSuch("peer", id)))
                        .chain(() -> Retention.CHURN_MINUTE.require(snapshot, Param.FROM, from))
                        .chain(() -> snapshot.list(SELECT, arguments, Records.of(DailyRate.class))))
                .map(days -> query.page(days, day -> Cursor.of(day.day(), day.view())));
    }
}
