package io.ribwatch.api.stats;

import io.ribwatch.api.database.Records;
import io.ribwatch.api.database.Retention;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.network.Network;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Arguments;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.time.Duration;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/stats/noisiest")
@Tag(name = "Statistics")
public final class NoiseResource {
    private static final Duration USUAL = Duration.ofHours(1);
    /** A request reads at most twice this many rows of history, and one more for each table. */
    private static final int CHANGES = 100_000;

    private static final String PEERS = """
            SELECT r.name AS router, p.router_id, host(p.address) AS peer, p.id AS peer_id, p.asn AS peer_asn, c.announcements, c.withdrawals,
                   false AS sampled, (sum(c.announcements + c.withdrawals) OVER ())::bigint AS counted
            FROM (SELECT t.peer_id, sum(c.announcements)::bigint AS announcements, sum(c.withdrawals)::bigint AS withdrawals
                  FROM chosen_tables(:filter) chosen JOIN rib_table t USING (id)
                  CROSS JOIN LATERAL (
                      SELECT sum(announcements) AS announcements, sum(withdrawals) AS withdrawals FROM {rollup}
                      WHERE table_id = chosen.id AND time BETWEEN :from AND :to) c
                  GROUP BY 1) c
            JOIN peer p ON p.id = c.peer_id JOIN router r ON r.id = p.router_id
            WHERE c.announcements + c.withdrawals > 0
            ORDER BY c.announcements + c.withdrawals DESC, p.id LIMIT :top::integer
            """;

    // Each table's quota is its share of the churn, or an even share if that is more. One that fills it may have more.
    private static final String FROM_HISTORY = """
            WITH quota AS MATERIALIZED (
                SELECT chosen.id, 1 + floor(greatest(:changes::integer * c.changes / nullif(sum(c.changes) OVER (), 0),
                                                     :changes::integer / count(*) OVER ()))::bigint AS changes
                FROM chosen_tables(:filter) chosen CROSS JOIN LATERAL (
                    SELECT sum(announcements + withdrawals) AS changes FROM churn_minute
                    WHERE table_id = chosen.id AND time BETWEEN date_trunc('minute', :from::timestamptz) AND :to) c),
            counted AS MATERIALIZED (
                SELECT quota.id, quota.changes AS quota, v.* FROM quota CROSS JOIN LATERAL (
                    SELECT {prefix} AS prefix, coalesce(new_attributes, old_attributes) AS attributes, new_attributes IS NULL AS withdrawn
                    FROM rib_changes_of(quota.id) WHERE time BETWEEN :from AND :to
                    ORDER BY time DESC LIMIT quota.changes) v)
            SELECT ranked.*, (SELECT count(*) FROM counted) AS counted,
                   EXISTS (SELECT FROM counted GROUP BY id, quota HAVING count(*) = quota) AS sampled
            FROM (SELECT) totals
            LEFT JOIN (SELECT * FROM ({groups}) g ORDER BY announcements + withdrawals DESC, subject LIMIT :top::integer) ranked ON true
            ORDER BY announcements + withdrawals DESC, subject
            """;

    private static final String PREFIXES = """
            SELECT prefix AS subject, prefix::text AS prefix,
                   count(*) FILTER (WHERE NOT withdrawn) AS announcements, count(*) FILTER (WHERE withdrawn) AS withdrawals
            FROM counted WHERE prefix <> :no_prefix::text::inet GROUP BY counted.prefix
            """;

    private static final String ORIGINS = """
            SELECT a.origin_asn AS subject, a.origin_asn, sum(announcements)::bigint AS announcements, sum(withdrawals)::bigint AS withdrawals
            FROM (SELECT attributes, count(*) FILTER (WHERE NOT withdrawn) AS announcements, count(*) FILTER (WHERE withdrawn) AS withdrawals
                  FROM counted GROUP BY 1) c
            CROSS JOIN LATERAL (SELECT shown_origin(:filter, origin_asn, as_path) AS origin_asn
                                FROM rib_attributes WHERE id = c.attributes OFFSET 0) a
            GROUP BY 1
            """;

    private final Networks networks;

    NoiseResource(Networks networks) {
        this.networks = networks;
    }

    @GET
    @Path("peers")
    @Operation(
            summary = "The peers with the most changes",
            description =
                    "Counts whole buckets of the `resolution`, from the one that holds `from`. By default, the last hour.")
    public Uni<Ranking<Ranking.NoisyPeer>> rankPeers(@Context Query query) {
        Resolution resolution = Resolution.of(query);
        Period asked = Period.of(query, USUAL);
        Period period = new Period(asked.from().truncatedTo(resolution.bucket), asked.to());
        String sql = Sql.fill(PEERS, Map.of("rollup", resolution.rollup));
        return rank(query, period, resolution.retention, sql, Ranking.NoisyPeer::of);
    }

    @GET
    @Path("prefixes")
    @Operation(summary = "The prefixes with the most changes", description = "By default, in the last hour.")
    public Uni<Ranking<Ranking.NoisyPrefix>> rankPrefixes(@Context Query query) {
        return fromHistory(query, "prefix", PREFIXES, Records.of(Ranking.NoisyPrefix.class));
    }

    @GET
    @Path("origins")
    @Operation(
            summary = "The origins with the most changes",
            description =
                    "A change counts for the origin after it, and a withdrawal for the one before. By default, in the last hour.")
    public Uni<Ranking<Ranking.NoisyOrigin>> rankOrigins(@Context Query query) {
        return fromHistory(query, "NULL::inet", ORIGINS, Records.of(Ranking.NoisyOrigin.class));
    }

    /** @param prefix what stands for a change's prefix, which takes a look-up */
    private <T> Uni<Ranking<T>> fromHistory(Query query, String prefix, String groups, Function<Row, T> item) {
        String sql = Sql.fill(FROM_HISTORY, Map.of("prefix", prefix, "groups", groups));
        return rank(query, Period.of(query, USUAL), Retention.HISTORY, sql, (row, network) -> item.apply(row));
    }

    private <T> Uni<Ranking<T>> rank(
            Query query, Period period, Retention source, String sql, BiFunction<Row, Network, T> item) {
        TableFilter tables = Filters.tables(query);
        Arguments arguments = new Arguments()
                .with(period.arguments())
                .with("top", query.limit())
                .with("changes", CHANGES)
                .with("no_prefix", RouteKey.NO_PREFIX);
        return networks.query((snapshot, network) -> source.require(snapshot, Param.FROM, period.from())
                .chain(() -> snapshot.rows(
                        sql, Networks.filter(tables, network).arguments().with(arguments)))
                .map(rows -> Ranking.of(period, rows, row -> item.apply(row, network))));
    }
}
