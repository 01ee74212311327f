package io.ribwatch.api.alerts;

import io.ribwatch.ribpostgres.read.Columns;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One spell of a condition that a rule has found. */
public record Alert(
        UUID id,
        String name,

        @Schema(enumeration = {"pending", "firing", "resolved"})
        String state,

        String severity,
        Map<String, Object> labels,
        String summary,
        Map<String, Object> evidence,
        Instant startsAt,
        @Nullable Instant firedAt,
        @Nullable Instant endsAt,

        @Schema(description = "Its router is down, so nobody is notified.")
        boolean suppressed,

        @Schema(description = "It is not resolved, and a silence matches it now.")
        boolean silenced,

        @Nullable Acknowledgement acknowledgement) {
    static final String SELECT = """
            SELECT a.id, a.name, a.state, a.labels, a.summary, a.evidence, a.starts_at, a.fired_at, a.ends_at, a.suppressed,
                   a.state <> 'resolved' AND EXISTS (
                       SELECT FROM silence s WHERE s.starts_at <= now() AND s.ends_at > now() AND a.labels @> s.matchers) AS silenced,
                   k.acknowledged_at, k.acknowledged_by, k.comment
            FROM alert a LEFT JOIN alert_acknowledgement k ON k.alert_id = a.id
            """;

    public record Acknowledgement(Instant at, String by, String comment) {
        static Acknowledgement of(Row row) {
            return new Acknowledgement(
                    Columns.time(row, "acknowledged_at"), row.getString("acknowledged_by"), row.getString("comment"));
        }
    }

    static Alert of(Row row) {
        return new Alert(
                row.getUUID("id"),
                row.getString("name"),
                row.getString("state"),
                row.getJsonObject("labels").getString("severity"),
                Columns.object(row, "labels"),
                row.getString("summary"),
                Columns.object(row, "evidence"),
                Columns.time(row, "starts_at"),
                Columns.optionalTime(row, "fired_at"),
                Columns.optionalTime(row, "ends_at"),
                row.getBoolean("suppressed"),
                row.getBoolean("silenced"),
                row.getString("acknowledged_by") == null ? null : Acknowledgement.of(row));
    }
}
