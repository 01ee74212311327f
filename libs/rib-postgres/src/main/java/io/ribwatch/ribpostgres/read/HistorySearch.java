package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.RouteQuery;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds a page of changes, newest first. Where the match or the {@link Shortlist} names a few destinations, a table's changes are
 * looked up by them. The other tables are read in order of time, in slices that grow while the page is not full.
 *
 * <p>Changes of one time are in order of prefix, which the history does not have. A sweep or an imported dump can give a million
 * changes one time. Those are not sorted: the destinations are walked in order instead, and each is looked up.
 */
public final class HistorySearch {
    private static final int MOST_LOOKED_UP = 1000;
    private static final Duration INSTANT = ChronoUnit.MICROS.getDuration();

    /** The time of the change that ends a slice of {@code :most}, and the last table that has too many changes at that time. */
    private static final String SLICE = """
            WITH open AS NOT MATERIALIZED (
                SELECT id, :last_time::timestamptz - CASE WHEN id > :last_table::integer THEN interval '1 microsecond' ELSE '0' END AS high
                FROM unnest(:read::integer[]) AS asked (id))
            SELECT cut.time, (
                SELECT max(id) FROM open WHERE cut.time <= high AND EXISTS (
                    SELECT FROM rib_internal_change WHERE table_id = open.id AND time = cut.time OFFSET :stride::integer)) AS crowded
            FROM (SELECT v.time FROM open, LATERAL (
                      SELECT time FROM rib_internal_change WHERE table_id = open.id AND time BETWEEN :low::timestamptz AND high
                      ORDER BY time DESC LIMIT (SELECT :most::integer)) v
                  ORDER BY v.time DESC OFFSET :most - 1 LIMIT 1) cut
            """;

    private static final String WALK = """
            SELECT coalesce(array_agg(number), '{}') FROM (
                SELECT number FROM rib_internal_destination
                WHERE prefix BETWEEN greatest((:lows::text[])[1]::inet, :lowest::text::inet)
                    AND least((:highs::text[])[1]::inet, :highest::text::inet, :last_prefix::text::inet)
                    AND ((prefix, key) < (:last_prefix::text::inet, decode(:last_key, 'hex'))) IS TRUE
                ORDER BY prefix DESC, key DESC LIMIT (SELECT :most::integer)) d
            """;

    private static final String ARE_FEW = """
            SELECT NOT EXISTS (
                SELECT FROM unnest(:listed::integer[]) AS asked (number), LATERAL (
                    SELECT FROM rib_internal_change
                    WHERE destination = asked.number AND time >= (SELECT :low::timestamptz) AND (time <= :last_time::timestamptz) IS TRUE OFFSET 0) v
                OFFSET :most::integer)
            """;

    // A look-up hides the end of its period, or the planner may take that for narrow and read all of it once for each
    // destination.
    private static final String CHANGES = """
            SELECT page.table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex, name.*,
                page.time, page.cause, page.old_attributes, page.old_detail, page.new_attributes, page.new_detail,
                (%1$s WHERE a.id = page.old_attributes) AS old_set,
                (%1$s WHERE a.id = page.new_attributes) AS new_set
            FROM (
                SELECT * FROM (
                    SELECT h.*, d.*, CASE WHEN :longest THEN max(masklen(prefix)) OVER (PARTITION BY table_id, route_rd(key)) END AS longest
                    FROM (SELECT * FROM (
                              SELECT v.* FROM unnest(:destinations::integer[]) AS asked (number), LATERAL (
                                  SELECT * FROM rib_internal_change
                                  WHERE destination = asked.number AND table_id BETWEEN :low_table::integer AND :high_table::integer
                                      AND time >= (SELECT :low::timestamptz) AND (time <= :high::timestamptz) IS TRUE OFFSET 0) v
                              WHERE (table_id IN (SELECT unnest(:looked_up::integer[]))) IS TRUE
                              UNION ALL
                              SELECT v.* FROM unnest(:read::integer[]) AS asked (id), LATERAL (
                                  SELECT * FROM rib_internal_change
                                  WHERE table_id = asked.id
                                      AND time >= :low + CASE WHEN asked.id <= :spared::integer THEN interval '1 microsecond' ELSE '0' END
                                      AND time <= :high - CASE WHEN asked.id > :last_table::integer THEN interval '1 microsecond' ELSE '0' END
                                      AND time BETWEEN :low AND :high OFFSET 0) v
                              WHERE :wide AND (:listed::integer[] IS NULL OR destination IN (SELECT unnest(:listed))
                                  OR table_id IN (SELECT unnest(:unlisted::integer[])))) h
                          WHERE (time, table_id) > (:low, :spared) AND (:longest OR NOT :by_sets
                              OR (SELECT * FROM set_passes(:filter, :groups::bigint[], old_attributes))
                              OR (SELECT * FROM set_passes(:filter, :groups, new_attributes)))
                          ORDER BY time DESC, table_id DESC OFFSET 0) h,
                        LATERAL (SELECT prefix, key FROM rib_internal_destination WHERE number = h.destination OFFSET 0) d
                    ORDER BY time DESC, table_id DESC OFFSET 0) v
                WHERE (NOT :longest OR masklen(prefix) = longest) AND key_passes(:filter, prefix, key)
                    AND (NOT :wide OR prefix BETWEEN (:lows::text[])[1]::inet AND (:highs::text[])[1]::inet)
                    AND (time, table_id, prefix, key) < (:last_time::timestamptz, :last_table, :last_prefix::text::inet, decode(:last_key, 'hex'))
                    AND (NOT (:by_rpki OR :longest AND :by_sets) OR (SELECT * FROM version_passes(:filter, prefix, old_attributes, time))
                        OR (SELECT * FROM version_passes(:filter, prefix, new_attributes, time)))
                ORDER BY time DESC, table_id DESC, prefix DESC, key DESC LIMIT (SELECT :rows::integer)) page
            CROSS JOIN LATERAL rib_table_name(page.table_id) name
            ORDER BY page.time DESC, page.table_id DESC, page.prefix DESC, page.key DESC
            """.formatted(SetColumns.SELECT);

    /** The last change of a page. */
    public record Place(RouteId route, Instant time) {
        /** Before every change of a table at this time, and of those with a lower ID. */
        private static Place before(int table, Instant time) {
            return new Place(RouteScan.endOf(table), time);
        }
    }

    private final Snapshot snapshot;
    private final RouteQuery query;
    private final Arguments arguments;
    private final Instant from;
    private final Instant to;
    private final int rows;
    private final Effort effort;
    private final List<RouteChange> items = new ArrayList<>();
    private List<ChosenTable> lookedUp = List.of();
    private List<ChosenTable> read = List.of();
    private Integer[] destinations = {};

    /** A list whose destinations may have too many changes to look up. Null once those have been counted. */
    private Shortlist.@Nullable Listed untried;

    private Place reached;
    private int step;

    /** How far back the next slice is looked for. It keeps the tables that were quiet then from being read. */
    private Duration reach;

    private HistorySearch(
            Snapshot snapshot,
            RouteQuery query,
            Instant from,
            Instant to,
            @Nullable Place after,
            int rows,
            Effort effort) {
        this.snapshot = snapshot;
        this.query = query;
        this.from = from;
        this.to = to;
        this.rows = rows;
        this.effort = effort;
        arguments = SqlFilter.of(query).arguments().with(SqlFilter.last(null)).with("stride", effort.stride());
        reached = after == null || after.time.isAfter(to) ? Place.before(Integer.MAX_VALUE, to) : after;
        step = effort.firstStep(rows);
        reach = Duration.between(from, to);
    }

    /**
     * The changes from {@code from} to {@code to}, both included. A filter on attributes needs only one of a change's versions.
     *
     * @param after null for the first page
     */
    public static Uni<Findings<RouteChange, Place>> find(
            Snapshot snapshot,
            RouteQuery query,
            Instant from,
            Instant to,
            @Nullable Place after,
            int rows,
            Effort effort) {
        return new HistorySearch(snapshot, query, from, to, after, rows, effort).run();
    }

    private Snapshot own() {
        return snapshot.within(Allowance.unlimited());
    }

    private Uni<Findings<RouteChange, Place>> run() {
        return Shortlist.of(own(), query, arguments, from, effort).chain(shortlist -> {
            if (shortlist.isEmpty()) {
                return Findings.none();
            }
            arguments.with("groups", shortlist.groups());
            return (shortlist.listed() == null && query.prefixes().prefix() != null
                            ? Shortlist.inRanges(own(), arguments, effort.mostListed())
                            : Uni.createFrom().item(shortlist.listed()))
                    .chain(listed -> ChosenTable.list(snapshot, arguments)
                            .invoke(tables ->
                                    divide(tables, listed, !query.prefixes().isWide())))
                    .chain(() -> effort.repeat(this::advance))
                    .map(ended -> new Findings<>(items, ended ? null : reached));
        });
    }

    private void divide(List<ChosenTable> tables, Shortlist.@Nullable Listed listed, boolean few) {
        Predicate<ChosenTable> covered = table -> listed != null && listed.covers(table);
        untried = few ? null : listed;
        lookedUp = few ? tables.stream().filter(covered).toList() : List.of();
        read = few ? tables.stream().filter(covered.negate()).toList() : tables;
        destinations = listed != null && few ? listed.numbers() : destinations;
        arguments
                .with("listed", listed == null || few ? null : listed.numbers())
                .with(
                        "unlisted",
                        Candidates.ids(tables.stream().filter(covered.negate()).toList()));
    }

    /** Tells whether the search must go on. */
    private Uni<Boolean> advance() {
        if (read.isEmpty()) {
            return readDownTo(from, 0).replaceWith(false);
        }
        Shortlist.Listed listed = untried;
        if (listed != null
                && (listed.numbers().length <= Math.min(MOST_LOOKED_UP, effort.stride()) || step >= effort.stride())) {
            // The list is short, or the latest changes have not filled the page. So the listed destinations may have
            // few.
            untried = null;
            return own().one(ARE_FEW, position().with("low", from).with("most", effort.mostListed()))
                    .chain(few -> {
                        if (few.getBoolean(0)) {
                            divide(read, listed, true);
                        }
                        return advance();
                    });
        }
        Instant low = reach.compareTo(Duration.between(from, reached.time)) < 0 ? reached.time.minus(reach) : from;
        Arguments asked =
                position().with("read", Candidates.ids(read)).with("low", low).with("most", step);
        return own().first(SLICE, asked, row -> row).chain(cut -> {
            Instant time = cut.map(row -> Columns.time(row, "time")).orElse(low);
            int crowded = cut.map(row -> row.getInteger("crowded")).orElse(0);
            if (crowded != 0
                    && time.equals(reached.time)
                    && crowded == reached.route.table().value()) {
                return walk(crowded);
            }
            // A verdict costs ten times as much as a look at a set.
            int next = Math.min(query.attributes().rpki() == null ? effort.mostListed() : effort.stride(), 4 * step);
            reach = Duration.between(time, reached.time)
                    .plus(INSTANT)
                    .multipliedBy(cut.isEmpty() || next > step ? 8 : 2);
            step = next;
            return readDownTo(time, crowded).map(done -> items.size() < rows && (cut.isPresent() || low.isAfter(from)));
        });
    }

    /** Reads on to a time, but leaves what the tables up to {@code spared} have at that time. */
    private Uni<Void> readDownTo(Instant low, int spared) {
        // The longest match is chosen among all changes of the period.
        Instant high = query.prefixes().isLongest() ? to : reached.time;
        return changes(lookedUp, destinations, read, low, high, spared)
                .invoke(() -> reached = Place.before(spared, low));
    }

    private Uni<Boolean> walk(int id) {
        ChosenTable table =
                read.stream().filter(one -> one.id() == id).findAny().orElseThrow();
        Instant time = reached.time;
        int most = Math.min(step, effort.stride());
        step = Math.min(effort.mostListed(), 4 * step);
        return own().one(
                        WALK,
                        position()
                                .with("lowest", table.lowest())
                                .with("highest", table.highest())
                                .with("most", most))
                .map(row -> row.getArrayOfIntegers(0))
                .call(numbers -> changes(List.of(table), numbers, List.of(), time, time, 0))
                .chain(numbers -> numbers.length < most
                        ? Uni.createFrom().item(RouteScan.endOf(id - 1))
                        : Candidates.route(own(), id, numbers[most - 1]))
                .invoke(route -> reached = new Place(route, time))
                .map(route -> items.size() < rows);
    }

    private Uni<Void> changes(
            List<ChosenTable> byDestination,
            Integer[] numbers,
            List<ChosenTable> byTime,
            Instant low,
            Instant high,
            int spared) {
        Arguments asked = position()
                .with("destinations", numbers)
                .with("looked_up", Candidates.ids(byDestination))
                .with(
                        "low_table",
                        byDestination.isEmpty() ? 1 : byDestination.get(0).id())
                .with(
                        "high_table",
                        byDestination.isEmpty()
                                ? 0
                                : byDestination.get(byDestination.size() - 1).id())
                .with("read", Candidates.ids(byTime))
                .with("low", low)
                .with("high", high)
                .with("spared", spared)
                .with("rows", rows - items.size());
        return snapshot.list(CHANGES, asked, row -> RouteChange.of(row, query.confederation()))
                .invoke(items::addAll)
                .replaceWithVoid();
    }

    private Arguments position() {
        return new Arguments()
                .with(arguments)
                .with(SqlFilter.last(reached.route))
                .with("last_time", reached.time);
    }
}
