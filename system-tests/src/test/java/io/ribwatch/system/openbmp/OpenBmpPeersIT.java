package io.ribwatch.system.openbmp;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class OpenBmpPeersIT extends ViewsCase {
    private static final BmpWriter OTHER = BmpWriter.peer("2001:db8::2", 64502);
    private static final String DOWNS = """
            SELECT host(p.peer_addr), downs FROM bgp_peers p JOIN (
                SELECT peer_hash_id, count(*) AS downs FROM peer_event_log WHERE state = 'down' GROUP BY 1) e
                ON e.peer_hash_id = p.hash_id
            WHERE p.hash_id IN ($peers) ORDER BY 1
            """;

    @Test
    void aPeerThatWentDownIsRecentInUtc() throws Exception {
        router.up(PEER).up(OTHER).down(PEER).up(PEER);
        router.send(PEER.down(3, hex("ff".repeat(16) + "0015 03 06 02")));
        scene.settle(PEER, OTHER);

        assertThat(rows("""
                SELECT host(peer_addr), peer_as, bmp_reason, bgp_err_code, bgp_err_subcode, pg_typeof(timestamp)
                FROM bgp_peers WHERE hash_id IN ($peers) AND state = 'down'
                    AND timestamp BETWEEN (now() AT TIME ZONE 'UTC') - interval '10 minutes'
                        AND (now() AT TIME ZONE 'UTC') + interval '1 minute'
                """)).containsExactly("198.51.100.1 64501 3 6 2 timestamp without time zone");
        assertThat(rows(DOWNS)).containsExactly("198.51.100.1 2");
        assertThat(rows("""
                SELECT state, bmp_reason, local_asn FROM peer_event_log
                WHERE peer_hash_id = (SELECT hash_id FROM bgp_peers WHERE hash_id IN ($peers) AND isipv4) ORDER BY id
                """)).containsExactly("up null null", "down 4 null", "up null 64500", "down 3 64500");
    }

    @Test
    void aRetiredPeerLeavesThePeersAndKeepsItsEventsAndHistory() throws Exception {
        router.up(PEER).announce(PEER, 64510, "10.77.0.0/16").endOfRib(PEER);
        scene.settle(PEER);
        String hash = "'"
                + rows("SELECT hash_id FROM bgp_peers WHERE hash_id IN ($peers)")
                        .get(0) + "'";

        router.send(PEER.down(5, new byte[0]));

        Wait.until(() -> assertThat(rows("SELECT prefix, iswithdrawn FROM ip_rib_log WHERE peer_hash_id = " + hash))
                .containsExactly("10.77.0.0/16 t"));
        assertThat(rows("SELECT state FROM peer_event_log WHERE peer_hash_id = " + hash + " ORDER BY id"))
                .containsExactly("up", "down");
        assertThat(rows("SELECT peerip FROM v_peers WHERE peer_hash_id = " + hash))
                .isEmpty();
    }

    @Test
    void aLostRouterTakesEachPeerDownOnce() throws Exception {
        router.up(PEER).up(OTHER).down(PEER);
        scene.settle(PEER, OTHER);
        String downSince = "SELECT timestamp FROM bgp_peers WHERE hash_id IN ($peers) AND isipv4";
        List<String> before = rows(downSince);

        router.close();

        Wait.until(() -> assertThat(rows("SELECT peer_state, router_state FROM v_peers WHERE peer_hash_id IN ($peers)"))
                .containsExactly("down down", "down down"));
        assertThat(rows(DOWNS)).containsExactly("198.51.100.1 1", "2001:db8::2 1");
        assertThat(rows(downSince)).isEqualTo(before);
    }

    @Test
    void capabilitiesAndCountersHaveOpenBmpsForms() throws Exception {
        byte[] open = BmpWriter.open(
                64501,
                hex("01 04 0001 00 80  01 04 4004 00 47  45 04 0002 01 03"
                        + "01 04 0001 00 84  01 04 0002 00 86  01 04 0001 00 49  01 04 0002 00 05"));
        router.send(PEER.up(open, open, new byte[0]));
        router.send(PEER.message(BmpMessage.STATISTICS, hex("""
                00000004  0000 0004 00000007  0008 0008 ffffffffffffffff
                0009 000b 0001 01 0000000000000064  0009 000b 0002 01 0000000000000005
                """.replace('\n', ' '))));
        scene.settle(PEER);

        assertThat(rows("SELECT recvcapabilities FROM v_peers WHERE peer_hash_id IN ($peers)"))
                .singleElement()
                .asString()
                .contains(" afi=1 safi=128 ", " afi=16388 safi=71 ", "ADD Path (69) : afi=2 safi=1 : ipv6-unicast both")
                .contains(" afi=1 safi=132 ", " afi=2 safi=134 ", " afi=1 safi=73 ", " afi=2 safi=5 ");
        assertThat(rows("""
                SELECT prefixes_rejected, known_dup_prefixes, num_routes_adj_rib_in, num_routes_local_rib
                FROM stat_reports WHERE peer_hash_id IN ($peers)
                """)).containsExactly("7 null 105 null");
    }
}
