package io.ribwatch.api.routes;

import io.ribwatch.api.database.Sql;
import java.util.Map;

/** The RIB as it is. */
public record Present() implements Moment {
    private static final String ROUTES = """
      SELECT v.prefix, v.key, v.since, v.attributes, v.detail,
             present.state = 'stale' OR v.generation < present.generation AS stale
      FROM route v
      WHERE v.table_id = chosen.id AND present.state <> 'down' AND v.generation >= present.visible_from AND {condition}
      """;

    @Override
    public String joinState() {
        return """
        CROSS JOIN LATERAL (SELECT state, generation, visible_from, routes FROM rib_table WHERE id = chosen.id OFFSET 0) present
        """;
    }

    @Override
    public String few(String condition) {
        return Sql.fill(ROUTES, Map.of("condition", condition)) + "OFFSET 0";
    }

    @Override
    public String first(PrefixMatch match, String condition) {
        return Sql.fill(ROUTES, Map.of("condition", TableWalk.inSpan(match) + " AND " + condition))
                + "ORDER BY v.prefix, v.key LIMIT :rows";
    }
}
