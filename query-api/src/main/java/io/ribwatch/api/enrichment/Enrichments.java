package io.ribwatch.api.enrichment;

import io.ribwatch.api.database.Records;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What outside data says of the prefixes and origins of one page, from one statement. */
public final class Enrichments {
    private static final String SELECT = """
            SELECT claim.place::integer, (SELECT name FROM as_name WHERE asn = claim.origin) AS origin_name,
                CASE WHEN claim.origin IS NOT NULL AND EXISTS (SELECT FROM enrichment WHERE kind = 'irr' AND entries > 0)
                    THEN (SELECT to_json(found) FROM irr_agreement(claim.prefix, claim.origin) found WHERE claim.prefix IS NOT NULL) END AS irr,
                CASE WHEN EXISTS (SELECT FROM enrichment WHERE kind = 'geo' AND entries > 0)
                    THEN (SELECT to_json(found) FROM location_of(claim.prefix) found) END AS location
            FROM unnest(:prefixes::text[]::inet[], :origins::bigint[]) WITH ORDINALITY AS claim (prefix, origin, place)
            WHERE EXISTS (SELECT FROM enrichment WHERE kind <> 'peeringdb' AND entries > 0)
            """;

    public record Found(
            @Nullable String originName,
            @Nullable Irr irr,
            @Nullable Location location) {
        private static final Found NOTHING = new Found(null, null, null);

        private static Found of(Row row) {
            return new Found(
                    row.getString("origin_name"),
                    Records.orNull(row, "irr", Irr.class),
                    Records.orNull(row, "location", Location.class));
        }
    }

    /** @param prefix null if only the name is wanted */
    public record Claim(@Nullable Prefix prefix, @Nullable Long origin) {}

    private final Map<Claim, Found> found;

    private Enrichments(Map<Claim, Found> found) {
        this.found = found;
    }

    public static Uni<Enrichments> read(Snapshot snapshot, Stream<Claim> ofPage) {
        List<Claim> claims = ofPage.distinct().toList();
        if (claims.isEmpty()) {
            return Uni.createFrom().item(new Enrichments(Map.of()));
        }
        Arguments arguments = new Arguments()
                .with(
                        "prefixes",
                        claims.stream()
                                .map(claim -> Objects.toString(claim.prefix(), null))
                                .toArray(String[]::new))
                .with("origins", claims.stream().map(Claim::origin).toArray(Long[]::new));
        return snapshot.rows(SELECT, arguments)
                .map(rows -> new Enrichments(rows.stream()
                        .collect(Collectors.toMap(row -> claims.get(row.getInteger("place") - 1), Found::of))));
    }

    public Found on(Claim claim) {
        return found.getOrDefault(claim, Found.NOTHING);
    }
}
