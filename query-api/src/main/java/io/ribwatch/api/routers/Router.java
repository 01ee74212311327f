package io.ribwatch.api.routers;

import io.ribwatch.ribpostgres.read.Columns;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A router that has reported over BMP, or that stands for imported MRT files or for the view from outside. */
public record Router(
        int id,
        String name,
        String address,
        String description,

        @Schema(description = "The free-form strings of its Initiation message.")
        List<String> information,

        @Schema(enumeration = {"up", "down"}) String state,
        Instant since,
        @Schema(description = "Why it is down.") @Nullable String reason,
        String collector,

        @Schema(description = "Its connection to a second collector.") @Nullable
        Standby standby,

        @Schema(description = "BMP messages of the latest connection, by type.")
        Map<String, Object> messages,

        @Schema(
                description =
                        "It stands for MRT files. Its routes are those of `imported_until`, and it raises no alerts.")
        boolean imported,

        @Schema(description = "It stands for RIPE RIS Live. Its peers and routes are only in answers that ask for it.")
        boolean outside,

        @Schema(description = "The time at which its last whole file ends.") @Nullable
        Instant importedUntil,

        @Schema(
                description =
                        "A file whose import is running or was interrupted. The routes are not yet those of any one time.")
        @Nullable
        String importing,

        @Schema(description = "Until when its history is kept, however old.") @Nullable
        Instant historyKeptUntil) {
    public record Standby(
            @Schema(
                    enumeration = {"syncing", "ready"},
                    description = "Once it is ready, either collector can stop without a gap.")
            String state,

            String collector,
            Instant connectedAt) {}

    static final String SELECT = """
      SELECT id, key, name, host(address) AS address, description, information, state, since, reason, collector, messages, imported, outside,
                (SELECT to_jsonb(s) FROM router_standby s WHERE router_id = router.id) AS standby,
                (SELECT max(last_at) FROM imported_file WHERE router_id = router.id AND complete) AS imported_until,
                (SELECT min(name) FROM imported_file WHERE router_id = router.id AND NOT complete) AS importing,
                (SELECT until FROM spared_import WHERE router_id = router.id) AS history_kept_until
            FROM router
      WHERE state <> 'retired' AND id BETWEEN :first::bigint AND :last::bigint
      ORDER BY id LIMIT :rows
      """;

    public Router {
        address = Columns.address(address);
    }
}
