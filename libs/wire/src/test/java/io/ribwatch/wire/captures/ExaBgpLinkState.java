package io.ribwatch.wire.captures;

import static io.ribwatch.wire.captures.ExaBgpForm.each;
import static io.ribwatch.wire.captures.ExaBgpForm.flags;
import static io.ribwatch.wire.captures.ExaBgpForm.ifPresent;
import static io.ribwatch.wire.captures.ExaBgpForm.renamed;
import static io.ribwatch.wire.captures.ExaBgpForm.undotted;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.tlv.Fields;
import java.math.BigInteger;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decoded BGP-LS in ExaBGP's form. What ExaBGP leaves in hex is encoded again from the decoded values. */
final class ExaBgpLinkState {
    private static final List<String> PROTOCOLS = List.of("", "isis-l1", "isis-l2", "ospfv2");
    private static final List<String> NODE_FLAGS = List.of("overload", "attached", "external", "abr", "router", "v6");

    private ExaBgpLinkState() {}

    static Object route(Nlri route, JsonNode ours, String nextHop) {
        String type = ours.get("type").asText();
        String version = route.prefix() == null ? "" : route.prefix().address().v6() ? "-v6" : "-v4";
        Fields theirs = renamed(
                        ours, "identifier=l3-routing-topology prefix=ip-reachability-tlv prefix=ip-reach-prefix")
                .with("ls-nlri-type", "bgpls-" + type + version)
                .with("protocol-id", PROTOCOLS.indexOf(ours.get("protocol").asText()));
        if (!type.equals("link")) {
            return theirs.with("node-descriptors", node(ours.get("local_node"))).with("nexthop", nextHop);
        }
        return theirs.with("local-node-descriptors", node(ours.get("local_node")))
                .with("remote-node-descriptors", node(ours.get("remote_node")))
                .with("interface-addresses", ours.withArray("interface_addresses"))
                .with("neighbor-addresses", ours.withArray("neighbor_addresses"))
                .with("multi-topology-ids", ours.withArray("multi_topology_ids"))
                .with(
                        "link-identifiers",
                        Stream.ofNullable(ours.get("link_ids"))
                                .map(ids -> renamed(ids, "local=link-local-id remote=link-remote-id"))
                                .toList());
    }

    private static List<Fields> node(JsonNode ours) {
        return Stream.of(
                        renamed(ours, "asn=autonomous-system"),
                        new Fields().with("bgp-ls-identifier", ifPresent(ours.get("bgp_ls_id"), JsonNode::asText)),
                        renamed(ours, "ospf_area=ospf-area-id"),
                        routerId(ours.get("igp_router_id")))
                .filter(descriptor -> !descriptor.isEmpty())
                .toList();
    }

    private static Fields routerId(JsonNode ours) {
        Matcher ospf = Pattern.compile("((?:\\d{1,3}\\.){3}\\d+)(?:-(.*))?").matcher(ours.asText());
        if (ospf.matches()) {
            return new Fields().with("router-id", ospf.group(1)).with("designated-router-id", ospf.group(2));
        }
        String hex = undotted(ours);
        return new Fields()
                .with("router-id", hex)
                .with("psn", hex.length() == 12 ? null : String.valueOf(Integer.parseInt(hex.substring(12), 16)));
    }

    static Object attribute(JsonNode ours) {
        assertThat(ours.findValues("unknown_tlvs")).isEmpty();
        return renamed(
                        ours,
                        "igp_metric=igp-metric te_metric=te-metric admin_group=admin-group-mask node_name=node-name")
                .withAll(renamed(ours, "local_router_ids=local-router-ids remote_router_ids=remote-router-ids"))
                .withAll(renamed(ours, "prefix_metric=prefix-metric sr_algorithms=sr-algorithms"))
                .withAll(renamed(ours, "delay_variation_microseconds=unidirectional-delay-variation"))
                .with("maximum-link-bandwidth", ifPresent(ours.get("max_bandwidth_bps"), ExaBgpLinkState::bytes))
                .with(
                        "maximum-reservable-link-bandwidth",
                        ifPresent(ours.get("max_reservable_bandwidth_bps"), ExaBgpLinkState::bytes))
                .with("unreserved-bandwidth", each(ours.get("unreserved_bandwidth_bps"), ExaBgpLinkState::bytes))
                .with(
                        "link-local-remote-identifiers",
                        ifPresent(ours.get("link_ids"), ids -> renamed(ids, "local=local-id remote=remote-id")))
                .with("unidirectional-link-delay", ifPresent(ours.get("delay"), ExaBgpLinkState::delay))
                .with("minmax-unidirectional-link-delay", ifPresent(ours.get("delay_range"), ExaBgpLinkState::delay))
                .with("node-flags", ifPresent(ours.get("node_flags"), ExaBgpLinkState::nodeFlags))
                .with("area-ids", each(ours.get("isis_areas"), area -> new BigInteger(undotted(area), 16).toString()))
                .with(
                        "sr-prefix-attribute-flags",
                        ifPresent(
                                ours.get("prefix_attribute_flags"),
                                hex -> flags(Integer.parseInt(hex.asText(), 16), "XRN")))
                .with(
                        "sr-capability-flags",
                        ifPresent(ours.path("sr_capabilities").get("flags"), bits -> flags(bits.asInt(), "IV")))
                .with(
                        "sids",
                        each(
                                ours.path("sr_capabilities").get("ranges"),
                                range -> List.of(range.get("size"), range.get("label"))))
                .with("sr-adjs", each(ours.get("adjacency_sids"), ExaBgpLinkState::adjacency))
                .with("srv6-endx", each(ours.get("srv6_end_x_sids"), ExaBgpLinkState::endX))
                .with("srv6-lan-endx-isis", each(ours.get("srv6_lan_end_x_sids"), ExaBgpLinkState::endX))
                .with(
                        "generic-lsid-266",
                        each(ours.get("node_msd"), msd -> encoded("0x%02X%02X", msd, "/type", "/value")))
                .with("generic-lsid-1036", ifPresent(ours.get("sr_local_block"), ExaBgpLinkState::localBlock))
                .with("generic-lsid-1122", each(ours.get("application_specific"), ExaBgpLinkState::application));
    }

    private static Object bytes(JsonNode bits) {
        return bits.asLong() / 8.0;
    }

    private static Object delay(JsonNode ours) {
        return renamed(
                ours,
                "anomalous=anomalous microseconds=delay-us min_microseconds=min-delay-us max_microseconds=max-delay-us");
    }

    private static Object nodeFlags(JsonNode names) {
        return flags(
                names.valueStream()
                        .mapToInt(name -> 0x80 >> NODE_FLAGS.indexOf(name.asText()))
                        .sum(),
                "OTEBRV");
    }

    private static Object adjacency(JsonNode ours) {
        return renamed(ours, "weight=weight")
                .with("flags", flags(ours.get("flags").asInt(), "FBVLSP"))
                .with("sids", List.of(ours.get("label")))
                .with("undecoded-sids", List.of());
    }

    private static Object endX(JsonNode ours) {
        String lengths = "block_bits=loc_block_len node_bits=loc_node_len function_bits=func_len argument_bits=arg_len";
        return renamed(ours, "behavior=behavior algorithm=algorithm weight=weight sid=sid")
                .with("flags", flags(ours.get("flags").asInt(), "BSP"))
                .with("neighbor-id", ifPresent(ours.get("neighbor_id"), ExaBgpForm::undotted))
                .with("srv6-sid-structure", renamed(ours.get("structure"), lengths));
    }

    private static Object localBlock(JsonNode ours) {
        return List.of(encoded("0x%02X00%06X04890003%06X", ours, "/flags", "/ranges/0/size", "/ranges/0/label"));
    }

    private static Object application(JsonNode ours) {
        return "0x04040000" + ours.get("standard_applications").asText()
                + ours.get("user_applications").asText()
                + encoded(
                        "04440004%08X045B0008%08X%08X",
                        ours, "/te_metric", "/delay_range/min_microseconds", "/delay_range/max_microseconds");
    }

    private static String encoded(String layout, JsonNode ours, String... pointers) {
        return layout.formatted(Stream.of(pointers)
                .map(pointer -> ours.requiredAt(pointer).asLong())
                .toArray());
    }
}
