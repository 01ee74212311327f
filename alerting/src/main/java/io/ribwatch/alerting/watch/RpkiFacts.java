package io.ribwatch.alerting.watch;

import io.ribwatch.rpki.PathVerdict;
import io.ribwatch.rpki.PathVerifier;
import io.ribwatch.rpki.Peers;
import io.ribwatch.rpki.RoleSettings;
import io.ribwatch.rpki.Validity;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.Prefix;
import io.vertx.sqlclient.Row;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the present RPKI data says of some sightings. */
final class RpkiFacts {
    private record Claim(Prefix prefix, @Nullable Long origin) {}

    private final Map<Claim, Validity> validities = new HashMap<>();
    private final Map<Long, List<Long>> aspas = new HashMap<>();
    private RoleSettings roles = new RoleSettings(Map.of(), null);

    static RpkiFacts read(Sql sql, List<Sighting> sightings) {
        RpkiFacts facts = new RpkiFacts();
        if (!sightings.isEmpty()
                && sql.one("SELECT first_at IS NOT NULL FROM rpki_state").getBoolean(0)) {
            facts.readOrigins(
                    sql,
                    sightings.stream()
                            .map(seen -> new Claim(seen.prefix(), seen.origin()))
                            .distinct()
                            .toList());
            facts.readPaths(sql, sightings);
        }
        return facts;
    }

    private void readOrigins(Sql sql, List<Claim> claims) {
        for (Row row : sql.run(
                """
                SELECT n::integer, v.state, v.reason
                FROM unnest($1::text[]::inet[], $2::bigint[]) WITH ORDINALITY u(prefix, origin, n),
                    LATERAL (SELECT * FROM origin_validity(u.prefix, u.origin, 'infinity') OFFSET 0) v
                """,
                new Columns<>(claims)
                        .text(claim -> claim.prefix.toString())
                        .bigint(Claim::origin)
                        .toParameters())) {
            Stream.of(Validity.values())
                    .filter(validity -> validity.state().equals(row.getString(1))
                            && Objects.equals(validity.reason(), row.getString(2)))
                    .forEach(validity -> validities.put(claims.get(row.getInteger(0) - 1), validity));
        }
    }

    private void readPaths(Sql sql, List<Sighting> sightings) {
        Object asns = sightings.stream()
                .flatMap(seen -> seen.path().segments().stream())
                .flatMap(segment -> segment.asns().stream())
                .distinct()
                .toArray(Long[]::new);
        sql.run("SELECT customer, providers FROM aspa WHERE customer = ANY ($1) AND until = 'infinity'", asns)
                .forEach(row -> aspas.put(row.getLong(0), List.of(row.getArrayOfLongs(1))));
        if (aspas.isEmpty()) {
            return;
        }
        roles = RoleSettings.of(
                sql.run("SELECT asn, role FROM neighbor_role"), row -> row.getLong(0), row -> row.getString(1));
    }

    /** Not found where there is no data. */
    Validity validity(Sighting seen) {
        return validities.getOrDefault(new Claim(seen.prefix(), seen.origin()), Validity.NOT_FOUND);
    }

    /** The hop that an ASPA rules out, if the path is invalid for that reason. */
    PathVerdict.@Nullable Hop leak(Sighting seen, Peers peers) {
        PathVerdict verdict = peers.get(seen.peerId()).verify(new PathVerifier(aspas), seen.path(), seen.view(), roles);
        return verdict != null && verdict.isInvalid() ? verdict.hop() : null;
    }
}
