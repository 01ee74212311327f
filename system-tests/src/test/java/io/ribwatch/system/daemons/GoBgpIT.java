package io.ribwatch.system.daemons;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Wait;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("daemon")
class GoBgpIT {
    @Test
    void anAnnouncementAppearsAndAWithdrawalAndAShutdownRemoveIt(@TempDir Path folder) throws Exception {
        Needs.program("gobgpd");
        TestStack stack = TestStack.shared();
        GoBgp.Speaker a = GoBgp.Speaker.at("127.0.1.1", 64500);
        GoBgp.Speaker b = GoBgp.Speaker.at("127.0.1.2", 4200000001L);
        List<String> families = List.of("ipv4-unicast", "ipv6-unicast");
        try (GoBgp monitored = GoBgp.start(
                        folder, a, b, families, GoBgp.reportingTo(stack.bmpPort, "gobgp-pair", "pre-policy"));
                GoBgp neighbor = GoBgp.start(folder, b, a, families, "")) {
            monitored.awaitEstablished();
            String routes = "/routes?router=gobgp-pair";

            neighbor.cli(
                    "global rib add 203.0.113.0/24 nexthop 192.0.2.7 origin igp aspath 64510,64511 med 50 community 64510:100 large-community 64510:1:2");
            neighbor.cli("global rib add -a ipv6 2001:db8:1::/48 nexthop 2001:db8::7");
            Wait.until(() -> assertThat(stack.api.fields(
                            routes,
                            "prefix",
                            "peer",
                            "peer_asn",
                            "as_path",
                            "origin_asn",
                            "next_hop",
                            "med",
                            "communities",
                            "large_communities"))
                    .containsExactlyInAnyOrder(
                            "203.0.113.0/24 127.0.1.2 4200000001 [4200000001,64510,64511] 64511 192.0.2.7 50 [\"64510:100\"] [\"64510:1:2\"]",
                            "2001:db8:1::/48 127.0.1.2 4200000001 [4200000001] 4200000001 2001:db8::7 null [] []"));

            neighbor.cli("global rib del 203.0.113.0/24");
            Wait.until(() -> assertThat(stack.api.fields(routes, "prefix")).containsExactly("2001:db8:1::/48"));

            neighbor.cli("neighbor 127.0.1.1 disable");
            Wait.until(() -> assertThat(stack.api.fields("/peers?router=gobgp-pair", "state"))
                    .containsExactly("down"));
            assertThat(stack.api.list(routes)).isEmpty();
        }
    }

    /** GoBGP withdraws such a route from its post-policy view only after the soft reset that the manual advises. */
    @ParameterizedTest
    @CsvSource({"pre, in-pre, false", "local-rib, loc-rib, false", "all, in-post, true"})
    void aRouteOfTheFirstDumpCanBeWithdrawn(String policy, String view, boolean softReset, @TempDir Path folder)
            throws Exception {
        Needs.program("gobgpd");
        TestStack stack = TestStack.shared();
        GoBgp.Speaker a = GoBgp.Speaker.at("127.0.1.5", 64500);
        GoBgp.Speaker b = GoBgp.Speaker.at("127.0.1.6", 64501);
        List<String> families = List.of("ipv4-unicast");
        try (GoBgp monitored = GoBgp.start(folder, a, b, families, "");
                GoBgp neighbor = GoBgp.start(folder, b, a, families, "")) {
            monitored.awaitEstablished();
            neighbor.cli("global rib add 100.66.1.0/24 nexthop 192.0.2.7");
            monitored
                    .daemon()
                    .await(() -> assertThat(monitored.cli("global rib")).contains("100.66.1.0/24"));
            String routes = "/routes?prefix=100.66.1.0/24&view=" + view;

            monitored.cli("bmp add 127.0.0.1:" + stack.bmpPort + " " + policy);
            Wait.until(
                    () -> assertThat(stack.api.fields(routes, "as_path_text")).containsExactly("64501"));

            if (softReset) {
                monitored.cli("neighbor 127.0.1.6 softresetin");
            }
            neighbor.cli("global rib del 100.66.1.0/24");
            Wait.until(() -> assertThat(stack.api.list(routes)).isEmpty());
        }
    }
}
