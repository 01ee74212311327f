package io.ribwatch.system.daemons;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("daemon")
class FrrIT {
    private static final String EXTERNAL = "127.0.4.2";
    private static final String INTERNAL = "127.0.4.3";
    private static final List<String> VERSIONS = List.of("ipv4", "ipv6");
    private static final String CONFIGURATION = """
            hostname %s
            ip prefix-list DROP seq 5 permit 10.66.0.0/16
            route-map IN deny 10
             match ip address prefix-list DROP
            route-map IN permit 20
            router bgp 64500
             bgp router-id 192.0.2.1
             no bgp ebgp-requires-policy
             neighbor 127.0.4.2 remote-as 4200000001
             neighbor 127.0.4.2 passive
             neighbor 127.0.4.2 ebgp-multihop 2
             neighbor 127.0.4.3 remote-as 64500
             neighbor 127.0.4.3 passive
             address-family ipv4 unicast
              neighbor 127.0.4.2 soft-reconfiguration inbound
              neighbor 127.0.4.2 route-map IN in
              neighbor 127.0.4.3 soft-reconfiguration inbound
             exit-address-family
             address-family ipv6 unicast
              neighbor 127.0.4.3 activate
              neighbor 127.0.4.3 soft-reconfiguration inbound
              neighbor 127.0.4.2 activate
              neighbor 127.0.4.2 soft-reconfiguration inbound
             exit-address-family
             bmp targets ribwatch
              bmp monitor ipv4 unicast pre-policy
              bmp monitor ipv4 unicast post-policy
              bmp monitor ipv6 unicast pre-policy
              bmp monitor ipv6 unicast post-policy
              bmp stats interval 100
              bmp connect 127.0.0.1 port %d min-retry 100 max-retry 1000
             exit
            """;

    @Test
    void theRibEqualsWhatVtyshShows(@TempDir Path folder) throws Exception {
        List.of("bgpd", "vtysh", "gobgpd").forEach(Needs::program);
        TestStack stack = TestStack.shared();
        GoBgp.Speaker self = GoBgp.Speaker.at("127.0.4.1", 64500);
        List<String> families = List.of("ipv4-unicast", "ipv6-unicast");
        try (Frr frr = Frr.start(folder, self, CONFIGURATION.formatted("frr-live", stack.bmpPort));
                GoBgp external = GoBgp.start(folder, GoBgp.Speaker.at(EXTERNAL, 4200000001L), self, families, "");
                GoBgp internal = GoBgp.start(folder, GoBgp.Speaker.at(INTERNAL, 64500), self, families, "")) {
            internal.cli("global rib add 10.66.0.0/16 nexthop 192.0.2.8 aspath 64520 local-pref 90");
            internal.cli("global rib add -a ipv6 2001:db8:2::/48 nexthop 2001:db8::8 aspath 64520");
            external.cli(
                    "global rib add 203.0.113.0/24 nexthop 192.0.2.7 origin igp aspath 64510,64511 med 50 community 64510:100 large-community 64510:1:2");
            external.cli("global rib add -a ipv6 2001:db8:1::/48 nexthop 2001:db8::7 med 5");
            awaitAgreement(frr, stack.api, 4, 4);

            // FRR 8.4 reports a route that its policy rejects only while it has accepted another for the prefix.
            external.cli("global rib add 10.66.0.0/16 nexthop 192.0.2.7");
            awaitAgreement(frr, stack.api, 5, 4);

            external.cli("global rib add 203.0.113.0/24 nexthop 192.0.2.9 aspath 64512 community 64510:200");
            external.cli("global rib del -a ipv6 2001:db8:1::/48");
            awaitAgreement(frr, stack.api, 4, 3);

            external.cli("neighbor 127.0.4.1 disable");
            awaitAgreement(frr, stack.api, 2, 2);
            assertThat(stack.api.fields("/peers?router=frr-live&state=down", "address"))
                    .contains(EXTERNAL);
        }
    }

    /** FRR 8.4 says nothing of the removal but by its statistics. A neighbour that was down first needs an operator. */
    @Test
    void aNeighbourThatIsRemovedFromTheConfigurationLeavesNoFaultBehind(@TempDir Path folder) throws Exception {
        List.of("bgpd", "vtysh", "gobgpd").forEach(Needs::program);
        TestStack stack = TestStack.shared();
        Api api = stack.api;
        GoBgp.Speaker self = GoBgp.Speaker.at("127.0.4.1", 64500);
        List<String> families = List.of("ipv4-unicast");
        try (Frr frr = Frr.start(folder, self, CONFIGURATION.formatted("frr-removal", stack.bmpPort));
                GoBgp external = GoBgp.start(folder, GoBgp.Speaker.at(EXTERNAL, 4200000001L), self, families, "");
                GoBgp internal = GoBgp.start(folder, GoBgp.Speaker.at(INTERNAL, 64500), self, families, "")) {
            external.cli("global rib add 203.0.113.0/24 nexthop 192.0.2.7");
            internal.cli("global rib add 198.51.100.0/24 nexthop 192.0.2.8 aspath 64520");
            frr.daemon()
                    .await(() -> assertThat(api.list("/routes?router=frr-removal&view=in-post"))
                            .hasSize(2));
            String removed = peerPath(api, EXTERNAL);
            String shutDown = peerPath(api, INTERNAL);
            frr.daemon()
                    .await(() -> assertThat(api.list(removed + "/statistics")).isNotEmpty());

            frr.configure("no neighbor " + EXTERNAL);

            frr.daemon()
                    .await(() -> assertThat(api.fields(
                                    "/history?router=frr-removal&view=in-post&peer=" + EXTERNAL, "change", "prefix"))
                            .startsWith("withdraw 203.0.113.0/24"));
            assertThat(api.fields(removed + "/events", "previous_state", "state"))
                    .startsWith("up retired");
            assertThat(api.fields("/peers?router=frr-removal", "address", "state"))
                    .contains(INTERNAL + " up")
                    .noneMatch(peer -> peer.startsWith(EXTERNAL));
            assertThat(api.fields("/routes?router=frr-removal", "peer")).containsOnly(INTERNAL);
            assertThat(api.get("/status").get("problems").toString()).doesNotContain("frr-removal");
            assertThat(openAlerts(api)).isEmpty();

            frr.configure("neighbor " + INTERNAL + " shutdown");
            frr.daemon().await(() -> assertThat(openAlerts(api)).containsExactly("peer-down " + INTERNAL));
            frr.configure("no neighbor " + INTERNAL);
            assertThat(api.send("DELETE", "/api/v1" + shutDown).statusCode()).isEqualTo(202);

            frr.daemon().await(() -> assertThat(openAlerts(api)).isEmpty());
            assertThat(api.list("/routes?router=frr-removal")).isEmpty();
            assertThat(api.fields("/peers?router=frr-removal", "address")).doesNotContain(EXTERNAL, INTERNAL);
        }
    }

    private static String peerPath(Api api, String address) {
        return "/peers/"
                + api.fields("/routes?router=frr-removal&peer=" + address, "peer_id")
                        .get(0);
    }

    private static List<String> openAlerts(Api api) {
        return api.list("/alerts").stream()
                .filter(alert -> Api.line(alert, "labels/router", "state").matches("frr-removal (pending|firing)"))
                .map(alert -> Api.line(alert, "name", "labels/peer"))
                .toList();
    }

    private static void awaitAgreement(Frr frr, Api api, int received, int accepted) {
        frr.daemon().await(() -> {
            assertThat(reported(api, "in-pre", "med"))
                    .containsExactlyInAnyOrderElementsOf(received(frr))
                    .hasSize(received);
            assertThat(reported(
                            api,
                            "in-post",
                            "origin",
                            "next_hop",
                            "med",
                            "local_pref",
                            "communities/0",
                            "large_communities/0"))
                    .containsExactlyInAnyOrderElementsOf(accepted(frr))
                    .hasSize(accepted);
        });
    }

    /** FRR 8.4 encodes an external peer's route as if to send it back, with its own AS in front of the path. */
    private static List<String> reported(Api api, String view, String... fields) {
        return api.list("/routes?router=frr-live&view=" + view).stream()
                .map(route ->
                        Api.line(route, "peer", "prefix", "as_path_text").replace(" 64500 4200000001", " 4200000001")
                                + " " + Api.line(route, fields))
                .toList();
    }

    private static List<String> received(Frr frr) throws IOException, InterruptedException {
        List<String> routes = new ArrayList<>();
        for (String version : VERSIONS) {
            for (String peer : List.of(EXTERNAL, INTERNAL)) {
                Api.json(frr.cli("show bgp " + version + " unicast neighbors " + peer + " received-routes json"))
                        .path("receivedRoutes")
                        .forEach(route -> routes.add(peer + " " + Api.line(route, "network", "path", "metric")));
            }
        }
        return routes;
    }

    private static List<String> accepted(Frr frr) throws IOException, InterruptedException {
        List<String> routes = new ArrayList<>();
        for (String version : VERSIONS) {
            String show = "show bgp " + version + " unicast ";
            for (Map.Entry<String, JsonNode> route :
                    Api.json(frr.cli(show + "json")).path("routes").properties()) {
                for (JsonNode path :
                        Api.json(frr.cli(show + route.getKey() + " json")).path("paths")) {
                    String attributes = Api.line(
                            path,
                            "aspath/string",
                            "origin",
                            "nexthops/0/ip",
                            "metric",
                            "locPrf",
                            "community/list/0",
                            "largeCommunity/list/0");
                    routes.add(Api.line(path, "peer/peerId") + " " + route.getKey() + " "
                            + attributes.toLowerCase(Locale.ROOT));
                }
            }
        }
        return routes;
    }
}
