package io.ribwatch.alerting.rib;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.RouteChanged;
import io.ribwatch.network.Network;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads change events as the rules about routes take them. */
public final class Changes {
    /** Hears of every route of a dump, so it must be quick. */
    public interface Listener {
        /** @param after null if the route is gone */
        void routeChanged(Table table, Prefix prefix, @Nullable Sighting after);

        /** A table that goes down takes its routes with it, and names none. */
        void tableChanged(Table table);
    }

    private Changes() {}

    /** Whether a record is about a unicast table that is newer than these, or changes one's state. */
    public static boolean outdates(ChangeRecord record, Tables tables) {
        int known = -1;
        for (Change change : record.getChangesList()) {
            RouteChanged route = change.getRoute();
            if (change.hasTable()
                    || (change.hasRoute()
                            && route.getTableId() != known
                            && !tables.knows(route.getTableId())
                            && route.getFamily().endsWith("-unicast"))) {
                return true;
            }
            known = route.getTableId();
        }
        return false;
    }

    public static void read(ChangeRecord record, Tables tables, List<Listener> listeners) {
        Map<ByteString, AttributeSet> sets = new HashMap<>();
        record.getAttributeSetsList().forEach(set -> sets.put(set.getId(), set));
        Table table = null;
        ByteString id = ByteString.EMPTY;
        Attributes attributes = null;
        for (Change change : record.getChangesList()) {
            RouteChanged route = change.getRoute();
            int tableId = change.hasTable() ? change.getTable().getTableId() : route.getTableId();
            if (table == null || table.id() != tableId) {
                table = tables.get(tableId);
                id = ByteString.EMPTY;
                attributes = null;
            }
            if (table == null) {
                continue;
            }
            if (change.hasTable()) {
                for (Listener listener : listeners) {
                    listener.tableChanged(table);
                }
                continue;
            }
            // The routes of one UPDATE follow each other, and share a set.
            if (!route.getAfter().equals(id)) {
                id = route.getAfter();
                AttributeSet set = sets.get(id);
                attributes = set == null ? null : attributes(tables.network(), table, set);
            }
            Prefix prefix = Prefix.parse(route.getRoute().getPrefix());
            Sighting after =
                    attributes == null ? null : new Sighting(table, prefix, attributes, change.getTimeMicros());
            for (Listener listener : listeners) {
                listener.routeChanged(table, prefix, after);
            }
        }
    }

    private static Attributes attributes(Network network, Table table, AttributeSet set) {
        List<String> communities = new ArrayList<>(set.getCommunitiesList());
        communities.addAll(set.getLargeCommunitiesList());
        communities.addAll(set.getExtendedCommunitiesList());
        return Attributes.of(
                network,
                table,
                set.getAsPath(),
                set.hasOriginAsn() ? Integer.toUnsignedLong(set.getOriginAsn()) : null,
                communities,
                set.getOtherJson().contains("\"otc\"") ? new JsonObject(set.getOtherJson()).getLong("otc") : null);
    }
}
