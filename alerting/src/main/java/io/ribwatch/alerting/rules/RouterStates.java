package io.ribwatch.alerting.rules;

import io.ribwatch.store.Sql;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The routers from which a missing table or route proves nothing.
 *
 * @param down they have no BMP connection
 * @param dumping they are still sending their tables. A table exists only from its first message on, so this includes a
 *     router that has just connected, and one with a peer that has just come up and has no table yet
 */
public record RouterStates(Set<Integer> down, Set<Integer> dumping) {
    private static final String DUMPING = """
            SELECT id FROM router r WHERE state = 'up' AND (since > now() - interval '10 seconds' OR EXISTS (
                SELECT FROM peer p LEFT JOIN rib_table t ON t.peer_id = p.id
                WHERE p.router_id = r.id AND p.state = 'up'
                    AND (t.state = 'syncing' OR t.id IS NULL AND p.since > now() - interval '30 seconds')))
            """;

    public static RouterStates read(Sql sql) {
        return new RouterStates(
                SessionRules.downRouters(sql),
                sql.rows(DUMPING).map(row -> row.getInteger(0)).collect(Collectors.toSet()));
    }
}
