package io.ribwatch.api.stats;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Records;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Arguments;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/stats")
@Tag(name = "Statistics")
public final class HistogramResource {
    /** The most routes that are counted one by one unasked. */
    private static final int MOST_COUNTED = 50_000;

    private static final int SAMPLE = 25_000;
    /** The most rows of all tables that drawing a sample reads. */
    private static final int MOST_DRAWN = 1_000_000;

    private static final int MOST_EXACT = 2_000_000;

    private static final String SIZES = """
            SELECT coalesce(sum(t.routes), 0)::bigint AS chosen, (SELECT coalesce(sum(routes), 0)::bigint FROM rib_table) AS stored
            FROM chosen_tables(:filter) chosen JOIN rib_table t USING (id)
            """;

    private static final String ALL = """
            SELECT (SELECT family FROM rib_table WHERE id = chosen.id) AS family, v.prefix, v.attributes
            FROM chosen_tables(:filter) chosen, rib_table_at(chosen.id, NULL) t,
                LATERAL (SELECT prefix, attributes FROM rib_all_routes(t.snapshot, NULL) OFFSET 0) v
            """;

    private static final String SOME =
            "SELECT * FROM rib_route_sample(ARRAY(SELECT id FROM chosen_tables(:filter)), :percent::float8)";

    private static final String PREFIX_LENGTHS = """
            SELECT family, masklen(nullif(prefix, :no_prefix::text::inet)) AS length, count(*) AS routes
            FROM ({routes}) v GROUP BY 1, 2 ORDER BY 1, 2
            """;

    // Without confederation segments, each word of a path is an AS or an AS_SET.
    private static final String PATH_LENGTHS = """
            SELECT family,
                   (SELECT cardinality(string_to_array(btrim(regexp_replace(as_path, '[([][^])]*. ?', '', 'g')), ' '))
                    FROM rib_attributes WHERE id = v.attributes) AS length,
                   sum(routes)::bigint AS routes
            FROM (SELECT family, attributes, count(*) AS routes FROM ({routes}) v GROUP BY 1, 2) v GROUP BY 1, 2 ORDER BY 1, 2
            """;

    private final Database database;
    private final Networks networks;

    HistogramResource(Database database, Networks networks) {
        this.database = database;
        this.networks = networks;
    }

    @GET
    @Path("prefix-lengths")
    @Operation(summary = "Present routes by family and prefix length")
    public Uni<Histogram> countPrefixLengths(@Context Query query) {
        return count(query, PREFIX_LENGTHS);
    }

    @GET
    @Path("path-lengths")
    @Operation(
            summary = "Present routes by family and AS-path length",
            description = "As in best-path selection, an AS_SET counts as one and a confederation segment as none.")
    public Uni<Histogram> countPathLengths(@Context Query query) {
        return count(query, PATH_LENGTHS);
    }

    private Uni<Histogram> count(Query query, String bars) {
        boolean exact = query.flag(Param.EXACT);
        TableFilter tables = Filters.tables(query);
        Arguments arguments = new Arguments().with("no_prefix", RouteKey.NO_PREFIX);
        return database.read(snapshot -> networks.choose(snapshot, tables)
                .chain(chosen -> snapshot.one(SIZES, arguments.with(chosen)))
                .chain(sizes -> {
                    long routes = sizes.getLong("chosen");
                    if (exact && routes > MOST_EXACT) {
                        throw ProblemException.badParameter(
                                Param.EXACT,
                                "the chosen tables have " + routes + " routes, and at most " + MOST_EXACT
                                        + " are counted; narrow them with router, peer, view or family");
                    }
                    boolean sampled = !exact && routes > MOST_COUNTED;
                    arguments.with(
                            "percent",
                            100 * Math.min((double) SAMPLE / routes, (double) MOST_DRAWN / sizes.getLong("stored")));
                    return snapshot.list(
                                    Sql.fill(bars, Map.of("routes", sampled ? SOME : ALL)),
                                    arguments,
                                    Records.of(Histogram.Bar.class))
                            .map(counted -> Histogram.of(routes, sampled, counted));
                }));
    }
}
