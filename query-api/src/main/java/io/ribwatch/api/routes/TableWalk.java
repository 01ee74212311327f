package io.ribwatch.api.routes;

import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.tables.TableFilter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * SQL that reads a page of routes table by table, in the order of their primary key.
 *
 * <p>Here and in the queries built on it, {@code OFFSET 0} keeps a subquery from being merged into its parent, and
 * {@code (SELECT :value)} hides a value from the planner. Together they make the plan independent of statistics, which
 * are always behind during a dump.
 */
public final class TableWalk {
    /** The condition that {@code v} is not before the page's start. */
    public static final String FROM_START = "(v.prefix, v.key) >= (start.prefix, start.key)";

    private static final String PAGE = """
      SELECT chosen.id AS table_id, found.*
      FROM {chosen}
      {states}
      CROSS JOIN LATERAL (
          SELECT CASE WHEN chosen.id = :first_table THEN :first_prefix::text::inet ELSE '0.0.0.0/0' END AS prefix,
                 CASE WHEN chosen.id = :first_table THEN decode(:first_key, 'hex') ELSE '' END AS key) start
      CROSS JOIN LATERAL ({rows} OFFSET 0) found
      ORDER BY chosen.place, found.prefix, found.key
      LIMIT (SELECT :rows::integer)
      """;

    private static final String SPANS = """
      SELECT v.*
      FROM (SELECT greatest(low, start.prefix) AS prefix,
                   CASE WHEN low > start.prefix THEN '' ELSE start.key END AS key,
                   high
            FROM unnest(:lows::text[]::inet[], :highs::text[]::inet[]) AS asked (low, high)
            WHERE high >= start.prefix OFFSET 0) span
      CROSS JOIN LATERAL ({rows}) v
      """;

    private TableWalk() {}

    /** The page, given the query for one table's first rows from {@code start} on. */
    public static String page(List<Moment> moments, String rowsOfTable) {
        return Sql.fill(
                PAGE,
                Map.of(
                        "chosen",
                        TableFilter.CHOSEN,
                        "states",
                        moments.stream().map(Moment::joinState).collect(Collectors.joining()),
                        "rows",
                        rowsOfTable));
    }

    /** Runs a query once for each {@code span}: what is left of a range of the {@link PrefixMatch}. */
    public static String eachSpan(String rowsOfSpan) {
        return Sql.fill(SPANS, Map.of("rows", rowsOfSpan));
    }

    /** The index condition that {@code v} is in the span. */
    public static String inSpan(PrefixMatch match) {
        return match.isWide()
                ? "(v.prefix, v.key) >= (span.prefix, span.key) AND v.prefix BETWEEN span.prefix AND span.high"
                : "v.prefix = span.prefix AND v.key >= span.key";
    }

    public static Arguments after(Optional<Position> last) {
        Position first = last.map(Position::successor).orElse(Position.START);
        return new Arguments()
                .with("first_table", first.table())
                .with("first_prefix", first.prefix())
                .with("first_key", first.key());
    }
}
