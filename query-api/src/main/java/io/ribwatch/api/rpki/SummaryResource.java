package io.ribwatch.api.rpki;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.api.database.Retention;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Times;
import io.ribwatch.api.http.Window;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.network.Network;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.ribpostgres.read.SqlFilter;
import io.smallrye.mutiny.Uni;
import io.vertx.core.json.JsonObject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/rpki/summary")
@Tag(name = "RPKI")
public final class SummaryResource {
    private static final Duration LONGEST_PERIOD = Duration.ofDays(100);
    private static final String SUM = """
            json_build_object('valid', sum(valid), 'invalid', sum(invalid), 'not_found', sum(not_found), 'counted_at', min(counted_at))""";
    private static final String LATEST = """
            SELECT chosen.id AS table_id, t.*, c.valid, c.invalid, c.not_found, c.counted_at
            FROM chosen_tables(:filter) chosen
            CROSS JOIN LATERAL (SELECT peer_id, view, family FROM rib_table WHERE id = chosen.id AND state <> 'down' OFFSET 0) t
            LEFT JOIN LATERAL (SELECT * FROM rpki_count WHERE table_id = chosen.id ORDER BY hour DESC LIMIT 1) c ON true
            """;
    private static final Map<String, String> PARTS = Map.of("sum", SUM, "latest", LATEST);
    private static final String TOTALS = Sql.fill("""
            SELECT CASE WHEN count(counted_at) > 0 THEN {sum} END AS counts, count(*) - count(counted_at) AS uncounted FROM ({latest}) c
            """, PARTS);
    private static final String PEERS = Sql.fill("""
            SELECT page.counts, page.tables, name.*
            FROM (SELECT min(table_id) AS table_id, {sum} AS counts, json_agg(c ORDER BY view, family) AS tables
                  FROM ({latest}) c WHERE counted_at IS NOT NULL AND peer_id > :last_peer
                  GROUP BY peer_id ORDER BY peer_id LIMIT :rows) page
            CROSS JOIN LATERAL rib_table_name(page.table_id) name
            ORDER BY name.peer_id
            """, PARTS);

    // A count holds until the table's next one. Those of retired routers belong to the past.
    private static final String HOURS = Sql.fill("""
            SELECT bucket AS hour, {sum} AS counts
            FROM generate_series(:from::timestamptz, :to::timestamptz, interval '1 hour') bucket
            CROSS JOIN chosen_tables(:filter) chosen
            CROSS JOIN LATERAL (SELECT * FROM rpki_count WHERE table_id = chosen.id AND hour <= bucket ORDER BY hour DESC LIMIT 1) c
            GROUP BY bucket ORDER BY bucket DESC
            """, PARTS);

    private final Networks networks;

    SummaryResource(Networks networks) {
        this.networks = networks;
    }

    @GET
    @Operation(
            summary = "Routes by verdict: in all, for each peer and table, and by hour",
            description =
                    "`from` or `to` adds `hours`, for at most 100 days. `to` is now by default, and `from` a day before `to`.")
    public Uni<Summary> getRpkiSummary(@Context Query query) {
        Window window = Window.of(query);
        Optional<Arguments> period = period(window);
        TableFilter tables = Filters.tables(query);
        return networks.query((snapshot, network) -> Retention.CHURN_HOUR
                .require(snapshot, window)
                .chain(() -> summary(snapshot, network, query, tables.resolve(network::peerIds), period)));
    }

    private static Uni<Summary> summary(
            Snapshot snapshot, Network network, Query query, TableFilter tables, Optional<Arguments> period) {
        Arguments present = SqlFilter.of(tables)
                .withoutRetired()
                .unicastOnly()
                .arguments()
                .with("last_peer", query.cursor(cursor -> cursor.number(0)).orElse(-1))
                .with("rows", query.rows());
        return hours(snapshot, period.map(SqlFilter.of(tables).arguments()::with))
                .chain(hours -> snapshot.list(PEERS, present, row -> Summary.PeerCounts.of(row, network))
                        .map(peers ->
                                query.page(peers, peer -> Cursor.of(peer.name().peerId())))
                        .chain(page -> snapshot.one(TOTALS, present)
                                .map(row -> new Summary(
                                        row.getValue("counts") instanceof JsonObject counts
                                                ? Summary.Counts.of(counts)
                                                : null,
                                        row.getLong("uncounted"),
                                        period.isPresent() ? hours : null,
                                        page.items(),
                                        page.next()))));
    }

    private static Uni<List<Summary.HourCounts>> hours(Snapshot snapshot, Optional<Arguments> period) {
        return period.map(arguments -> snapshot.list(HOURS, arguments, Summary.HourCounts::of))
                .orElseGet(() -> Uni.createFrom().item(List.of()));
    }

    /** Hours that have not begun have no count. */
    private static Optional<Arguments> period(Window window) {
        if (window.from() == null && window.to() == null) {
            return Optional.empty();
        }
        Instant to = Collections.min(List.of(window.last(), Times.now()));
        Instant from = requireNonNullElse(window.from(), to.minus(1, ChronoUnit.DAYS));
        if (from.plus(LONGEST_PERIOD).isBefore(to)) {
            throw ProblemException.badParameter(
                    Param.FROM, "the period is longer than " + LONGEST_PERIOD.toDays() + " days");
        }
        return Optional.of(
                new Arguments().with("from", from.truncatedTo(ChronoUnit.HOURS)).with("to", to));
    }
}
