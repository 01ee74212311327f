package io.ribwatch.api.network;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.known.Networks;
import io.ribwatch.network.draft.Draft;
import io.ribwatch.network.draft.Evidence;
import io.ribwatch.network.draft.Samples;
import io.ribwatch.network.draft.Table;
import io.ribwatch.network.draft.Tables;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads what a draft of the network file needs. The work grows with the sessions, and not with their routes. */
@Singleton
record Drafts(Database database, Networks networks) {
    private static final String TABLES = """
            SELECT id, peer_id, view, family = 'ipv6-unicast' AS v6, routes, state <> 'syncing' AS complete FROM rib_table
            WHERE family IN ('ipv4-unicast', 'ipv6-unicast') AND state <> 'down' ORDER BY id
            """;

    private static final String FIRST_ROUTES = """
            SELECT chosen.id, text(v.prefix) AS prefix, (SELECT as_path FROM rib_attributes WHERE id = v.attributes) AS as_path
            FROM unnest(:tables::integer[]) chosen (id), rib_table_at(chosen.id, NULL) t, LATERAL (
                SELECT prefix, attributes FROM rib_routes_from(t.snapshot, NULL, '0.0.0.0/0', :rows::integer) OFFSET 0) v
            """;

    // Providers mostly get the same routes, and one of each is enough.
    private static final String LOOK_UP = """
            SELECT min(chosen.id) AS id, text(p.prefix) AS prefix, (SELECT as_path FROM rib_attributes WHERE id = v.attributes) AS as_path
            FROM unnest(:tables::integer[]) chosen (id), rib_table_at(chosen.id, NULL) t,
                unnest(:prefixes::text[]::inet[]) p (prefix),
                LATERAL (SELECT attributes FROM rib_routes(t.snapshot, NULL) WHERE prefix = p.prefix LIMIT 1) v
            GROUP BY 2, 3
            """;

    private static final String NAMES = "SELECT asn, name FROM as_name WHERE asn = ANY (ARRAY(SELECT asn FROM peer))";

    // Reason 1 is a NOTIFICATION that our own router sent.
    private static final String LIMITS = """
            SELECT p.id, (e.detail ->> 'prefix_limit')::bigint FROM peer p, LATERAL (
                SELECT detail FROM peer_event WHERE peer_id = p.id AND state = 'down' ORDER BY time DESC LIMIT 1) e
            WHERE p.last_down LIKE '%Maximum Number of Prefixes%'
                AND e.detail ->> 'reason_code' = '1' AND e.detail ->> 'prefix_limit' IS NOT NULL
            """;

    private record Read(Evidence evidence, Samples announced, Draft.Hints hints) {}

    Uni<Draft> draft() {
        return database.read(snapshot -> evidence(snapshot)
                        .chain(evidence -> announced(snapshot, evidence)
                                .chain(announced ->
                                        hints(snapshot).map(hints -> new Read(evidence, announced, hints)))))
                .emitOn(Infrastructure.getDefaultWorkerPool())
                .map(read -> new Draft(read.evidence, read.announced, read.hints));
    }

    private Uni<Evidence> evidence(Snapshot snapshot) {
        return networks.read(snapshot)
                .chain(network ->
                        snapshot.list(TABLES, new Arguments(), Drafts::table).map(all -> new Tables(network, all)))
                .chain(tables -> routes(
                                snapshot, FIRST_ROUTES, tables.toSample(), new Arguments().with("rows", Samples.ROUTES))
                        .map(samples -> new Evidence(tables, samples)));
    }

    private static Uni<Samples> announced(Snapshot snapshot, Evidence evidence) {
        String[] prefixes = evidence.toLookUp().stream().map(Prefix::toString).toArray(String[]::new);
        return routes(snapshot, LOOK_UP, evidence.toProviders(), new Arguments().with("prefixes", prefixes));
    }

    private static Uni<Samples> routes(Snapshot snapshot, String sql, List<Table> tables, Arguments arguments) {
        arguments.with("tables", tables.stream().map(Table::id).toArray(Integer[]::new));
        return snapshot.rows(sql, arguments)
                .map(rows -> new Samples(rows.stream()
                        .collect(groupingBy(row -> row.getInteger("id"), mapping(Drafts::route, toList())))));
    }

    private static Uni<Draft.Hints> hints(Snapshot snapshot) {
        return map(snapshot, NAMES, row -> Map.entry(row.getLong(0), row.getString(1)))
                .chain(names -> map(snapshot, LIMITS, row -> Map.entry(row.getInteger(0), row.getLong(1)))
                        .map(limits -> new Draft.Hints(names, limits)));
    }

    private static <K, V> Uni<Map<K, V>> map(Snapshot snapshot, String sql, Function<Row, Map.Entry<K, V>> reader) {
        return snapshot.list(sql, new Arguments(), reader)
                .map(entries -> entries.stream().collect(toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    private static Table table(Row row) {
        return new Table(
                row.getInteger("id"),
                row.getInteger("peer_id"),
                View.parse(row.getString("view")),
                row.getBoolean("v6"),
                row.getLong("routes"),
                row.getBoolean("complete"));
    }

    private static Samples.Route route(Row row) {
        return new Samples.Route(Prefix.parse(row.getString("prefix")), AsPath.parse(row.getString("as_path")));
    }
}
