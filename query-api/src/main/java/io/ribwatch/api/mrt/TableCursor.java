package io.ribwatch.api.mrt;

import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.database.Columns;
import io.ribwatch.api.database.Snapshot;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.routes.Attributes;
import io.ribwatch.api.routes.Moment;
import io.ribwatch.api.routes.Position;
import io.ribwatch.api.routes.PrefixMatch;
import io.ribwatch.api.routes.TableWalk;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.wire.mrt.TableDumpWriter;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One table's routes in order of prefix, a page at a time. */
final class TableCursor {
    private static final PrefixMatch ALL = PrefixMatch.of(Prefix.parse("::/0"), PrefixMatch.Mode.COVERED);

    private static final String PAGE = """
            SELECT :table::integer AS table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex, page.since, page.attributes,
                (SELECT to_json(a) FROM attribute_set a WHERE a.id = page.attributes) AS set
            FROM (SELECT v.* FROM (SELECT :table::integer AS id OFFSET 0) chosen
                {state}
                CROSS JOIN (SELECT :first_prefix::text::inet AS prefix, decode(:first_key, 'hex') AS key, (:highs::text[])[1]::inet AS high OFFSET 0) span
                CROSS JOIN LATERAL ({routes} OFFSET 0) v
                ORDER BY v.prefix, v.key LIMIT :rows) page
            ORDER BY page.prefix, page.key
            """;

    private record Route(Prefix prefix, TableDumpWriter.Entry entry) {}

    private final int table;
    private final int peer;
    private final Deque<Route> page = new ArrayDeque<>();
    private Optional<Position> last = Optional.empty();
    private boolean ended;

    /** @param peer its place in the peer index */
    TableCursor(int table, int peer) {
        this.table = table;
        this.peer = peer;
    }

    static String statement(Moment moment) {
        return Sql.fill(
                PAGE,
                Map.of("state", moment.joinState(), "routes", "SELECT * FROM (" + moment.first(ALL, "true") + ") v"));
    }

    /** The page may have ended among the paths of its last prefix, so that prefix is not yet whole. */
    boolean needsPage() {
        return !ended && (page.isEmpty() || page.getFirst().prefix.equals(page.getLast().prefix));
    }

    Uni<Void> readPage(Snapshot snapshot, String statement, Arguments moment, int rows) {
        if (page.size() > TableDumpWriter.MOST) {
            throw new IllegalArgumentException("MRT cannot hold so many paths of " + head());
        }
        Arguments arguments = new Arguments()
                .with(moment)
                .with(ALL.arguments())
                .with(TableWalk.after(last))
                .with("table", table)
                .with("prefix", null)
                .with("rows", rows);
        return snapshot.list(statement, arguments, row -> row)
                .invoke(found -> {
                    Map<Object, byte[]> encoded = new HashMap<>();
                    for (Row row : found) {
                        Position position = Position.of(row);
                        Prefix prefix = Prefix.parse(position.prefix());
                        byte[] attributes = encoded.computeIfAbsent(
                                row.getValue("attributes"),
                                id -> AttributeBytes.of(
                                        Attributes.withoutVerdict(row),
                                        prefix.address().v6()));
                        page.add(new Route(
                                prefix,
                                new TableDumpWriter.Entry(
                                        peer,
                                        Columns.time(row, "since").getEpochSecond(),
                                        new RouteKey(position.key()).pathId(),
                                        attributes)));
                        last = Optional.of(position);
                    }
                    ended = found.size() < rows;
                })
                .replaceWithVoid();
    }

    boolean isEmpty() {
        return page.isEmpty();
    }

    int peer() {
        return peer;
    }

    Prefix head() {
        return page.getFirst().prefix;
    }

    /** Takes all paths of the first prefix. */
    void takeHead(List<TableDumpWriter.Entry> into) {
        Prefix prefix = head();
        while (!page.isEmpty() && head().equals(prefix)) {
            into.add(page.removeFirst().entry);
        }
    }
}
