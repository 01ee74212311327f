package io.ribwatch.api.verdicts;

import io.ribwatch.api.http.Times;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.rpki.PathVerdict;
import io.ribwatch.rpki.Validity;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The verdicts on the routes of one page, from the snapshot that the page came from. */
public final class Verdicts {
    /** The moment that stands for the present set: after every change, whatever the clocks say. */
    public static final Instant PRESENT = Times.LAST;

    static final String ANY_ASPA = """
            CASE WHEN claim.moment = :present THEN EXISTS (SELECT FROM aspa WHERE until = 'infinity')
                ELSE coalesce((SELECT range_agg(tstzrange(since, until)) FROM aspa) @> claim.moment, false) END""";

    private static final String ORIGINS = """
            SELECT claim.place::integer, verdict.state, verdict.reason, %s AS any_aspa
            FROM unnest(:prefixes::text[]::inet[], :origins::bigint[], :moments::text[]::timestamptz[])
                WITH ORDINALITY AS claim (prefix, origin, moment, place)
            CROSS JOIN LATERAL (SELECT * FROM origin_validity(claim.prefix, claim.origin, claim.moment) OFFSET 0) verdict
            WHERE verdict.state IS NOT NULL
            """.formatted(ANY_ASPA);

    private record Origin(Verdict verdict, boolean anyAspa) {
        static Origin of(VrpStretch stretch, Subject.Claim claim) {
            Validity validity = stretch.vrps().validate(claim.prefix(), claim.origin());
            return new Origin(new Verdict(validity.state(), validity.reason(), null, null, null), stretch.anyAspa());
        }
    }

    private final Map<Subject.Claim, Origin> origins;
    private final Map<Subject, PathVerdict> paths;

    private Verdicts(Map<Subject.Claim, Origin> origins, Map<Subject, PathVerdict> paths) {
        this.origins = origins;
        this.paths = paths;
    }

    public static Uni<Verdicts> read(Snapshot snapshot, Network network, Stream<Subject> ofPage) {
        List<Subject> subjects = ofPage.toList();
        return snapshot.keepPlans()
                .chain(() -> origins(
                        snapshot,
                        subjects.stream().map(Subject::claim).distinct().toList()))
                .chain(origins -> {
                    List<Subject> verifiable = subjects.stream()
                            .filter(subject -> {
                                Origin origin = origins.get(subject.claim());
                                return origin != null
                                        && origin.anyAspa()
                                        && !subject.view().isOutbound();
                            })
                            .toList();
                    return PathChecks.verify(snapshot, network, verifiable).map(paths -> new Verdicts(origins, paths));
                });
    }

    private static Uni<Map<Subject.Claim, Origin>> origins(Snapshot snapshot, List<Subject.Claim> claims) {
        return VrpStretch.read(snapshot, claims)
                .chain(stretch -> stretch.isEmpty()
                        ? originsOneByOne(snapshot, claims)
                        : Uni.createFrom()
                                .item(claims.stream()
                                        .collect(Collectors.toMap(
                                                claim -> claim, claim -> Origin.of(stretch.get(), claim)))));
    }

    private static Uni<Map<Subject.Claim, Origin>> originsOneByOne(Snapshot snapshot, List<Subject.Claim> claims) {
        if (claims.isEmpty()) {
            return Uni.createFrom().item(Map.of());
        }
        Arguments arguments = new Arguments()
                .with("present", PRESENT)
                .with(
                        "prefixes",
                        claims.stream().map(claim -> claim.prefix().toString()).toArray(String[]::new))
                .with("origins", claims.stream().map(Subject.Claim::origin).toArray(Long[]::new))
                .with(
                        "moments",
                        claims.stream()
                                .map(claim -> Times.format(claim.moment()))
                                .toArray(String[]::new));
        return snapshot.rows(ORIGINS, arguments)
                .map(rows -> rows.stream()
                        .collect(Collectors.toMap(
                                row -> claims.get(row.getInteger("place") - 1),
                                row -> new Origin(
                                        new Verdict(row.getString("state"), row.getString("reason"), null, null, null),
                                        row.getBoolean("any_aspa")))));
    }

    /** The verdict on a subject of the page, if a route has one. */
    public Verdict on(Optional<Subject> subject) {
        return subject.map(known -> origins.get(known.claim()))
                .map(origin -> origin.verdict().with(paths.get(subject.orElseThrow())))
                .orElse(Verdict.NONE);
    }
}
