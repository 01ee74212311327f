package io.ribwatch.system.daemons;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.testing.Api;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Puts GoBGP's routes and Ribwatch's into one form, a line each. */
final class GoBgpRib {
    private static final List<String> ORIGINS = List.of("igp", "egp", "incomplete");

    private GoBgpRib() {}

    /** @param table what {@code gobgp -j} prints for one family */
    static List<String> ofDaemon(String table) {
        List<String> lines = new ArrayList<>();
        Api.json(table)
                .properties()
                .forEach(entry -> entry.getValue()
                        .forEach(path -> lines.add(
                                name(entry.getKey(), path.get("nlri")) + " " + attributes(path.get("attrs")))));
        return lines;
    }

    private static String name(String key, JsonNode nlri) {
        if (nlri.path("value").isArray()) {
            return key.replace("][", " ").replaceAll("[\\[\\]:]", "").replace("==", "=");
        }
        JsonNode fields = nlri.has("value") ? nlri.get("value") : nlri;
        String rd = fields.has("rd")
                ? Api.line(fields.get("rd"), "admin", "assigned").replace(' ', ':')
                : "null";
        JsonNode labels = fields.has("label") ? fields.get("label") : fields.at("/labels/0");
        return String.join(
                " ", rd, Api.line(nlri, "type"), Api.line(fields, "prefix", "etag", "mac", "ip"), labels.asText());
    }

    private static String attributes(JsonNode list) {
        ObjectNode byType = Api.JSON.createObjectNode();
        list.forEach(attribute -> byType.set(attribute.get("type").asText(), attribute));
        List<String> communities = new ArrayList<>();
        byType.at("/8/communities")
                .forEach(value -> communities.add((value.asLong() >>> 16) + ":" + (value.asLong() & 0xffff)));
        byType.at("/32/value")
                .forEach(value -> communities.add(
                        Api.line(value, "ASN", "LocalData1", "LocalData2").replace(' ', ':')));
        byType.at("/16/value")
                .forEach(value -> communities.add(
                        value.has("rate")
                                ? "rate-limit:" + value.get("rate").asLong()
                                : "target:" + value.get("value").asText()));
        String nextHop = Api.line(byType, byType.has("14") ? "14/nexthop" : "3/nexthop");
        return String.join(
                " ",
                ORIGINS.get(byType.at("/1/value").asInt()),
                Api.line(byType, "2/as_paths/0/asns", "4/metric"),
                nextHop.matches("0\\.0\\.0\\.0|<nil>|") ? "null" : nextHop,
                communities.toString());
    }

    static String ofRibwatch(JsonNode route) {
        List<String> communities = new ArrayList<>();
        Stream.of("communities", "large_communities", "extended_communities")
                .forEach(field -> route.get(field).forEach(value -> communities.add(value.asText())));
        return name(route) + " " + Api.line(route, "origin", "as_path", "med", "next_hop") + " " + communities;
    }

    private static String name(JsonNode route) {
        JsonNode nlri = route.path("nlri");
        if (nlri.has("text")) {
            return nlri.get("text").asText();
        }
        if (nlri.isMissingNode()) {
            return Api.line(route, "rd") + " null " + Api.line(route, "prefix") + " null null null "
                    + route.at("/labels/0").asText();
        }
        // GoBGP shows an EVPN label's whole field, as a VNI.
        return Api.line(route, "rd") + " "
                + Api.line(nlri, "route_type", "prefix", "ethernet_tag", "mac", nlri.has("ip") ? "ip" : "originator")
                + " "
                + nlri.at("/raw_labels/0").asText();
    }
}
