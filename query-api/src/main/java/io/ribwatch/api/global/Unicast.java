package io.ribwatch.api.global;

import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.routes.Present;
import io.ribwatch.api.tables.TableFilter;

/** The tables that the global view speaks for. */
final class Unicast {
    /** A FROM list: as {@code v}, the present routes to {@code pair.prefix} in each table {@code chosen}. */
    static final String ROUTES = TableFilter.CHOSEN + new Present().joinState() + "CROSS JOIN LATERAL ("
            + new Present().few("v.prefix = pair.prefix") + ") v";

    private Unicast() {}

    static Arguments arguments(Query query) {
        return TableFilter.arguments(query).with("unicast_only", true);
    }
}
