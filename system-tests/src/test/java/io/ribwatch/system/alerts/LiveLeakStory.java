package io.ribwatch.system.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.daemons.Frr;
import io.ribwatch.system.daemons.GoBgp;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Wait;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A real FRR between two providers, which are real GoBGP speakers. Neither program reports Adj-RIB-Out, so what FRR
 * announces to South shows in what South reports to have received.
 */
abstract class LiveLeakStory {
    private static final String EDGE = """
            hostname live-edge
            ip prefix-list OURS seq 5 permit 100.90.0.0/16
            route-map EXPORT permit 10
             match ip address prefix-list OURS
             set ip next-hop 192.0.2.1
            router bgp 64900
             bgp router-id 192.0.2.1
             no bgp ebgp-requires-policy
             no bgp network import-check
             bgp route-map delay-timer 1
             neighbor PROVIDERS peer-group
             neighbor PROVIDERS remote-as external
             neighbor PROVIDERS passive
             neighbor PROVIDERS ebgp-multihop 2
             neighbor 127.0.5.2 peer-group PROVIDERS
             neighbor 127.0.5.3 peer-group PROVIDERS
             address-family ipv4 unicast
              network 100.90.0.0/16
              neighbor PROVIDERS soft-reconfiguration inbound
              neighbor PROVIDERS route-map EXPORT out
             exit-address-family
             bmp targets ribwatch
              bmp monitor ipv4 unicast pre-policy
              bmp monitor ipv4 unicast post-policy
              bmp connect 127.0.0.1 port %d min-retry 100 max-retry 1000
             exit
            """;

    private static final String NETWORK = """
            neighbors:
              - {asn: 64901, name: North, role: provider}
              - {asn: 64902, name: South, role: provider}
            bogons: {except: [100.64.0.0/10, AS64900-AS64910]}
            """;

    private final AlertStack alerts;

    LiveLeakStory(AlertStack alerts) {
        this.alerts = alerts;
    }

    @Test
    void aWrongExportPolicyPagesAndMendingItResolvesThePage(@TempDir Path folder) throws Exception {
        List.of("bgpd", "vtysh", "gobgpd").forEach(Needs::program);
        int bmpPort = alerts.stack().bmpPort;
        GoBgp.Speaker self = GoBgp.Speaker.at("127.0.5.1", 64900);
        List<String> families = List.of("ipv4-unicast");
        alerts.applyNetwork(NETWORK);
        try (Frr edge = Frr.start(folder, self, EDGE.formatted(bmpPort));
                GoBgp north = GoBgp.start(folder, GoBgp.Speaker.at("127.0.5.2", 64901), self, families, "");
                GoBgp south = GoBgp.start(
                        folder,
                        GoBgp.Speaker.at("127.0.5.3", 64902),
                        self,
                        families,
                        GoBgp.reportingTo(bmpPort, "live-south", "pre-policy"))) {
            north.cli("global rib add 100.91.0.0/16 nexthop 192.0.2.2 aspath 64910");
            awaitRoutes("router=live-edge&view=in-post&peer=127.0.5.2", "100.91.0.0/16");
            awaitRoutes("router=live-south", "100.90.0.0/16");
            assertThat(alerts.mentions("neighbor", "South")).isEmpty();

            edge.cli("configure terminal", "ip prefix-list OURS seq 10 permit 0.0.0.0/0 le 24");
            south.daemon().await(() -> assertThat(south.cli("global rib")).contains("100.91.0.0/16"));
            alerts.awaitTold("neighbor", "South", "severity", "firing export-leak critical");
            assertThat(alerts.summary("neighbor", "South"))
                    .contains("live-edge leaks 1 route", "from North (AS64901", "to South (AS64902, 127.0.5.3)");

            edge.cli("configure terminal", "no ip prefix-list OURS seq 10 permit 0.0.0.0/0 le 24");
            alerts.awaitTold(
                    "neighbor", "South", "severity", "firing export-leak critical", "resolved export-leak critical");
            awaitRoutes("router=live-south", "100.90.0.0/16");
        } finally {
            alerts.applyNetwork("{}");
        }
    }

    private void awaitRoutes(String filters, String... prefixes) {
        Wait.until(() -> assertThat(alerts.stack().api.fields("/routes?" + filters, "prefix"))
                .containsExactly(prefixes));
    }
}
