package io.ribwatch.alerting.rib;

import static java.util.Objects.requireNonNull;

import io.ribwatch.network.Network;
import io.ribwatch.rib.TableState;
import io.ribwatch.rpki.PathVerifier;
import io.ribwatch.rpki.Validity;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import io.vertx.sqlclient.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The RIB in the database, on one connection. */
public final class SqlRib implements Rib {
    private static final long MAX_PREFIXES = 500_000;
    private static final String ROUTE = """
            SELECT t.id, text(v.prefix), to_micros(v.since), a.as_path, a.origin_asn,
                   concat_ws(' ', a.communities, a.large_communities, a.extended_communities), (a.other ->> 'otc')::bigint
            """;
    private static final String TO_PREFIXES = ROUTE + """
            FROM unnest($1::integer[]) t (id), rib_table_at(t.id, NULL) s,
                LATERAL (SELECT * FROM rib_routes(s.snapshot, NULL) WHERE prefix = ANY ((SELECT $2::text[]::inet[])::inet[]) OFFSET 0) v,
                LATERAL (SELECT * FROM rib_attributes WHERE id = v.attributes OFFSET 0) a
            """;
    private static final String PAGE = ROUTE + """
            FROM (SELECT $1::integer) t (id), rib_table_at(t.id, NULL) s,
                LATERAL (SELECT * FROM rib_routes_from(s.snapshot, NULL, $2::text::inet, $3::integer) OFFSET 0) v,
                LATERAL (SELECT * FROM rib_attributes WHERE id = v.attributes OFFSET 0) a
            ORDER BY v.prefix
            """;

    private record Claim(Prefix prefix, @Nullable Long origin) {
        Claim(Sighting route) {
            this(route.prefix(), route.origin());
        }
    }

    private final Sql sql;
    private final CurrentNetwork current;
    private String aspaVersion = "";
    private PathVerifier aspas = new PathVerifier(Map.of());

    public SqlRib(Sql sql, CurrentNetwork current) {
        this.sql = sql;
        this.current = current;
    }

    /** Statistics are always behind during a dump, and must not lead to reading a table of millions for a few routes. */
    @Override
    public <T> T atOnce(Supplier<T> reads) {
        return sql.transaction(() -> {
            sql.script(
                    "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SET LOCAL enable_bitmapscan = off; SET LOCAL random_page_cost = 1");
            return reads.get();
        });
    }

    @Override
    public Tables tables() {
        return new Tables(
                current.read(sql),
                sql.rows("""
                SELECT id, peer_id, view, family = 'ipv6-unicast', upper(state), to_micros(since), routes FROM rib_table
                WHERE family IN ('ipv4-unicast', 'ipv6-unicast')
                """)
                        .map(row -> new Table.Stored(
                                row.getInteger(0),
                                row.getInteger(1),
                                View.parse(row.getString(2)),
                                row.getBoolean(3),
                                TableState.valueOf(row.getString(4)),
                                row.getLong(5),
                                row.getLong(6)))
                        .toList());
    }

    @Override
    public List<Sighting> routesTo(Network network, Collection<Table> tables, Collection<Prefix> prefixes) {
        List<Sighting> found = new ArrayList<>();
        prefixes.stream()
                .collect(Collectors.groupingBy(prefix -> prefix.address().v6()))
                .forEach((v6, ofFamily) -> {
                    Map<Integer, Table> byId = new HashMap<>();
                    tables.stream().filter(table -> table.v6() == v6).forEach(table -> byId.put(table.id(), table));
                    if (!byId.isEmpty()) {
                        sql.run(TO_PREFIXES, byId.keySet().toArray(Integer[]::new), texts(ofFamily))
                                .forEach(row ->
                                        found.add(sighting(network, requireNonNull(byId.get(row.getInteger(0))), row)));
                    }
                });
        return found;
    }

    @Override
    public Page page(Network network, Table table, Prefix first, int rows) {
        List<Sighting> routes = sql.rows(PAGE, table.id(), first.toString(), rows)
                .map(row -> sighting(network, table, row))
                .toList();
        if (routes.size() < rows) {
            return new Page(routes, null);
        }
        // With ADD-PATH the last prefix may have more routes, so it is left to the next page.
        Prefix last = routes.get(rows - 1).prefix();
        return last.equals(first)
                ? page(network, table, first, 2 * rows)
                : new Page(
                        routes.stream()
                                .filter(route -> !route.prefix().equals(last))
                                .toList(),
                        last);
    }

    private static Sighting sighting(Network network, Table table, Row row) {
        return new Sighting(
                table,
                Prefix.parse(row.getString(1)),
                Attributes.of(
                        network,
                        table,
                        row.getString(3),
                        row.getLong(4),
                        Arrays.asList(row.getString(5).split(" ", -1)),
                        row.getLong(6)),
                row.getLong(2));
    }

    @Override
    public List<Prefix> within(Collection<Prefix> prefixes) {
        return prefixes("""
                SELECT text(p.prefix) FROM unnest($1::text[]::inet[]) u (prefix), LATERAL (
                    SELECT prefix FROM rib_pair WHERE prefix > u.prefix AND prefix <= set_masklen(broadcast(u.prefix), -1) OFFSET 0) p
                LIMIT $2
                """, texts(prefixes));
    }

    @Override
    public List<Prefix> originatedBy(Collection<Long> asns) {
        return prefixes("""
                SELECT text(p.prefix) FROM unnest($1::bigint[]) u (asn), LATERAL (
                    SELECT prefix FROM rib_pair WHERE origin_asn = u.asn OFFSET 0) p
                LIMIT $2
                """, asns.toArray(Long[]::new));
    }

    private List<Prefix> prefixes(String statement, Object[] asked) {
        return asked.length == 0
                ? List.of()
                : sql.rows(statement, asked, MAX_PREFIXES)
                        .map(row -> Prefix.parse(row.getString(0)))
                        .toList();
    }

    private static String[] texts(Collection<Prefix> prefixes) {
        return prefixes.stream().map(Prefix::toString).toArray(String[]::new);
    }

    @Override
    public Function<Sighting, Validity> validities(Collection<Sighting> routes) {
        List<Claim> claims = routes.stream().map(Claim::new).distinct().toList();
        Map<Claim, Validity> verdicts = new HashMap<>();
        if (!claims.isEmpty()) {
            for (Row row : sql.run(
                    """
                    SELECT n::integer, v.state, v.reason
                    FROM unnest($1::text[]::inet[], $2::bigint[]) WITH ORDINALITY u(prefix, origin, n),
                        LATERAL (SELECT * FROM origin_validity(u.prefix, u.origin, 'infinity') OFFSET 0) v
                    WHERE (SELECT first_at IS NOT NULL FROM rpki_state)
                    """,
                    new Columns<>(claims)
                            .text(claim -> claim.prefix.toString())
                            .bigint(Claim::origin)
                            .toParameters())) {
                Stream.of(Validity.values())
                        .filter(validity -> validity.state().equals(row.getString(1))
                                && Objects.equals(validity.reason(), row.getString(2)))
                        .forEach(validity -> verdicts.put(claims.get(row.getInteger(0) - 1), validity));
            }
        }
        return route -> verdicts.getOrDefault(new Claim(route), Validity.NOT_FOUND);
    }

    @Override
    public PathVerifier aspas() {
        String version = sql.one("SELECT concat_ws(' ', changed_at, aspas) FROM rpki_state")
                .getString(0);
        if (!version.equals(aspaVersion)) {
            Map<Long, List<Long>> providers = new HashMap<>();
            sql.run("SELECT customer, providers FROM aspa WHERE until = 'infinity'")
                    .forEach(row -> providers.put(row.getLong(0), List.of(row.getArrayOfLongs(1))));
            aspas = providers.equals(aspas.providers()) ? aspas : new PathVerifier(providers);
            aspaVersion = version;
        }
        return aspas;
    }
}
