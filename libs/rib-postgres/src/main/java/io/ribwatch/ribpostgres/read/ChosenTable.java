package io.ribwatch.ribpostgres.read;

import io.smallrye.mutiny.Uni;
import java.util.List;

/** A table that a search goes through, with the routes that it has now. */
record ChosenTable(int id, String family, long routes) {
    private static final String TABLES = """
            SELECT t.id, t.family, t.routes
            FROM (SELECT id FROM chosen_tables(:filter) WHERE :only_table::integer IS NULL
                  UNION ALL SELECT :only_table WHERE :only_table IS NOT NULL) chosen,
                LATERAL (SELECT id, family, routes FROM rib_table WHERE id = chosen.id OFFSET 0) t
            ORDER BY t.id
            """;

    /** In order of ID. */
    static Uni<List<ChosenTable>> list(Snapshot snapshot, Arguments arguments) {
        return snapshot.within(Allowance.unlimited())
                .list(TABLES, arguments, row -> new ChosenTable(row.getInteger(0), row.getString(1), row.getLong(2)));
    }

    boolean isUnicast() {
        return family.equals("ipv4-unicast") || family.equals("ipv6-unicast");
    }

    /** None of its routes has a prefix before this one. What stands for no prefix sorts with IPv4, whatever the family. */
    String lowest() {
        return family.matches("ipv6-(unicast|multicast|labeled|vpn)") ? "::/0" : "0.0.0.0/0";
    }

    String highest() {
        return family.startsWith("ipv4-") ? "255.255.255.255" : "ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff";
    }
}
