package io.ribwatch.network.draft;

import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.net.Prefix;
import java.util.List;
import java.util.Map;

/**
 * The first routes of some tables, in order of prefix, so a default route is always among them.
 *
 * @param byTable lacks the tables that were not read
 */
public record Samples(Map<Integer, List<Route>> byTable) {
    /** How many routes to read of each table. */
    public static final int ROUTES = 10;

    public record Route(Prefix prefix, AsPath path) {}

    List<Route> of(Table table) {
        return byTable.getOrDefault(table.id(), List.of());
    }
}
