package io.ribwatch.api.routers;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Records;
import io.ribwatch.api.database.Retention;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.api.http.Window;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The rows of one router or peer in a table ordered by time, newest first. */
public enum Timeline {
    ROUTER_EVENTS("router", "router_event", Retention.EVENTS),
    PEER_EVENTS("peer", "peer_event", Retention.EVENTS),
    PEER_STATISTICS("peer", "peer_statistics", Retention.STATISTICS);

    // The rows have no key. Those of one time are ordered by their text, and a cursor counts how many it has passed.
    private static final String SELECT = """
      SELECT e.* FROM {table} e
      WHERE e.{owner}_id = :id AND e.time BETWEEN :from AND :to
      ORDER BY e.time DESC, e::text OFFSET :passed LIMIT :rows
      """;

    /** A change in a router's BMP connection. */
    public record RouterEvent(
            Instant time,
            String state,
            @Nullable String previousState,
            @Nullable String reason,
            String collector) {}

    /** A change in a peer's state. */
    public record PeerEvent(
            Instant time,
            String state,
            @Nullable String previousState,
            @Nullable String reason,

            @Schema(description = "The router's own timestamp.") @Nullable
            Instant routerTime,

            Map<String, Object> detail) {}

    /** One BMP Statistics Report. */
    public record PeerStatistics(Instant time, String view, Map<String, Object> counters) {}

    private record Place(Instant time, int passed) {}

    private final String owner;
    private final String table;
    private final Retention retention;

    Timeline(String owner, String table, Retention retention) {
        this.owner = owner;
        this.table = table;
        this.retention = retention;
    }

    <T extends Record> Uni<Page<T>> page(Database database, String id, Query query, Class<T> item) {
        Window window = Window.of(query);
        Place start = query.cursor(cursor -> new Place(cursor.time(0), cursor.number(1)))
                .orElse(new Place(window.last(), 0));
        int ownerId = Values.id(owner, id);
        Arguments arguments = new Arguments()
                .with("id", ownerId)
                .with("from", window.first())
                .with("to", start.time())
                .with("passed", start.passed())
                .with("rows", query.rows());
        TableFilter tables = this == ROUTER_EVENTS
                ? TableFilter.ALL.withRouter(new RouterId(ownerId))
                : TableFilter.ALL.withPeer(new PeerId(ownerId));
        Map<String, String> names = Map.of("owner", owner, "table", table);
        return database.read(snapshot -> snapshot.first(
                                Sql.fill("SELECT id FROM {owner} WHERE id = :id", names), arguments, Row::size)
                        .map(found -> found.orElseThrow(() -> ProblemException.noSuch(owner, id)))
                        .chain(() -> retention.require(snapshot, window, tables))
                        .chain(() -> snapshot.rows(Sql.fill(SELECT, names), arguments)))
                .map(rows -> query.page(rows, Records.of(item), last -> {
                    Instant time = Columns.time(last, "time");
                    long passed = rows.stream()
                            .limit(query.limit())
                            .filter(row -> Columns.time(row, "time").equals(time))
                            .count();
                    return Cursor.of(time, passed + (time.equals(start.time()) ? start.passed() : 0));
                }));
    }
}
