package io.ribwatch.wire.captures;

import static io.ribwatch.wire.captures.ExaBgpForm.each;
import static io.ribwatch.wire.captures.ExaBgpForm.ifPresent;
import static io.ribwatch.wire.captures.ExaBgpForm.renamed;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.attribute.AttributeList;
import io.ribwatch.wire.attribute.AttributeRules;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.attribute.PathAttributes;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.samples.Wire;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** Decoded attributes in ExaBGP's form. */
final class ExaBgpAttributes {
    private ExaBgpAttributes() {}

    static Fields of(AttributeList list) throws IOException, MalformedException {
        PathAttributes path = list.decode(AttributeRules.ofTable(false));
        JsonNode other = Wire.json(path.other());
        PathAttributes.Aggregator aggregator = path.aggregator();
        return new Fields()
                .with("origin", path.origin())
                .with("as-path", asPath(path.asPath()))
                .with("med", path.med())
                .with("local-preference", path.localPref())
                .with("atomic-aggregate", path.atomicAggregate() ? true : null)
                .with("aggregator", aggregator == null ? null : aggregator.asn() + ":" + aggregator.address())
                .with("originator-id", Objects.toString(path.originatorId(), null))
                .with("cluster-list", path.clusterList().isEmpty() ? null : path.clusterList())
                .with("extended-community", extendedCommunities(list, path))
                .with("bgp-ls", ifPresent(other.get("link_state"), ExaBgpLinkState::attribute))
                .with("bgp-prefix-sid", ifPresent(other.get("prefix_sid"), ExaBgpAttributes::prefixSid))
                .with("tunnel-encap", ifPresent(other.get("tunnel_encapsulation"), all -> policy(all.get(0))));
    }

    private static Fields asPath(AsPath path) {
        Fields segments = new Fields();
        for (AsPath.Segment segment : path.segments()) {
            String element = "as-" + segment.kind().name().toLowerCase(Locale.ROOT);
            segments.with(String.valueOf(segments.size()), Map.of("element", element, "value", segment.asns()));
        }
        return segments.isEmpty() ? null : segments;
    }

    private static List<Object> extendedCommunities(AttributeList list, PathAttributes path) throws MalformedException {
        ByteReader raw = list.value(AttributeType.EXTENDED_COMMUNITIES);
        List<Object> communities = new ArrayList<>();
        for (String text : path.extendedCommunities()) {
            communities.add(Map.of("value", Scalars.unsigned64(raw), "string", text));
        }
        return raw == null ? null : communities;
    }

    private static Object prefixSid(JsonNode ours) {
        return Map.of(
                "l3-service",
                each(
                        ours.at("/srv6_l3_service/sids"),
                        sid -> renamed(sid, "sid=sid flags=flags behavior=endpoint_behavior")));
    }

    private static Object policy(JsonNode tunnel) {
        Fields policy = renamed(
                        tunnel, "preference=preference policy_name=policy-name candidate_path_name=candidate-path-name")
                .with(
                        "binding-sid",
                        ifPresent(
                                tunnel.get("binding_sid"),
                                sid -> renamed(sid, "label=label").with("type", "mpls")))
                .with(
                        "srv6-binding-sid",
                        tunnel.path("srv6_binding_sids").path(0).get("sid"))
                .with("segment-lists", each(tunnel.get("segment_lists"), ExaBgpAttributes::segmentList));
        return Map.of(tunnel.get("type").asText(), policy);
    }

    private static Object segmentList(JsonNode list) {
        return renamed(list, "weight=weight").with("segments", each(list.get("segments"), ExaBgpAttributes::segment));
    }

    private static Object segment(JsonNode segment) {
        String lengths = "block_bits=lb-length node_bits=ln-length function_bits=fun-length argument_bits=arg-length";
        return renamed(segment, "label=label traffic_class=tc bottom_of_stack=s ttl=ttl sid=sid")
                .with("type", Map.of(1, "A", 13, "B").get(segment.get("type").asInt()))
                .with(
                        "endpoint-behavior",
                        ifPresent(
                                segment.get("structure"),
                                parts -> renamed(parts, lengths).with("behavior", segment.get("behavior"))));
    }
}
