package io.ribwatch.api.routers;

import io.ribwatch.api.database.Records;
import io.ribwatch.api.enrichment.Exchange;
import io.ribwatch.api.verdicts.Neighbors;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.rpki.Role;
import io.ribwatch.rpki.RoleSettings;
import io.ribwatch.wire.bgp.Family;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A BGP peer of a router, or one of its Loc-RIBs. */
public record Peer(
        int id,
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

        @Schema(description = "What an external peer is to us, by its RFC 9234 capability or else the settings.")
        @Nullable
        String role,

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

    static Peer of(Row row, RoleSettings roles) {
        Role role = Neighbors.of(row).role(roles);
        Map<String, Object> counters = Columns.object(row, "counters");

        return new Peer(
                row.getInteger("id"),
                row.getString("router"),
                row.getInteger("router_id"),
                row.getString("type"),
                row.getString("distinguisher"),
                Columns.address(row.getString("address")),
                row.getLong("asn"),
                row.getString("as_name"),
                Records.orNull(row, "exchange", Exchange.class),
                row.getString("bgp_id"),
                role == null ? null : role.toString(),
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
