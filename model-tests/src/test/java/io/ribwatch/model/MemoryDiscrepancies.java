package io.ribwatch.model;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.rules.Discrepancies;
import io.ribwatch.rib.rules.Discrepancy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Stands in for the table {@code route_discrepancy}. */
final class MemoryDiscrepancies implements Discrepancies.Store {
    final Map<Discrepancy.Key, Discrepancy.Stored> rows = new LinkedHashMap<>();

    @Override
    public List<Discrepancy.Stored> find(List<RouteId> routes) {
        return rows.values().stream()
                .filter(row -> routes.contains(row.key().route()))
                .toList();
    }

    @Override
    public List<Discrepancy.Stored> notedBefore(List<TableId> tables, long connection, long time, int most) {
        return rows.values().stream()
                .filter(row -> isOf(row.key(), tables, connection) && row.notedAt() < time)
                .limit(most)
                .toList();
    }

    @Override
    public void put(List<Discrepancy.Stored> discrepancies) {
        discrepancies.forEach(row -> rows.put(row.key(), row));
    }

    @Override
    public void delete(List<Discrepancy.Key> keys) {
        keys.forEach(rows::remove);
    }

    @Override
    public void delete(List<TableId> tables, long connection) {
        rows.keySet().removeIf(key -> isOf(key, tables, connection));
    }

    private static boolean isOf(Discrepancy.Key key, List<TableId> tables, long connection) {
        return key.connection() == connection && tables.contains(key.route().table());
    }
}
