package io.ribwatch.api.verdicts;

import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.rpki.Vrp;
import io.ribwatch.rpki.VrpSet;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The VRPs of one moment that can cover the prefixes of a long page. A full table's page has neighbouring prefixes, so one scan
 * reads what would otherwise take a look-up for each length of each prefix.
 *
 * @param anyAspa the RPKI had ASPAs then
 */
record VrpStretch(VrpSet vrps, boolean anyAspa) {
    private static final int LEAST_CLAIMS = 500;
    private static final int VRPS_PER_CLAIM = 4;

    /** What covers a prefix between two others lies between them too, or covers the first. */
    private static final String SELECT = """
            WITH stretch AS MATERIALIZED (
                SELECT * FROM vrp WHERE prefix BETWEEN :first::text::inet AND :last::text::inet ORDER BY prefix LIMIT (SELECT :most::integer))
            SELECT coalesce(string_agg(concat_ws(' ', text(prefix), max_length, asn), ' '), '') AS vrps,
                (SELECT %s FROM (SELECT :moment::timestamptz AS moment) claim) AS any_aspa
            FROM (SELECT * FROM stretch WHERE since <= :moment AND (until > :moment OR until = 'infinity')
                  UNION ALL
                  SELECT * FROM covering_vrps(:first::inet, :moment)) v
            HAVING (SELECT count(*) FROM stretch) < :most AND (SELECT since FROM rpki_horizon) <= :moment
            """.formatted(Verdicts.ANY_ASPA);

    /** Empty if the claims are few, far apart or of different moments, or if the VRPs of their moment are not known. */
    static Uni<Optional<VrpStretch>> read(Snapshot snapshot, List<Subject.Claim> claims) {
        if (claims.size() < LEAST_CLAIMS
                || claims.stream()
                        .anyMatch(claim -> !claim.moment().equals(claims.get(0).moment()))) {
            return Uni.createFrom().item(Optional.empty());
        }
        List<Prefix> prefixes = claims.stream().map(Subject.Claim::prefix).toList();
        Arguments arguments = new Arguments()
                .with("first", Collections.min(prefixes).toString())
                .with("last", Collections.max(prefixes).toString())
                .with("most", VRPS_PER_CLAIM * claims.size())
                .with("moment", claims.get(0).moment())
                .with("present", Verdicts.PRESENT);
        return snapshot.first(
                SELECT, arguments, row -> new VrpStretch(parse(row.getString("vrps")), row.getBoolean("any_aspa")));
    }

    private static VrpSet parse(String text) {
        String[] words = text.split(" ", -1);
        List<Vrp> vrps = new ArrayList<>();
        for (int at = 0; at + 2 < words.length; at += 3) {
            vrps.add(new Vrp(
                    Prefix.parse(words[at]), Integer.parseInt(words[at + 1]), Long.parseLong(words[at + 2]), ""));
        }
        return VrpSet.of(vrps);
    }
}
