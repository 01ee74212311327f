package io.ribwatch.api.verdicts;

import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.database.Snapshot;
import io.ribwatch.rpki.Role;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The configured roles of some neighbour ASes.
 *
 * @param others the role of an AS that has none of its own
 */
public record RoleSettings(Map<Long, Role> byAsn, @Nullable Role others) {
    private static final String SELECT =
            "SELECT asn, role FROM neighbor_role WHERE asn = ANY (:asns::bigint[]) OR asn IS NULL";

    public static Uni<RoleSettings> read(Snapshot snapshot, Stream<Long> asns) {
        return snapshot.list(
                        SELECT, new Arguments().with("asns", asns.distinct().toArray(Long[]::new)), row -> row)
                .map(rows -> {
                    Map<Long, Role> byAsn = new HashMap<>();
                    Role others = null;
                    for (Row row : rows) {
                        Role role = Role.parse(row.getString("role"));
                        if (row.getLong("asn") == null) {
                            others = role;
                        } else {
                            byAsn.put(row.getLong("asn"), role);
                        }
                    }
                    return new RoleSettings(byAsn, others);
                });
    }

    @Nullable
    Role of(long asn) {
        Role own = byAsn.get(asn);
        return own == null ? others : own;
    }
}
