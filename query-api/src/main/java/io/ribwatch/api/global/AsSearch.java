package io.ribwatch.api.global;

import io.ribwatch.api.enrichment.AsProfile;
import io.ribwatch.api.known.Networks;
import io.ribwatch.network.Network;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Signatures;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reaches an AS's routes through the attribute sets that name it, their origins, and the prefixes of those. */
@Singleton
public record AsSearch(Networks networks) {
    private static final int MOST_LISTED = 10_000;
    private static final int MOST_SETS = 20_000;
    /** Look-ups of one prefix in one table. */
    private static final int MOST_PROBES = 50_000;

    private static final String ORIGINATED = """
            SELECT pair.prefix::text AS prefix_text, count(*) OVER () AS total
            FROM (SELECT prefix FROM shown_pairs(:filter) WHERE origin_asn = :asn OFFSET 0) pair
            CROSS JOIN LATERAL (
                SELECT FROM rib_routes_to(:filter, pair.prefix) v
                WHERE (SELECT shown_origin(:filter, origin_asn, as_path) = :asn FROM rib_attributes WHERE id = v.attributes) LIMIT 1) held
            ORDER BY pair.prefix LIMIT :most_listed::integer
            """;

    // Origins take turns, the AS itself first, so that a sample covers as many of them as it can.
    private static final String PATHS = """
            WITH named AS MATERIALIZED (
                SELECT a.origin_asn FROM unnest(:groups::bigint[]) AS asked (number), LATERAL (
                    SELECT origin_asn FROM rib_attribute_group(asked.number)
                    WHERE strpos(as_path, :asn::bigint::text) > 0
                        AND :asn::bigint::text = ANY (string_to_array(translate(as_path, '{}()[],', '       '), ' ')) OFFSET 0) a
                LIMIT :most_sets::integer + 1),
            proposed AS MATERIALIZED (
                SELECT pair.* FROM (SELECT DISTINCT origin_asn FROM named) origin
                CROSS JOIN LATERAL (
                    SELECT prefix, origin.origin_asn, row_number() OVER () AS turn
                    FROM (SELECT prefix FROM rib_pair WHERE origin_asn = origin.origin_asn
                          UNION ALL
                          SELECT prefix FROM rib_pair WHERE origin_asn IS NULL AND origin.origin_asn IS NULL) own) pair
                LIMIT 4 * :most_probes::integer),
            budget AS MATERIALIZED (SELECT greatest(1, :most_probes::integer / greatest(1, count(*))) AS pairs FROM chosen_tables(:filter))
            SELECT (SELECT count(*) FROM named) > :most_sets::integer OR cardinality(:groups) > :most_sets
                       OR (SELECT count(*) FROM proposed) > (SELECT pairs FROM budget) AS sampled,
                   coalesce(array_agg(peer_id), '{}') AS peers, coalesce(array_agg(as_path), '{}') AS paths
            FROM (SELECT DISTINCT t.peer_id, a.as_path COLLATE "C"
                  FROM (SELECT v.attributes, array_agg(DISTINCT v.table_id) AS tables
                        FROM (SELECT prefix FROM proposed ORDER BY turn, origin_asn = :asn::bigint DESC NULLS LAST
                              LIMIT (SELECT pairs FROM budget)) pair
                        CROSS JOIN LATERAL (SELECT v.table_id, v.attributes FROM rib_routes_to(:filter, pair.prefix) v OFFSET 0) v
                        GROUP BY v.attributes) held
                  CROSS JOIN LATERAL (SELECT as_path FROM rib_attributes WHERE id = held.attributes OFFSET 0) a
                  CROSS JOIN LATERAL (SELECT peer_id FROM rib_table WHERE id = ANY (held.tables) OFFSET 0) t
                  WHERE strpos(a.as_path, :asn::bigint::text) > 0) seen
            """;

    public Uni<AutonomousSystem> describe(long asn, TableFilter tables) {
        return networks.query((snapshot, network) -> describe(snapshot, network, asn, tables));
    }

    private static Uni<AutonomousSystem> describe(Snapshot snapshot, Network network, long asn, TableFilter tables) {
        Arguments arguments = Networks.filter(tables, network)
                .unicastOnly()
                .arguments()
                .with("asn", asn)
                .with("most_listed", MOST_LISTED)
                .with("most_sets", MOST_SETS)
                .with("most_probes", MOST_PROBES);
        return Signatures.groups(snapshot, List.of(Set.of(Long.toString(asn))), MOST_SETS)
                .chain(groups -> snapshot.rows(ORIGINATED, arguments.with("groups", groups)))
                .chain(originated -> snapshot.one(PATHS, arguments)
                        .chain(found -> system(
                                snapshot, asn, originated, outsidePaths(network, found), found.getBoolean("sampled"))));
    }

    /** The distinct paths, each without our own AS in front. */
    private static Set<AsPath> outsidePaths(Network network, Row found) {
        Integer[] peerIds = found.getArrayOfIntegers("peers");
        String[] paths = found.getArrayOfStrings("paths");
        return IntStream.range(0, paths.length)
                .mapToObj(place -> Networks.paths(network, peerIds[place]).outside(AsPath.parse(paths[place])))
                .collect(Collectors.toSet());
    }

    private static Uni<AutonomousSystem> system(
            Snapshot snapshot, long asn, List<Row> originated, Set<AsPath> paths, boolean sampled) {
        Map<Long, Long> upstreams = AutonomousSystem.neighbors(asn, paths, true);
        Map<Long, Long> downstreams = AutonomousSystem.neighbors(asn, paths, false);
        return AsProfile.read(snapshot, asn, Stream.concat(upstreams.keySet().stream(), downstreams.keySet().stream()))
                .map(profile -> new AutonomousSystem(
                        asn,
                        profile.name(),
                        profile.organization(),
                        profile.country(),
                        profile.exchanges(),
                        originated.isEmpty() ? 0 : originated.get(0).getLong("total"),
                        originated.stream()
                                .map(row -> Prefix.parse(row.getString("prefix_text"))
                                        .toString())
                                .toList(),
                        AutonomousSystem.named(upstreams, profile),
                        AutonomousSystem.named(downstreams, profile),
                        sampled));
    }
}
