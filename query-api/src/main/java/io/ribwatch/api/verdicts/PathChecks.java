package io.ribwatch.api.verdicts;

import io.ribwatch.api.known.Networks;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.rpki.PathVerdict;
import io.ribwatch.rpki.PathVerifier;
import io.ribwatch.wire.attribute.AsPath;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Verifies a page's AS paths, with only the ASPAs of the ASes in them. */
final class PathChecks {
    private static final String ASPAS = """
            SELECT customer, providers, since, nullif(until, 'infinity') AS until FROM aspa
            WHERE customer = ANY (:asns::bigint[]) AND since <= :last AND until > :first
            """;

    /** With more ASes than this in a page, to read all ASPAs takes less memory than to list the ASes. */
    private static final int MOST_ASNS = 20_000;

    private static final String ALL_ASPAS = """
            SELECT customer, providers, since, nullif(until, 'infinity') AS until FROM aspa
            WHERE since <= :last AND until > :first
            """;

    private record Attestation(
            long customer,
            Set<Long> providers,
            Instant since,
            @Nullable Instant until) {
        static Attestation of(Row row) {
            return new Attestation(
                    row.getLong("customer"),
                    Set.copyOf(Arrays.asList(row.getArrayOfLongs("providers"))),
                    Columns.time(row, "since"),
                    Columns.optionalTime(row, "until"));
        }

        boolean holdsAt(Instant moment) {
            return !since.isAfter(moment) && (until == null || until.isAfter(moment));
        }
    }

    private final Map<Long, List<Attestation>> attestations;
    private final Network network;

    private PathChecks(List<Attestation> attestations, Network network) {
        this.attestations = attestations.stream().collect(Collectors.groupingBy(Attestation::customer));
        this.network = network;
    }

    /** A subject whose path never left our own AS is absent from the result. */
    static Uni<Map<Subject, PathVerdict>> verify(Snapshot snapshot, Network network, List<Subject> subjects) {
        if (subjects.isEmpty()) {
            return Uni.createFrom().item(Map.of());
        }
        // A parsed path takes many times the heap of its text, so none is kept.
        Set<Long> asns = new HashSet<>();
        for (Iterator<Subject> each = subjects.iterator(); each.hasNext() && asns.size() <= MOST_ASNS; ) {
            asns(AsPath.parse(each.next().path())).forEach(asns::add);
        }
        List<Instant> moments =
                subjects.stream().map(subject -> subject.claim().moment()).toList();
        Arguments arguments = new Arguments()
                .with("asns", asns.toArray(Long[]::new))
                .with("first", Collections.min(moments))
                .with("last", Collections.max(moments));
        return snapshot.list(asns.size() > MOST_ASNS ? ALL_ASPAS : ASPAS, arguments, Attestation::of)
                .map(aspas -> new PathChecks(aspas, network).verifyAll(subjects));
    }

    private Map<Subject, PathVerdict> verifyAll(List<Subject> subjects) {
        Map<Subject, PathVerdict> verdicts = new HashMap<>();
        for (Subject subject : subjects) {
            AsPath path = AsPath.parse(subject.path());
            PathVerdict verdict = Networks.paths(network, subject.peerId())
                    .verify(verifier(path, subject.claim().moment()), path, subject.view(), network.roles());
            if (verdict != null) {
                verdicts.put(subject, verdict);
            }
        }
        return verdicts;
    }

    private PathVerifier verifier(AsPath path, Instant moment) {
        return new PathVerifier(asns(path)
                .distinct()
                .flatMap(asn -> attestations.getOrDefault(asn, List.of()).stream())
                .filter(aspa -> aspa.holdsAt(moment))
                .collect(Collectors.toMap(Attestation::customer, Attestation::providers)));
    }

    private static Stream<Long> asns(AsPath path) {
        return path.segments().stream().flatMap(segment -> segment.asns().stream());
    }
}
