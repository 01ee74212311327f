package io.ribwatch.ribpostgres.write;

import static java.util.Objects.requireNonNull;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.PendingRoute;
import io.ribwatch.rib.rules.RibStore;
import io.ribwatch.rib.rules.Version;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The routes of one transaction. It turns the rules' routes and versions into the numbers and blocks that are stored, and back.
 *
 * <p>Rows that all partitions share are inserted once in a transaction and kind by kind: destinations, attribute sets, pairs. So a
 * writer that waits for another's uncommitted row is never waited for in return.
 */
final class RouteRows {
    private record Place(int table, int destination) {}

    private record Detail(Place place, String json) {}

    private final Sql sql;
    private final boolean collecting;
    private final Destinations destinations;
    private final AttributeRows sets;
    private final PairRows pairs;
    private final BlockRows blocks;
    private boolean sharedAreStored;

    RouteRows(Sql sql, SharedRows.Known known, Numbering numbering) {
        this.sql = sql;
        collecting = known.collecting;
        destinations = new Destinations(sql, known, numbering);
        sets = new AttributeRows(sql, numbering);
        pairs = new PairRows(sql, known);
        blocks = new BlockRows(sql);
    }

    List<PendingRoute> find(List<RouteId> routes) {
        int[] numbers = destinations.find(routes);
        return unpack(routes, numbers, blocks.of(routes, numbers));
    }

    /** Goes by block, and passes over those that have nothing to sweep. */
    RibStore.Scan scan(TableId table, @Nullable RouteId from, int rows, int below) {
        int first = from == null ? 0 : Math.max(0, destinations.find(List.of(from))[0]);
        int most = rows / RouteBlock.SIZE + 2;
        List<RouteBlock> older = blocks.withOlder(table.value(), first / RouteBlock.SIZE, below, most);
        List<Integer> numbers = new ArrayList<>();
        for (RouteBlock block : older) {
            IntStream.rangeClosed(block.block * RouteBlock.SIZE, block.block * RouteBlock.SIZE + (RouteBlock.SIZE - 1))
                    .filter(number -> block.version(number) >= 0 && block.generation(block.version(number)) < below)
                    .limit(rows + 1L - numbers.size())
                    .forEach(numbers::add);
        }
        List<RouteId> routes = destinations.routes(table, numbers);
        boolean more = routes.size() > rows || older.size() == most;
        // The route that the next step begins with is left to it.
        List<RouteId> taken = more ? routes.subList(0, routes.size() - 1) : routes;
        int[] places =
                numbers.stream().limit(taken.size()).mapToInt(Integer::intValue).toArray();
        return new RibStore.Scan(
                unpack(taken, places, blocks.of(taken, places)), more ? routes.get(taken.size()) : null);
    }

    private List<PendingRoute> unpack(List<RouteId> routes, int[] numbers, @Nullable RouteBlock[] held) {
        List<Long> setIds = new ArrayList<>();
        List<Place> detailed = new ArrayList<>();
        for (int i = 0; i < numbers.length; i++) {
            RouteBlock block = held[i];
            if (block != null && block.version(numbers[i]) >= 0) {
                long set = block.attributes(block.version(numbers[i]));
                if (setIds.isEmpty() || setIds.get(setIds.size() - 1) != set) {
                    setIds.add(set);
                }
                if (block.hasDetail(numbers[i])) {
                    detailed.add(new Place(block.table, numbers[i]));
                }
            }
        }
        sets.load(setIds);
        Map<Place, String> details = details(detailed);
        List<PendingRoute> found = new ArrayList<>();
        for (int i = 0; i < numbers.length; i++) {
            RouteBlock block = held[i];
            int version = block == null ? -1 : block.version(numbers[i]);
            if (block != null && version >= 0) {
                String detail =
                        block.hasDetail(numbers[i]) ? details.getOrDefault(new Place(block.table, numbers[i]), "") : "";
                found.add(new PendingRoute(
                        routes.get(i),
                        new Version(
                                block.since(version),
                                sets.digest(block.attributes(version)),
                                detail,
                                block.generation(version))));
            }
        }
        return found;
    }

    private Map<Place, String> details(List<Place> places) {
        Map<Place, String> details = new HashMap<>();
        if (!places.isEmpty()) {
            sql.run(
                            """
                    SELECT table_id, destination, detail::text
                    FROM unnest($1::integer[], $2::integer[]) u (table_id, destination) JOIN route_detail USING (table_id, destination)
                    """,
                            new Columns<>(places)
                                    .integer(Place::table)
                                    .integer(Place::destination)
                                    .toParameters())
                    .forEach(row -> details.put(new Place(row.getInteger(0), row.getInteger(1)), row.getString(2)));
        }
        return details;
    }

    /** The first call must have every route that the batch has announced. */
    void write(Collection<PendingRoute> pending, Batch batch) {
        List<PendingRoute> routes = List.copyOf(pending);
        List<RouteId> ids = routes.stream().map(route -> route.id).toList();
        int[] numbers = destinations.findOrCreate(ids);
        if (!sharedAreStored) {
            sharedAreStored = true;
            sets.store(batch.attributeSets, collecting);
            pairs.store(batch.prefixOrigins);
        }
        @Nullable RouteBlock[] held = blocks.of(ids, numbers);
        List<Detail> details = new ArrayList<>();
        for (int i = 0; i < numbers.length; i++) {
            RouteBlock block = requireNonNull(held[i]);
            Version stored = routes.get(i).stored;
            Version version = routes.get(i).current();
            if (Objects.equals(stored, version)) {
                continue;
            }
            String detail = version == null ? "" : version.detail();
            if (!detail.equals(stored == null ? "" : stored.detail())) {
                details.add(new Detail(new Place(block.table, numbers[i]), detail));
            }
            if (version == null) {
                block.remove(numbers[i]);
            } else {
                block.put(
                        numbers[i],
                        sets.id(version.attributes()),
                        version.since(),
                        version.generation(),
                        !detail.isEmpty());
            }
        }
        blocks.write();
        writeDetails(details);
    }

    private void writeDetails(List<Detail> details) {
        new Columns<>(details)
                .integer(detail -> detail.place.table)
                .integer(detail -> detail.place.destination)
                .text(Detail::json)
                .write(sql, """
                WITH given AS (SELECT * FROM unnest($1::integer[], $2::integer[], $3::text[]) u (table_id, destination, detail)),
                gone AS (
                    DELETE FROM route_detail d USING given
                    WHERE given.detail IS NULL AND d.table_id = given.table_id AND d.destination = given.destination)
                INSERT INTO route_detail SELECT table_id, destination, detail::jsonb FROM given WHERE detail IS NOT NULL
                ON CONFLICT (table_id, destination) DO UPDATE SET detail = excluded.detail
                """);
    }

    /** The batch's changes and confirmations, after its routes have been written. */
    void log(Batch batch) {
        new RouteLog(sql, destinations, sets).write(batch);
    }

    /** Once the transaction has committed. */
    void remember() {
        destinations.remember();
        pairs.remember();
    }
}
