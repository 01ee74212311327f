package io.ribwatch.rib.rules;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.ConnectionOpened;
import io.ribwatch.events.v1.ImportedFile;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.RouterState;
import io.ribwatch.rib.TableId;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Everything that one transaction writes. */
public final class Batch {
    /** @param oldUntil when the old version was hidden, if that was before {@code time}; else 0 */
    public record HistoryRow(
            long time,
            RouteId route,
            @Nullable Version before,
            long oldUntil,
            @Nullable Version after,
            @Nullable String cause) {}

    /** From this time on, a table's routes are stale until each has a {@link Confirmation} or a new version. */
    public record Redump(long time, TableId table) {}

    /** A route that was stale or hidden has been announced unchanged. That is no history, but the past depends on it. */
    public record Confirmation(RouteId route, long time) {}

    /** @param originAsn null for a path that has no origin */
    public record PrefixOrigin(Prefix prefix, @Nullable Long originAsn, long seenAt) {}

    public record TableEvent(long time, TableId table, Table.Status status) {}

    /** @param routerTime the router's own timestamp, or 0 */
    public record Cause(
            String reason, long routerTime, @Nullable ObjectNode detail) {
        Cause(String reason) {
            this(reason, 0, null);
        }
    }

    public record PeerChange(
            long time,
            PeerId peer,
            PeerState state,
            @Nullable PeerState previous,
            Cause cause) {}

    public record RouterChange(
            long time,
            RouterId router,
            BmpConnection connection,
            RouterState state,
            @Nullable RouterState previous,
            String reason) {}

    /** A standby is in use now, and the router's state is as it was. */
    public record Takeover(RouterId router, BmpConnection connection) {}

    public record Import(RouterId router, BmpConnection connection, ImportedFile file) {}

    public record Report(long time, PeerId peer, String view, ObjectNode counters) {}

    /** Holds, before the records are applied, every stored route that they name. */
    final Map<RouteId, PendingRoute> routes = new LinkedHashMap<>();

    /** Holds, likewise, every stored discrepancy about those routes. */
    final Discrepancies discrepancies = new Discrepancies();

    public final List<HistoryRow> history = new ArrayList<>();
    public final List<Redump> redumps = new ArrayList<>();
    public final Map<Table, List<Confirmation>> confirmations = new LinkedHashMap<>();
    public final Map<UUID, AttributeSet> attributeSets = new HashMap<>();
    public final List<PrefixOrigin> prefixOrigins = new ArrayList<>();
    public final Churn churn = new Churn();
    public final List<TableEvent> tableEvents = new ArrayList<>();
    public final List<PeerChange> peerEvents = new ArrayList<>();
    public final List<RouterChange> routerEvents = new ArrayList<>();
    public final List<Takeover> takeovers = new ArrayList<>();

    /** For the log: what became of connections without a change of their router's state. */
    public final List<String> notes = new ArrayList<>();

    public final List<Report> statistics = new ArrayList<>();
    public final Map<RouterId, ConnectionOpened> routerDescriptions = new HashMap<>();
    public final Map<RouterId, Map<String, Long>> routerMessages = new HashMap<>();
    public final List<Import> importedFiles = new ArrayList<>();
    public final Outgoing outgoing = new Outgoing();

    /** Those that must be saved. */
    public final Set<Router> routers = new LinkedHashSet<>();

    public final Set<Peer> peers = new LinkedHashSet<>();
    public final Set<Table> tables = new LinkedHashSet<>();

    /** Routes announced and withdrawn, whether or not that changed anything. */
    public long routesSeen;

    /** Reads what is stored of these routes of one peer. */
    void fetch(Peer peer, List<RouteId> named, RibStore store) {
        fetch(named, peer.feeds.haveDiscrepancies() ? named : List.of(), store);
    }

    void fetch(List<RouteId> named, List<RouteId> disputed, RibStore store) {
        if (!named.isEmpty()) {
            store.find(named).forEach(route -> routes.putIfAbsent(route.id, route));
        }
        discrepancies.fetch(disputed, store.discrepancies());
    }

    public boolean isEmpty() {
        return routers.isEmpty() && peers.isEmpty() && outgoing.isEmpty();
    }
}
