package io.ribwatch.api.routers;

import io.quarkus.runtime.annotations.RegisterForReflection;
import io.ribwatch.api.database.Columns;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A router that has reported over BMP. */
@RegisterForReflection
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

        @Schema(description = "BMP messages of the latest connection, by type.")
        Map<String, Object> messages) {
    static final String SELECT = """
      SELECT id, key, name, host(address) AS address, description, information, state, since, reason, collector, messages
      FROM router
      WHERE state <> 'retired' AND id BETWEEN :first::bigint AND :last::bigint
      ORDER BY id LIMIT :rows
      """;

    static Router of(Row row) {
        return new Router(
                row.getInteger("id"),
                row.getString("name"),
                Columns.address(row.getString("address")),
                row.getString("description"),
                List.of(row.getArrayOfStrings("information")),
                row.getString("state"),
                Columns.time(row, "since"),
                row.getString("reason"),
                row.getString("collector"),
                Columns.object(row, "messages"));
    }
}
