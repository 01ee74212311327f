package io.ribwatch.api.routers;

import io.ribwatch.api.database.Records;
import io.ribwatch.api.enrichment.Exchange;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.wire.bgp.Family;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A BGP peer of a router, or one of its Loc-RIBs. */
public record Peer(
        int id,

        @Schema(description = "The network file's name for it, or `Loc-RIB`.") @Nullable
        String name,

        String router,
        int routerId,
        String type,
        String distinguisher,
        String address,
        long asn,
        @Nullable String asName,

        @Schema(description = "Where PeeringDB lists its address for its AS.") @Nullable
        Exchange exchange,

        @Nullable String bgpId,

        @Schema(
                description =
                        "What an external peer is to us, by the network file, its RFC 9234 capability or else the settings.")
        @Nullable
        String role,

        @Schema(description = "From the network file.") Map<String, String> tags,

        @Schema(enumeration = {"up", "down", "unknown"}) String state,
        @Nullable Instant since,

        @Schema(description = "The reason of its latest Peer Down.") @Nullable
        String lastDown,

        @Nullable Instant lastDownAt,

        @Schema(description = "What its Peer Up messages said.")
        Map<String, Object> session,

        Map<String, Object> counters,

        @Schema(description = "Families that it sent and Ribwatch does not decode.")
        List<String> notDecoded,

        List<PeerTable> tables) {
    private static final String NOT_DECODED = "not_decoded/";

    public record PeerTable(
            String view,
            String family,
            long routes,

            @Schema(enumeration = {"syncing", "synced", "stale", "down"})
            String state,

            Instant since) {}

    /** A counter outlives the release that lacked its family, and has the number by which that release knew it. */
    private static boolean isStillNotDecoded(String family) {
        return !family.startsWith("afi") || Family.parse(family).toString().equals(family);
    }

    static Peer of(Row row, Network network) {
        Session session = network.session(row.getInteger("id")).orElseThrow();
        Map<String, Object> counters = Columns.object(row, "counters");

        return new Peer(
                session.id(),
                session.name(),
                row.getString("router"),
                row.getInteger("router_id"),
                row.getString("type"),
                row.getString("distinguisher"),
                Columns.address(row.getString("address")),
                row.getLong("asn"),
                row.getString("as_name"),
                Records.orNull(row, "exchange", Exchange.class),
                row.getString("bgp_id"),
                Objects.toString(network.shownRole(session), null),
                session.entry().tags(),
                row.getString("state"),
                Columns.optionalTime(row, "since"),
                row.getString("last_down"),
                Columns.optionalTime(row, "last_down_at"),
                Columns.object(row, "session"),
                counters,
                counters.keySet().stream()
                        .filter(name -> name.startsWith(NOT_DECODED))
                        .map(name -> name.substring(NOT_DECODED.length()))
                        .filter(Peer::isStillNotDecoded)
                        .sorted()
                        .toList(),
                Columns.objects(row, "tables", table -> Records.read(table, PeerTable.class)));
    }
}
