package io.ribwatch.ribpostgres.read;

import static java.util.Objects.requireNonNull;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Fills a page of a search that goes table by table, in order of prefix and key.
 *
 * <p>A table is not stored in that order, so each step first finds {@link Candidates} that are, and the search's own statement then
 * judges them. If the {@link Shortlist} names the destinations, those are the candidates. Otherwise a small table is gathered whole
 * and sorted, and a large one is walked along the destinations of all tables. Steps grow while the page is not full. Once they have
 * their full length, walking has shown itself slow, so each table is tried by gathering first.
 *
 * <p>In the statements of all searches, {@code OFFSET 0} keeps a subquery from being merged into its parent, and
 * {@code (SELECT :value)} hides a value from the planner. Together they make the plan independent of statistics, which
 * are always behind during a dump.
 */
final class RouteScan<T> {
    /** Sorts after every route of a table. */
    private static final Prefix LAST_PREFIX = Prefix.parse("ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff/128");

    private static final RouteKey LAST_KEY = new RouteKey("ff".repeat(28));

    enum Kind {
        /** What is looked for is among a table's own routes, and often common. */
        ROUTES,
        /** The same, but it is rare and cheap to gather. */
        CHANGES,
        /** It may be a destination that the table has no route to. */
        ABSENCES
    }

    /**
     * @param judge returns the first {@code :rows} items among the {@linkplain Candidates#arguments candidates}
     * @param gather returns at least each {@code destination} of the table {@code asked.id} that would yield an item
     * @param direct walks and judges in one statement: the first {@code :rows} items of {@code :table} in {@link Candidates#STRETCH}
     * @param since the earliest moment that it is about; null for the present
     */
    record Search<T>(
            Kind kind,
            String judge,
            String gather,
            @Nullable String direct,
            @Nullable Instant since,
            Function<Row, T> reader) {}

    private final Snapshot snapshot;
    private final Search<T> search;
    private final PrefixMatch match;
    private final Arguments arguments;
    private final Effort effort;
    private final int rows;
    private final List<T> items = new ArrayList<>();
    private final @Nullable RouteId start;

    /** The tables that are left. */
    private List<ChosenTable> tables;

    private Shortlist.@Nullable Listed listed;
    private @Nullable RouteId reached;
    private int step;
    private int rangeTriedWith;

    /** Tables up to this ID are gathered alone, because they had too much together. */
    private int aloneUpTo;

    /** This table had too much by itself. */
    private int walked;

    /** The direct statement does not tell how far it has come, so it has one try for each table. */
    private int triedDirectly;

    private RouteScan(
            Snapshot snapshot,
            Search<T> search,
            RouteQuery query,
            Arguments arguments,
            @Nullable RouteId after,
            int rows,
            Effort effort) {
        this.snapshot = snapshot;
        this.search = search;
        this.arguments = arguments;
        this.effort = effort;
        this.rows = rows;
        match = query.prefixes();
        start = after;
        reached = after;
        tables = List.of();
        step = effort.firstStep(rows);
    }

    /**
     * @param given those of the query's {@link SqlFilter}, and what else the search's statements need
     * @param after the last route of the page before, or null
     */
    static <T> Uni<Findings<T, RouteId>> run(
            Snapshot snapshot,
            Search<T> search,
            RouteQuery query,
            Arguments given,
            @Nullable RouteId after,
            int rows,
            Effort effort) {
        Arguments arguments =
                new Arguments().with(given).with(SqlFilter.last(after)).with("since", search.since);
        RouteScan<T> scan = new RouteScan<>(snapshot, search, query, arguments, after, rows, effort);
        return Shortlist.of(scan.own(), query, arguments, search.since, effort)
                .chain(shortlist -> shortlist.isEmpty()
                        ? Findings.<T, RouteId>none()
                        : ChosenTable.list(snapshot, arguments).chain(tables -> scan.run(shortlist, tables)));
    }

    /** A place after all routes of a table. */
    static RouteId endOf(int table) {
        return new RouteId(new TableId(table), LAST_PREFIX, LAST_KEY);
    }

    /** For lists of candidates, which are bounded by the stride and dropped after their step. */
    private Snapshot own() {
        return snapshot.within(Allowance.unlimited());
    }

    private Uni<Findings<T, RouteId>> run(Shortlist shortlist, List<ChosenTable> chosen) {
        listed = shortlist.listed();
        arguments.with("groups", shortlist.groups());
        tables = chosen.stream()
                .filter(table -> start == null
                        || table.id() > start.table().value()
                        || (table.id() == start.table().value() && !start.equals(endOf(table.id()))))
                .toList();
        return tables.isEmpty()
                ? Findings.none()
                : effort.repeat(() -> listRange().chain(this::advance).map(this::goesOn))
                        .map(ended -> new Findings<>(items, ended ? null : reached));
    }

    private boolean goesOn(Void stepped) {
        step = effort.stepAfter(step);
        return items.size() < rows && !tables.isEmpty();
    }

    /** A range of prefixes that is no longer than a step serves all tables. */
    private Uni<Void> listRange() {
        if (listed != null || match.prefix() == null || rangeTriedWith == step || !isAtStartOrCursor()) {
            return Uni.createFrom().voidItem();
        }
        rangeTriedWith = step;
        return Shortlist.inRanges(own(), arguments, step)
                .invoke(found -> listed = found)
                .replaceWithVoid();
    }

    /** False in the midst of a walk, where a list would not know how much of it has been passed. */
    private boolean isAtStartOrCursor() {
        return within() == null || Objects.equals(reached, start);
    }

    /** The last route that has been passed in the first of the tables, if any has. */
    private @Nullable RouteId within() {
        return reached != null && reached.table().value() == tables.get(0).id() ? reached : null;
    }

    private Uni<Void> advance() {
        ChosenTable first = tables.get(0);
        if (isListed(first)) {
            return lookUp(requireNonNull(listed));
        }
        boolean gathersFirst = step == effort.stride() || (search.kind == Kind.CHANGES && start == null);
        return first.id() != walked && (gathersFirst || first.routes() <= step) ? gather() : walk(first);
    }

    private boolean isListed(ChosenTable table) {
        return listed != null && listed.covers(table);
    }

    private Uni<Void> lookUp(Shortlist.Listed list) {
        Integer[] numbers = list.numbers();
        boolean byHolders = search.kind != Kind.ABSENCES;
        // A table that is empty now may have been full.
        List<ChosenTable> batch = batch(
                this::isListed,
                table -> byHolders && search.since == null ? Math.min(table.routes(), numbers.length) : numbers.length,
                match.isWide() ? step : effort.stride());
        // The longest match is chosen among all, and the search's statement leaves out what has been passed.
        int skipped = within() == null || match.isLongest() ? 0 : list.passed();
        return (byHolders && (long) numbers.length * batch.size() > Math.max(step, 2L * batch.size())
                        ? Candidates.held(own(), arguments, batch, numbers, skipped)
                        : Uni.createFrom().item(Candidates.all(batch, numbers, skipped)))
                .chain(this::judge)
                .invoke(() -> finish(batch.size()));
    }

    private Uni<Void> gather() {
        ChosenTable first = tables.get(0);
        List<ChosenTable> batch = first.id() <= aloneUpTo
                ? List.of(first)
                : batch(table -> !isListed(table), table -> table.routes() + 1, step);
        return Candidates.gather(own(), arguments, search.gather, batch, within(), effort.mostListed())
                .chain(candidates -> {
                    if (candidates != null) {
                        return judge(candidates).invoke(() -> finish(batch.size()));
                    }
                    if (batch.size() > 1) {
                        aloneUpTo = batch.get(batch.size() - 1).id();
                        return gather();
                    }
                    walked = first.id();
                    return walk(first);
                });
    }

    private Uni<Void> walk(ChosenTable table) {
        if (search.direct == null || triedDirectly == table.id()) {
            return walkAndJudge(table);
        }
        triedDirectly = table.id();
        Arguments all = Candidates.stretch(arguments, table, within(), step)
                .with("table", table.id())
                .with("rows", rows - items.size());
        AtomicReference<Row> last = new AtomicReference<>();
        return snapshot.list(search.direct, all, row -> {
                    last.set(row);
                    return search.reader.apply(row);
                })
                .chain(found -> {
                    items.addAll(found);
                    reached = last.get() == null ? reached : Columns.routeId(requireNonNull(last.get()));
                    return items.size() < rows
                            ? walkAndJudge(table)
                            : Uni.createFrom().voidItem();
                });
    }

    private Uni<Void> walkAndJudge(ChosenTable table) {
        return Candidates.walk(own(), arguments, table, within(), step)
                .chain(walk -> judge(walk.candidates()).chain(() -> {
                    Integer last = walk.last();
                    if (last == null || items.size() >= rows) {
                        finish(1);
                        return Uni.createFrom().voidItem();
                    }
                    return Candidates.route(own(), table.id(), last)
                            .invoke(route -> reached = route)
                            .replaceWithVoid();
                }));
    }

    /** The first table, and as many of the next as are alike and weigh no more than {@code most} with it. */
    private List<ChosenTable> batch(Predicate<ChosenTable> alike, ToLongFunction<ChosenTable> weight, int most) {
        int count = 1;
        for (long sum = weight.applyAsLong(tables.get(0));
                count < tables.size() && alike.test(tables.get(count));
                count++) {
            sum += weight.applyAsLong(tables.get(count));
            if (sum > most) {
                break;
            }
        }
        return tables.subList(0, count);
    }

    private Uni<Void> judge(Candidates candidates) {
        if (candidates.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        Arguments all =
                new Arguments().with(arguments).with(candidates.arguments()).with("rows", rows - items.size());
        return snapshot.list(search.judge, all, search.reader)
                .invoke(items::addAll)
                .replaceWithVoid();
    }

    private void finish(int count) {
        reached = endOf(tables.get(count - 1).id());
        tables = tables.subList(count, tables.size());
    }
}
