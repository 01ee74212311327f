package io.ribwatch.api.stats;

import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Window;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/stats/churn")
@Tag(name = "History")
public final class ChurnResource {
    private static final String SELECT = """
      SELECT page.*, name.*
      FROM (SELECT c.*
            FROM chosen_tables(:filter) chosen
            CROSS JOIN LATERAL (
                SELECT time, table_id, announcements::bigint, withdrawals::bigint, routes::bigint FROM {rollup}
                WHERE table_id = chosen.id AND time BETWEEN :from AND :to AND (time < :to OR chosen.id < :last_table)
                ORDER BY time DESC LIMIT :rows) c
            ORDER BY c.time DESC, c.table_id DESC LIMIT :rows) page
      CROSS JOIN LATERAL rib_table_name(page.table_id) name
      ORDER BY page.time DESC, page.table_id DESC
      """;

    private final Networks networks;

    ChurnResource(Networks networks) {
        this.networks = networks;
    }

    @GET
    @Operation(
            summary = "Announcements, withdrawals and table size over time",
            description =
                    "One item for each table and bucket in which something changed, newest first, back to the bucket that holds `from`.")
    public Uni<Page<Churn>> listChurn(@Context Query query) {
        Resolution resolution = Resolution.of(query);
        Window window = Window.of(query);
        TableFilter tables = Filters.tables(query);
        Arguments arguments = new Arguments()
                .with("rows", query.rows())
                .with("from", window.first().truncatedTo(resolution.bucket))
                .with("to", query.cursor(cursor -> cursor.time(0)).orElse(window.last()))
                .with("last_table", query.cursor(cursor -> cursor.number(1)).orElse(Integer.MAX_VALUE));
        String sql = Sql.fill(SELECT, Map.of("rollup", resolution.rollup));
        return networks.query((snapshot, network) -> resolution
                .retention
                .require(snapshot, window)
                .chain(() -> snapshot.rows(
                        sql, Networks.filter(tables, network).arguments().with(arguments)))
                .map(rows -> query.page(
                        rows,
                        row -> Churn.of(row, network),
                        row -> Cursor.of(Columns.time(row, "time"), row.getInteger("table_id")))));
    }
}
