package io.ribwatch.wire.captures;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.wire.attribute.AttributeList;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.nlri.NlriFormat;
import io.ribwatch.wire.samples.Wire;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.update.Update;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Decoded routes in ExaBGP's form. */
final class ExaBgpRoutes {
    private static final Pattern BIT_TEST = Pattern.compile("(any|all|none|not-all)\\((.*?)\\)");
    private static final Map<String, String> BIT_TESTS = Map.of("any", "", "all", "=", "none", "!", "not-all", "!=");
    private static final Map<String, String> FAMILIES = Map.of(
            "ipv4-unicast",
            "ipv4 unicast",
            "ipv4-vpn",
            "ipv4 mpls-vpn",
            "ipv4-flowspec",
            "ipv4 flow",
            "ipv6-flowspec",
            "ipv6 flow",
            "ipv4-sr-policy",
            "ipv4 sr-policy",
            "link-state",
            "bgp-ls bgp-ls");

    private ExaBgpRoutes() {}

    static Object announced(Update.Announcement announcement) throws IOException {
        Family family = announcement.family();
        String nextHop = Objects.toString(announcement.nextHop().address(), "no-nexthop");
        List<Object> routes = new ArrayList<>();
        for (Nlri route : announcement.list().routes()) {
            JsonNode details = Wire.json(route.details());
            if (family.equals(Family.LINK_STATE)) {
                routes.add(ExaBgpLinkState.route(route, details, nextHop));
            } else if (family.safi() == Family.SAFI_SR_POLICY) {
                routes.add(details);
            } else {
                routes.add(family.safi() == Family.SAFI_FLOWSPEC ? flow(details, family.isV6()) : prefix(route));
            }
        }
        return Map.of(FAMILIES.get(family.toString()), Map.of(nextHop, routes));
    }

    /** Beside a label ExaBGP gives its field, in which the last of a stack has the low bit set. */
    private static Object prefix(Nlri route) {
        List<List<Integer>> labels = route.labels().stream()
                .map(label -> List.of(label, (label << 4) | 1))
                .toList();
        return new Fields()
                .with("nlri", route.prefix().toString())
                .with("label", labels.isEmpty() ? null : labels)
                .with("rd", Objects.toString(route.rd(), null));
    }

    private static Object flow(JsonNode details, boolean v6) {
        Fields flow = new Fields();
        StringJoiner text = new StringJoiner(" ", "flow ", "");
        for (Map.Entry<String, JsonNode> component : details.properties()) {
            String name = component.getKey().replace('_', '-');
            JsonNode value = component.getValue();
            if (name.equals("text")) {
                continue;
            }
            List<String> terms = value.isArray()
                    ? value.valueStream().map(ExaBgpRoutes::term).toList()
                    : List.of(value.asText() + (v6 ? "/0" : ""));
            name = v6 && name.equals("protocol") ? "next-header" : name;
            name += value.isArray() ? "" : v6 ? "-ipv6" : "-ipv4";
            flow.with(name, terms);
            text.add(name)
                    .add(
                            terms.size() == 1 && !terms.get(0).contains("&")
                                    ? terms.get(0)
                                    : "[ " + String.join(" ", terms) + " ]");
        }
        return flow.with("string", text.toString());
    }

    private static String term(JsonNode ours) {
        return BIT_TEST.matcher(ours.asText()).replaceAll(test -> BIT_TESTS.get(test.group(1)) + test.group(2));
    }

    /**
     * ExaBGP gives each route's bytes too, so each is cut from the field and must decode to the same route alone. Of the
     * sample's types, it parses only MAC routes.
     */
    static List<Object> evpn(Update.Withdrawal withdrawal, AttributeList list) throws Exception {
        ByteReader field = list.value(AttributeType.MP_UNREACH_NLRI).skip(3);
        Iterator<Nlri> decoded = withdrawal.routes().iterator();
        List<Object> routes = new ArrayList<>();
        while (field.hasMore()) {
            int code = field.peek(0);
            String raw = field.slice(2 + field.peek(1), "a route").restAsHex();
            Nlri alone = NlriFormat.of(Family.EVPN).read(Wire.reader(raw), 0, true);
            Fields route =
                    new Fields().with("code", code).with("parsed", code == 2).with("raw", raw.toUpperCase(Locale.ROOT));
            assertThat(decoded.next()).isEqualTo(alone);
            if (code == 2) {
                route.withAll(macIp(alone, Wire.json(alone.details())));
            }
            routes.add(route);
        }
        return routes;
    }

    private static Fields macIp(Nlri route, JsonNode details) {
        return ExaBgpForm.renamed(details, "route_type=code ethernet_tag=ethernet-tag ip=ip")
                .with("name", details.get("type").asText().replace("mac-ip", "MAC/IP advertisement"))
                .with("rd", route.rd().toString())
                .with("esi", details.get("esi").asText().replaceAll("^[0:]+$", "-"))
                .with("mac", details.get("mac").asText().toUpperCase(Locale.ROOT))
                .with("label", ExaBgpForm.each(details.get("raw_labels"), raw -> List.of(raw.asInt() >>> 4)));
    }
}
