package io.ribwatch.api.routes;

import io.ribwatch.api.database.Sql;
import java.util.Map;

/**
 * SQL that finds present invalid routes without reading a large table: it looks up the prefixes of {@code rpki_suspect}
 * in order. A table with fewer routes than that has is cheaper to read through.
 */
final class Suspects {
    /** Must precede a statement that uses {@link #first}. It is worked out once for all tables. */
    static final String WITH = """
            WITH suspect AS MATERIALIZED (
                SELECT ARRAY(
                    SELECT DISTINCT prefix FROM (SELECT prefix FROM rpki_suspect OFFSET 0) pair
                    WHERE prefix BETWEEN (:lows::text[])[1]::inet AND (:highs::text[])[1]::inet ORDER BY prefix) AS prefixes)
            """;

    private static final String LARGE = "present.routes > (SELECT cardinality(prefixes) FROM suspect)";
    private static final String FIRST = """
            (SELECT v.*
             FROM unnest((SELECT prefixes FROM suspect)) WITH ORDINALITY AS listed (prefix, place)
             CROSS JOIN LATERAL ({looked_up}) v
             WHERE {large} AND listed.prefix >= span.prefix
             ORDER BY listed.place, v.key LIMIT (SELECT :rows::integer))
            UNION ALL
            ({read_through})
            """;
    private static final String LISTED =
            "(v.prefix = listed.prefix AND (listed.prefix > span.prefix OR v.key >= span.key))";
    private static final String SMALL =
            "NOT (" + LARGE + ") AND CASE WHEN v.prefix IN (SELECT unnest(prefixes) FROM suspect) THEN {condition} END";

    private Suspects() {}

    /** As {@link Moment#first}, for a wide match and a condition that only invalid routes meet. */
    static String first(PrefixMatch match, String condition) {
        Present present = new Present();
        return Sql.fill(
                FIRST,
                Map.of(
                        "large", LARGE,
                        "looked_up", present.few(LISTED + " AND " + condition),
                        "read_through", present.first(match, Sql.fill(SMALL, Map.of("condition", condition)))));
    }
}
