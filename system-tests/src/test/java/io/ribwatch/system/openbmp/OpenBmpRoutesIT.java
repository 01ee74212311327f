package io.ribwatch.system.openbmp;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.system.mrt.Archive;
import io.ribwatch.system.stack.InProcess;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.update.UpdateWriter;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenBmpRoutesIT extends ViewsCase {
    private static final BmpWriter OTHER = BmpWriter.peer("198.51.100.2", 64502);
    private static final String A = "100.77.1.0/24";
    private static final String B = "100.77.2.0/24";
    private static final String C = "100.77.3.0/24";

    private List<String> rib() throws Exception {
        scene.settle(PEER);
        return rows("SELECT prefix, origin_as, iswithdrawn FROM ip_rib WHERE peer_hash_id IN ($peers) ORDER BY prefix");
    }

    @Test
    void aRouteHasOneRowThroughItsLife() throws Exception {
        // Withdrawn within the first dump, which leaves a tombstone.
        router.up(PEER).announce(PEER, 1, A, B, C).withdraw(PEER, C);
        assertThat(rib()).containsExactly(A + " 1 f", B + " 1 f", C + " 1 t");
        String identities =
                "SELECT hash_id, first_added_timestamp FROM ip_rib WHERE peer_hash_id IN ($peers) ORDER BY 1";
        List<String> first = rows(identities);

        router.endOfRib(PEER)
                .withdraw(PEER, B)
                .announce(PEER, 2, B)
                .withdraw(PEER, B)
                .announce(PEER, 3, C);
        assertThat(rib()).containsExactly(A + " 1 f", B + " 2 t", C + " 3 f");
        assertThat(rows(identities)).isEqualTo(first);

        router.down(PEER);
        assertThat(rib()).containsExactly(A + " 1 t", B + " 2 t", C + " 3 t");
        String withPeer = """
                SELECT prefix FROM ip_rib r JOIN peer_event_log e USING (peer_hash_id, timestamp)
                WHERE peer_hash_id IN ($peers) AND state = 'down' ORDER BY 1
                """;
        assertThat(rows(withPeer)).containsExactly(A, C);

        router.up(PEER).announce(PEER, 1, A);
        assertThat(rib()).containsExactly(A + " 1 f", B + " 2 t", C + " 3 t");

        router.endOfRib(PEER);
        scene.api.awaitTables(name, "198.51.100.1 in-pre ipv4-unicast synced 1");
        assertThat(rib()).containsExactly(A + " 1 f", B + " 2 t", C + " 3 t");
        assertThat(rows(withPeer)).containsExactly(C);
        assertThat(rows("""
                SELECT prefix, event, as_path FROM v_ip_routes_history WHERE peer_hash_id IN ($peers) ORDER BY id
                """))
                .containsExactly(
                        C + " Withdrawn {64501,1}",
                        B + " Withdrawn {64501,1}",
                        B + " Advertised {64501,2}",
                        B + " Withdrawn {64501,2}",
                        C + " Advertised {64501,3}",
                        C + " Withdrawn {64501,3}");
        String sums = "sum(updates), sum(withdraws) FROM %s WHERE peer_hash_id IN ($peers)";
        assertThat(rows("SELECT " + sums.formatted("stats_chg_bypeer"))).containsExactly("2 4");
        assertThat(rows("SELECT prefix, " + sums.formatted("stats_chg_byprefix") + " GROUP BY 1"))
                .containsExactlyInAnyOrder(B + " 1 2", C + " 1 2");
        assertThat(rows("SELECT origin_as, " + sums.formatted("stats_chg_byasn") + " GROUP BY 1"))
                .containsExactlyInAnyOrder("1 0 2", "2 1 1", "3 1 1");
    }

    @Test
    void viewsAreToldApartAndCountedOnce() throws Exception {
        router.up(PEER).up(OTHER).announce(PEER, 4200077001L, A, B).announce(PEER, 4200077001L, "2001:db8:77::/48");
        router.announce(PEER.in(View.IN_POST), 4200077001L, A).announce(OTHER, 4200077001L, A);
        router.announce(OTHER.in(View.OUT_POST), 4200077001L, B).withdraw(OTHER, A);
        scene.settle(PEER, OTHER);

        assertThat(rows("""
                SELECT peername, prefix, isprepolicy, isadjribin FROM v_ip_routes
                WHERE peer_hash_id IN ($peers) AND isipv4 AND NOT iswithdrawn
                """))
                .containsExactlyInAnyOrder(
                        "198.51.100.1 " + A + " t t",
                        "198.51.100.1 " + B + " t t",
                        "198.51.100.1 " + A + " f t",
                        "198.51.100.2 " + B + " f f");
        assertThat(rows("""
                SELECT DISTINCT ON (peername) peername, v4_prefixes, v6_prefixes
                FROM v_peers JOIN stats_peer_rib USING (peer_hash_id)
                WHERE peer_hash_id IN ($peers) AND interval_time > now() AT TIME ZONE 'UTC' - interval '20 minutes'
                ORDER BY peername, interval_time DESC
                """)).containsExactly("198.51.100.1 2 1", "198.51.100.2 0 0");
        String global = """
                SELECT prefix, iswithdrawn, num_peers, advertising_peers, withdrawn_peers FROM global_ip_rib
                WHERE recv_origin_as = 4200077001 AND family(prefix) = 4 ORDER BY 1
                """;
        String origins = "SELECT v4_prefixes, v6_prefixes FROM stats_ip_origins WHERE asn = 4200077001";
        assertThat(rows(global)).containsExactly(A + " f 2 1 1", B + " f 1 1 0");
        assertThat(rows(origins)).containsExactly("2 1");

        router.down(PEER);
        scene.settle(PEER);
        assertThat(rows(global)).containsExactly(A + " t 2 0 2", B + " t 1 0 1");
        assertThat(rows(origins)).isEmpty();
    }

    @Test
    void attributesJoinWithOrWithoutThePeer() throws Exception {
        UpdateWriter update = UpdateWriter.path(AsPath.parse("(65001) 64501 {64511,64512}"))
                .attribute(AttributeType.COMMUNITIES, hex("fbf50001 fbf50002"))
                .announce("192.0.2.1", "100.77.4.0/24");
        router.up(PEER).up(OTHER);
        scene.send(PEER, update).send(OTHER, update).settle(PEER, OTHER);

        String join = """
                SELECT as_path, as_path_count, a.origin_as, med, community_list, large_community_list, next_hop
                FROM ip_rib r JOIN base_attrs a ON a.hash_id = r.base_attr_hash_id %s WHERE r.peer_hash_id IN ($peers)
                """;
        String row = "{65001,64501,64511,64512} 4 0 0 {64501:1,64501:2} {} 192.0.2.1";
        for (String peer : List.of("", "AND a.peer_hash_id = r.peer_hash_id", "AND r.peer_hash_id = a.peer_hash_id")) {
            assertThat(rows(join.formatted(peer))).containsExactly(row, row);
        }
        assertThat(rows("SELECT recv_origin_as, num_peers FROM global_ip_rib WHERE prefix = '100.77.4.0/24'"))
                .containsExactly("0 2");
        assertThatThrownBy(() -> rows("SELECT 1 FROM base_attrs a JOIN bgp_peers p ON p.hash_id = a.peer_hash_id"))
                .hasMessageContaining("peers share the rows of base_attrs");
        assertThatThrownBy(() -> rows("SELECT 1 FROM base_attrs WHERE peer_hash_id IN ($peers)"))
                .isInstanceOf(SQLException.class);
    }

    @Test
    void routesJoinTheRegistries() throws Exception {
        router.up(PEER)
                .announce(PEER, 4200077002L, "100.78.0.0/16", "100.78.1.0/24", "100.78.16.0/20", "100.79.0.0/16");
        router.withdraw(PEER, "100.78.16.0/20");
        scene.settle(PEER);

        try (Reader loaded = Reader.after(database, """
                INSERT INTO vrp VALUES (now(), 'infinity', 4200077002, 20, '100.78.0.0/16'),
                    (now(), 'infinity', 4200077003, 16, '100.78.0.0/16'), ('epoch', now(), 1, 24, '100.79.0.0/16');
                INSERT INTO as_name VALUES (4200077002, 'EXAMPLE', 'Example Ltd', 'NL');
                INSERT INTO irr_route VALUES (4200077002, '100.78.0.0/16', 'RADB', 'one'),
                    (4200077002, '100.78.0.0/16', 'RIPE', 'two'), (1, '100.78.0.0/16', 'ARIN', 'old');
                INSERT INTO geo_prefix VALUES (52.4, 4.9, '100.78.0.0/17', 'NL', 'Noord-Holland', 'Amsterdam');
                INSERT INTO exchange_peer (id, asn, ipv4, route_server, exchange_id, exchange)
                VALUES (-1, 4200077002, '192.0.2.7', true, 7, 'Example-IX')
                """)) {
            for (String covers : List.of("v.prefix >>= r.prefix", "r.prefix <<= v.prefix")) {
                assertThat(loaded.rows(fill("""
                        SELECT r.prefix, r.prefix_len <= v.prefix_len_max FROM ip_rib r
                        JOIN rpki_validator v ON %s AND v.origin_as = r.origin_as
                        WHERE NOT r.iswithdrawn AND r.peer_hash_id IN ($peers) ORDER BY 1
                        """.formatted(covers))))
                        .containsExactly("100.78.0.0/16 t", "100.78.1.0/24 f");
            }
            assertThat(loaded.rows(fill("""
                    SELECT prefix, v.origin_as FROM ip_rib r
                    JOIN rpki_validator v USING (prefix)
                    WHERE NOT iswithdrawn AND r.prefix_len <= prefix_len_max AND r.origin_as <> v.origin_as
                        AND peer_hash_id IN ($peers)
                    """))).containsExactly("100.78.0.0/16 4200077003");
            assertThat(loaded.rows("""
                    SELECT prefix, rpki_origin_as, irr_origin_as, irr_source, as_name
                    FROM global_ip_rib JOIN info_asn ON asn = recv_origin_as
                    WHERE recv_origin_as = 4200077002 AND prefix_len = 16 ORDER BY 1
                    """))
                    .containsExactly(
                            "100.78.0.0/16 4200077002 4200077002 RADB EXAMPLE", "100.79.0.0/16 null null null EXAMPLE");
            assertThat(loaded.rows("SELECT origin_as, descr FROM info_route WHERE prefix >>= '100.78.0.1' ORDER BY 1"))
                    .containsExactly("1 old", "4200077002 one");
            assertThat(loaded.rows(
                            fill("SELECT city FROM v_ip_routes_geo WHERE peer_hash_id IN ($peers) ORDER BY prefix")))
                    .containsExactly("Amsterdam", "Amsterdam", "null");
            assertThat(loaded.rows("SELECT ix_name, peer_ipv6 FROM pdb_exchange_peers WHERE peer_asn = 4200077002"))
                    .containsExactly("Example-IX ::");
        }
    }

    @Test
    void anArchiveShowsOnlyOnRequest(@TempDir Path folder) throws Exception {
        router.up(PEER);
        scene.settle(PEER);
        Instant time = Instant.parse("2014-03-01T12:00:00Z");
        Archive archive = new Archive().table(time).route(time, Archive.FIRST, "100.77.9.0/24", 65_001);
        InProcess.run(Archive.importing(TestStack.shared(), "openbmp-archive", archive.save(folder)));

        String routes =
                "SELECT routername, date_trunc('second', lastmodified) FROM v_ip_routes WHERE prefix = '100.77.9.0/24'";
        assertThat(rows(routes)).isEmpty();
        assertThat(rows("SELECT 1 FROM global_ip_rib WHERE prefix = '100.77.9.0/24'"))
                .isEmpty();
        reader.execute("SET ribwatch.imports = on");
        assertThat(rows(routes)).containsExactly("openbmp-archive 2014-03-01 12:00:00");
    }

    @Test
    void prefixOperatorsAnswerAsPostgresqlsOwn() throws Exception {
        router.up(PEER).announce(PEER, 1, "0.0.0.0/0", "100.64.0.0/10", A, "100.77.1.128/25", "100.77.1.129/32", B);
        router.announce(PEER, 1, "::/0", "2001:db8:77::/48");
        scene.settle(PEER);

        String query = fill("SELECT prefix FROM ip_rib WHERE peer_hash_id IN ($peers) AND %s ORDER BY 1");
        for (String operator : List.of(">>=", ">>", "&&", "<<=", "<<")) {
            for (String value : List.of(
                    "'0.0.0.0/0'",
                    "'" + A + "'",
                    "'100.77.1.129'",
                    "'2001:db8:77::1'",
                    "inet '100.77.1.9/24'",
                    "cidr '100.77.0.0/16'")) {
                for (String form : List.of("%1$s %2$s %3$s", "%3$s %2$s %1$s")) {
                    assertThat(reader.rows(query.formatted(form.formatted("prefix", operator, value))))
                            .as(form.formatted("prefix", operator, value))
                            .isEqualTo(reader.rows(query.formatted(
                                    form.formatted("prefix", "OPERATOR(pg_catalog." + operator + ")", value))));
                }
            }
        }
        assertThatThrownBy(() -> reader.rows(query.formatted("'100.77.1.9/24' >>= prefix")))
                .hasMessageContaining("has host bits: write 100.77.1.0/24");
    }

    @Test
    void lookupsReadOnlyTheirRows() throws Exception {
        router.up(PEER).up(OTHER).announceMany(PEER, 4200077004L, 60_000).announce(OTHER, 4200077005L, "10.7.7.0/24");
        scene.settle(PEER, OTHER);
        String other = rows("SELECT hash_id FROM bgp_peers WHERE hash_id IN ($peers) AND peer_as = 64502")
                .get(0);

        try (Reader planned = Reader.after(database, """
                INSERT INTO vrp SELECT now(), 'infinity', 4200100000 + n, 24, set_masklen(inet '10.0.0.0' + 256 * n, 24)
                FROM generate_series(1, 20000) n;
                -- Sixty thousand routes fill too few blocks for reading them all to show.
                INSERT INTO route_block SELECT table_id, block + 100000 * n, slots, attributes, sinces, generations
                FROM route_block, generate_series(1, 20) n WHERE table_id IN (SELECT id FROM rib_table WHERE routes = 60000);
                ANALYZE vrp, route_block, route_history, destination, rib_table, peer, router, prefix_origin, attribute_set
                """)) {
            for (String query : List.of(
                    "SELECT * FROM v_ip_routes WHERE prefix = '10.7.7.0/24'",
                    "SELECT * FROM ip_rib WHERE prefix >>= '10.7.7.7' AND peer_hash_id IN ($peers)",
                    "SELECT * FROM v_ip_routes WHERE prefix && '10.7.4.0/22' AND peer_hash_id IN ($peers)",
                    "SELECT * FROM ip_rib WHERE prefix <<= '10.7.4.0/22' AND peer_hash_id IN ($peers)",
                    "SELECT * FROM v_ip_routes WHERE peer_hash_id = '" + other + "'",
                    "SELECT * FROM global_ip_rib WHERE prefix >>= '10.7.7.7'",
                    "SELECT * FROM global_ip_rib WHERE recv_origin_as = 4200077005",
                    "SELECT * FROM ip_rib r JOIN rpki_validator v ON r.prefix <<= v.prefix WHERE peer_hash_id = '"
                            + other + "'",
                    "SELECT * FROM ip_rib JOIN rpki_validator v USING (prefix) WHERE v.origin_as = 4200101799")) {
                assertThat(planned.rows(fill(query))).as(query).isNotEmpty();
                for (String table : List.of("route_block", "destination", "prefix_origin", "vrp")) {
                    assertThat(planned.rowsRead(table, fill(query)))
                            .as("%s in %s", table, query)
                            .isLessThan(2_000);
                }
            }
        }
    }
}
