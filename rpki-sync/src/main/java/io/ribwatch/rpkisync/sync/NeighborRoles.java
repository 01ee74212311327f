package io.ribwatch.rpkisync.sync;

import io.ribwatch.rpki.Asn;
import io.ribwatch.rpki.Role;
import io.ribwatch.rpkisync.RpkiSettings;
import io.ribwatch.store.Sql;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The roles from the settings, which readers find in {@code neighbor_role}.
 *
 * @param otherwise the role of every other neighbour, if there is one
 */
record NeighborRoles(Map<Long, Role> byAsn, Optional<Role> otherwise) {
    /** @throws IllegalArgumentException if a value is bad, or an AS has two roles */
    static NeighborRoles of(RpkiSettings settings) {
        RpkiSettings.Roles roles = settings.roles();
        Map<Long, Role> byAsn = new HashMap<>();
        Map.ofEntries(
                        Map.entry(Role.PROVIDER, roles.provider()),
                        Map.entry(Role.CUSTOMER, roles.customer()),
                        Map.entry(Role.PEER, roles.peer()),
                        Map.entry(Role.ROUTE_SERVER, roles.routeServer()),
                        Map.entry(Role.ROUTE_SERVER_CLIENT, roles.routeServerClient()))
                .forEach((role, asns) -> asns.orElse(List.of()).forEach(asn -> {
                    Role other = byAsn.put(Asn.parse(asn), role);
                    if (other != null && other != role) {
                        throw new IllegalArgumentException(
                                "ribwatch.rpki.roles has " + asn + " as both " + other + " and " + role);
                    }
                }));
        return new NeighborRoles(byAsn, settings.defaultRole().map(Role::parse));
    }

    void store(Sql sql) {
        String insert = "INSERT INTO neighbor_role (asn, role) VALUES ($1, $2)";
        sql.transaction(() -> {
            sql.script("DELETE FROM neighbor_role");
            sql.forEach(
                    byAsn.entrySet(),
                    insert,
                    role -> Sql.values(role.getKey(), role.getValue().toString()));
            return otherwise.map(role -> sql.run(insert, null, role.toString()));
        });
    }
}
