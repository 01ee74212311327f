package io.ribwatch.api.status;

import io.ribwatch.api.database.Records;
import io.ribwatch.api.http.Times;
import io.ribwatch.ribpostgres.read.Columns;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The RPKI data in use, and where it comes from. */
public record RpkiStatus(
        long vrps,
        long aspas,
        @Nullable String source,

        @Schema(description = "When the set was produced or last confirmed.") @Nullable
        Instant freshAt,

        @Nullable Instant expiresAt,

        @Schema(description = "The set is past its expiry, and still in use.")
        boolean expired,

        @Schema(description = "A set that was not applied, and that an operator may accept.") @Nullable
        RefusedSet refused,

        List<RpkiSource> sources) {
    static final String SELECT = """
            SELECT vrps, aspas, source, fresh_at, nullif(expires_at, 'infinity') AS expires_at,
                refused_id, refused_reason, sources, problems,
                coalesce(expires_at < now(), false) AS expired,
                sources <> '[]' AND coalesce(alive_at < now() - interval '1 minute', true) AS silent
            FROM rpki_state
            """;

    public record RefusedSet(String id, String reason) {}

    public record RpkiSource(
            String source, String state, @Nullable String problem) {}

    static RpkiStatus of(Row row) {

        String refused = row.getString("refused_id");
        return new RpkiStatus(
                row.getLong("vrps"),
                row.getLong("aspas"),
                row.getString("source"),
                Columns.optionalTime(row, "fresh_at"),
                Columns.optionalTime(row, "expires_at"),
                row.getBoolean("expired"),
                refused == null ? null : new RefusedSet(refused, row.getString("refused_reason")),
                Columns.objects(row, "sources", source -> Records.read(source, RpkiSource.class)));
    }

    static List<String> problems(Row row) {
        List<String> problems = new ArrayList<>(List.of(row.getArrayOfStrings("problems")));
        if (row.getBoolean("expired")) {
            problems.add("The RPKI data expired at " + Times.format(Columns.time(row, "expires_at"))
                    + ". Verdicts still use it, and may be out of date.");
        }
        if (row.getBoolean("silent")) {
            problems.add(
                    "rpki-sync has not reported for over a minute. Verdicts do not follow the RPKI until it runs again.");
        }
        return problems;
    }
}
