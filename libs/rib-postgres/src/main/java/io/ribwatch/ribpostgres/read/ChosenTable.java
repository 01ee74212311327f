package io.ribwatch.ribpostgres.read;

import io.smallrye.mutiny.Uni;
import java.util.List;

/** A table that a search goes through, with the routes that it has now and the prefixes that its routes lie between. */
record ChosenTable(int id, String family, long routes, String lowest, String highest) {
    private static final String TABLES = """
            SELECT t.id, t.family, t.routes, lowest::text, highest::text
            FROM (SELECT id FROM chosen_tables(:filter) WHERE :only_table::integer IS NULL
                  UNION ALL SELECT :only_table WHERE :only_table IS NOT NULL) chosen,
                LATERAL (SELECT id, family, routes FROM rib_table WHERE id = chosen.id OFFSET 0) t, rib_internal_range(t.family)
            ORDER BY t.id
            """;

    /** In order of ID. */
    static Uni<List<ChosenTable>> list(Snapshot snapshot, Arguments arguments) {
        return snapshot.within(Allowance.unlimited())
                .list(
                        TABLES,
                        arguments,
                        row -> new ChosenTable(
                                row.getInteger(0),
                                row.getString(1),
                                row.getLong(2),
                                row.getString(3),
                                row.getString(4)));
    }

    boolean isUnicast() {
        return family.equals("ipv4-unicast") || family.equals("ipv6-unicast");
    }
}
