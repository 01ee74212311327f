package io.ribwatch.system.daemons;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("daemon")
class GoBgpFamiliesIT {
    /** Each family as GoBGP's configuration and as its command line name it. */
    private static final Map<String, String> FAMILIES = Map.of(
            "ipv4-unicast", "ipv4",
            "ipv6-unicast", "ipv6",
            "l3vpn-ipv4-unicast", "vpnv4",
            "l3vpn-ipv6-unicast", "vpnv6",
            "l2vpn-evpn", "evpn",
            "ipv4-flowspec", "ipv4-flowspec");

    private static final String FIRST = """
            ipv4 add 203.0.113.0/24 nexthop 192.0.2.7 origin igp aspath 64510,64511 med 50 community 64510:100 large-community 64510:1:2
            ipv6 add 2001:db8:1::/48 nexthop 2001:db8::7
            vpnv4 add 10.1.0.0/24 label 100 rd 64501:1 rt 64501:10 nexthop 192.0.2.7
            vpnv4 add 10.1.0.0/24 label 101 rd 192.0.2.7:2 rt 64501:11 nexthop 192.0.2.7
            vpnv6 add 2001:db8:2::/48 label 102 rd 64501:1 rt 64501:10 nexthop 2001:db8::7
            evpn add a-d esi 0 etag 7 label 199 rd 64501:2 rt 64501:20 nexthop 192.0.2.7
            evpn add macadv 02:00:00:00:00:01 10.2.0.1 etag 7 label 200 rd 64501:2 rt 64501:20 nexthop 192.0.2.7
            evpn add multicast 192.0.2.7 etag 7 rd 64501:2 rt 64501:20 nexthop 192.0.2.7
            evpn add esi 192.0.2.7 esi 0 rd 64501:2 rt 64501:20 nexthop 192.0.2.7
            evpn add prefix 10.3.0.0/24 gw 0.0.0.0 etag 0 label 300 rd 64501:2 rt 64501:20 nexthop 192.0.2.7
            ipv4-flowspec add match destination 10.4.0.0/24 protocol tcp destination-port ==80 then discard
            ipv4-flowspec add match destination 10.4.0.0/24 protocol udp then rate-limit 1000
            """;

    private static final String THEN = """
            vpnv4 add 10.1.0.0/24 label 110 rd 64501:1 rt 64501:12 nexthop 192.0.2.8
            evpn add prefix 10.3.0.0/24 gw 0.0.0.0 etag 0 label 301 rd 64501:2 rt 64501:21 nexthop 192.0.2.8
            vpnv4 del 10.1.0.0/24 label 101 rd 192.0.2.7:2
            evpn del macadv 02:00:00:00:00:01 10.2.0.1 etag 7 label 200 rd 64501:2
            ipv4-flowspec del match destination 10.4.0.0/24 protocol tcp destination-port ==80
            """;

    @Test
    void theRibEqualsWhatTheCliShowsInEveryFamily(@TempDir Path folder) throws Exception {
        Needs.program("gobgpd");
        TestStack stack = TestStack.shared();
        GoBgp.Speaker a = GoBgp.Speaker.at("127.0.1.3", 64500);
        GoBgp.Speaker b = GoBgp.Speaker.at("127.0.1.4", 4200000001L);
        List<String> families = List.copyOf(FAMILIES.keySet());
        try (GoBgp monitored = GoBgp.start(
                        folder, a, b, families, GoBgp.reportingTo(stack.bmpPort, "gobgp-families", "pre-policy"));
                GoBgp neighbor = GoBgp.start(folder, b, a, families, "")) {
            monitored.awaitEstablished();

            change(neighbor, FIRST);
            awaitAgreement(monitored, stack.api, 12);

            change(neighbor, THEN);
            awaitAgreement(monitored, stack.api, 9);
        }
    }

    private static void change(GoBgp speaker, String commands) throws IOException, InterruptedException {
        for (String command : commands.lines().toList()) {
            speaker.cli("global rib -a " + command);
        }
    }

    private static void awaitAgreement(GoBgp monitored, Api api, int routes) {
        monitored.daemon().await(() -> {
            List<String> shown = new ArrayList<>();
            for (String family : FAMILIES.values()) {
                shown.addAll(GoBgpRib.ofDaemon(monitored.cli("-j neighbor 127.0.1.4 adj-in -a " + family)));
            }
            assertThat(api.list("/routes?router=gobgp-families"))
                    .map(GoBgpRib::ofRibwatch)
                    .containsExactlyInAnyOrderElementsOf(shown)
                    .hasSize(routes);
        });
    }
}
