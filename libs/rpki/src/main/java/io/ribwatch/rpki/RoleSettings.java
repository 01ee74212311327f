package io.ribwatch.rpki;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The configured roles of some neighbour ASes.
 *
 * @param others the role of an AS that has none of its own
 */
public record RoleSettings(Map<Long, Role> byAsn, @Nullable Role others) {
    /** From rows of an AS, which is null for all others, and a role's name. */
    public static <R> RoleSettings of(Iterable<R> rows, Function<R, @Nullable Long> asn, Function<R, String> role) {
        Map<Long, Role> byAsn = new HashMap<>();
        Role others = null;
        for (R row : rows) {
            Long number = asn.apply(row);
            if (number == null) {
                others = Role.parse(role.apply(row));
            } else {
                byAsn.put(number, Role.parse(role.apply(row)));
            }
        }
        return new RoleSettings(byAsn, others);
    }

    @Nullable
    Role roleOf(long asn) {
        return byAsn.getOrDefault(asn, others);
    }
}
