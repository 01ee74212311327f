package io.ribwatch.system.routers;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** UPDATEs of real routers, through the running services, against what ExaBGP reads from them. */
class SampleUpdatesIT {
    private static final Map<String, String> FAMILIES = Map.of(
            "ipv4 unicast", "ipv4-unicast",
            "ipv4 mpls-vpn", "ipv4-vpn",
            "ipv4 flow", "ipv4-flowspec",
            "ipv6 flow", "ipv6-flowspec",
            "ipv4 sr-policy", "ipv4-sr-policy",
            "bgp-ls bgp-ls", "link-state");

    @TestFactory
    Stream<DynamicTest> everyUpdateGivesWhatExaBgpReads() throws IOException {
        return Api.json(Files.readString(Needs.sharedData("updates.json"))).properties().stream()
                .map(sample -> DynamicTest.dynamicTest(
                        sample.getKey(), () -> check("sample-" + sample.getKey(), sample.getValue())));
    }

    private static void check(String router, JsonNode sample) throws IOException {
        JsonNode reads = sample.get("exabgp_reads");
        try (Scene scene = Scene.of(router)) {
            scene.router.up(PEER).send(PEER.monitor(hex(sample.get("update").asText())));
            List<JsonNode> routes = scene.settle(PEER).api.list("/routes?router=" + router);
            assertThat(scene.counter("malformed")).isZero();

            assertThat(scene.counter("withdrawn/evpn"))
                    .isEqualTo(reads.at("/withdraw/l2vpn evpn").size());
            assertThat(scene.peers("not_decoded")).containsExactly("[]");
            if (reads.has("announce")) {
                assertThat(routes).hasSize(1);
                checkRoute(routes.get(0), reads);
            } else {
                assertThat(routes).isEmpty();
            }
        }
    }

    private static void checkRoute(JsonNode route, JsonNode reads) {
        Map.Entry<String, JsonNode> family =
                reads.get("announce").properties().iterator().next();
        Map.Entry<String, JsonNode> nextHop =
                family.getValue().properties().iterator().next();
        // ExaBGP reads the one sample with an unannounced path ID as four default routes, and then the real one.
        JsonNode nlri = nextHop.getValue().get(nextHop.getValue().size() - 1);
        JsonNode attributes = reads.get("attribute");

        assertThat(Api.line(route, "family", "next_hop"))
                .isEqualTo(
                        FAMILIES.get(family.getKey()) + " " + nextHop.getKey().replace("no-nexthop", "null"));
        assertThat(Api.line(
                        route,
                        "origin",
                        "med",
                        "local_pref",
                        "originator_id",
                        "cluster_list/0",
                        "as_path/0",
                        "extended_communities/0"))
                .isEqualTo(Api.line(
                        attributes,
                        "origin",
                        "med",
                        "local-preference",
                        "originator-id",
                        "cluster-list/0",
                        "as-path/0/value/0",
                        "extended-community/0/string"));
        if (nlri.has("nlri")) {
            assertThat(Api.line(route, "prefix", "rd", "labels/0"))
                    .isEqualTo(Api.line(nlri, "nlri", "rd", "label/0/0"));
            assertThat(route.path("prefix_sid").findValuesAsText("sid")).isEqualTo(attributes.findValuesAsText("sid"));
        } else if (nlri.has("ls-nlri-type")) {
            checkLinkState(route, nlri, attributes.get("bgp-ls"));
        } else if (nlri.has("endpoint")) {
            assertThat(route.get("nlri")).isEqualTo(nlri);
        } else {
            checkFlow(route.get("nlri"), nlri);
        }
    }

    private static void checkFlow(JsonNode flow, JsonNode read) {
        assertThat(Api.line(flow, "destination", "source", "protocol"))
                .isEqualTo(Api.line(read, "destination-ipv6/0", "source-ipv6/0", "next-header")
                        .replace("/0 ", " "));
        String inExaBgpsNotation = Api.line(flow, "tcp_flags", "fragment")
                .replace("not-all(", "!=")
                .replace("all(", "=")
                .replace("none(", "!")
                .replaceAll("any\\(|\\)", "");
        assertThat(inExaBgpsNotation).isEqualTo(Api.line(read, "tcp-flags", "fragment"));
    }

    private static void checkLinkState(JsonNode route, JsonNode read, JsonNode readAttribute) {
        JsonNode nlri = route.get("nlri");
        assertThat(read.get("ls-nlri-type").asText())
                .startsWith("bgpls-" + nlri.get("type").asText());
        assertThat(Api.line(
                        nlri,
                        "identifier",
                        "prefix",
                        "interface_addresses/0",
                        "neighbor_addresses/0",
                        "link_ids/local"))
                .isEqualTo(Api.line(
                        read,
                        "l3-routing-topology",
                        "ip-reach-prefix",
                        "interface-addresses/0",
                        "neighbor-addresses/0",
                        "link-identifiers/0/link-local-id"));
        assertThat(nlri.findValuesAsText("asn")).isEqualTo(read.findValuesAsText("autonomous-system"));
        List<String> ids = read.findValuesAsText("router-id");
        assertThat(nlri.findValuesAsText("igp_router_id"))
                .zipSatisfy(
                        ids, (ours, theirs) -> assertThat(ours.replace(".", "")).startsWith(theirs.replace(".", "")));

        JsonNode attribute = route.get("link_state");
        assertThat(Api.line(
                        attribute,
                        "node_name",
                        "igp_metric",
                        "te_metric",
                        "prefix_metric",
                        "admin_group",
                        "local_router_ids",
                        "remote_router_ids",
                        "sr_algorithms",
                        "adjacency_sids/1/label"))
                .isEqualTo(Api.line(
                        readAttribute,
                        "node-name",
                        "igp-metric",
                        "te-metric",
                        "prefix-metric",
                        "admin-group-mask",
                        "local-router-ids",
                        "remote-router-ids",
                        "sr-algorithms",
                        "sr-adjs/1/sids/0"));
        assertThat(attribute.path("max_bandwidth_bps").asLong())
                .isEqualTo(8 * readAttribute.path("maximum-link-bandwidth").asLong());
        assertThat(attribute.findValuesAsText("sid")).isEqualTo(readAttribute.findValuesAsText("sid"));
    }
}
