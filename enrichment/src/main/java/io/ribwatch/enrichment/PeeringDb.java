package io.ribwatch.enrichment;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.text.SavedText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads PeeringDB's JSON: answers of its API, or a dump that holds them all under their names. An answer does not say
 * what it lists, so each object is known by its fields. Only netixlan is needed; ix, ixpfx, net and poc add to it.
 */
final class PeeringDb implements Format {
    private static final int MAX_OBJECTS = 1_000_000;
    private static final JsonFactory JSON = JsonFactory.builder()
            .streamReadConstraints(
                    StreamReadConstraints.builder().maxStringLength(1 << 20).build())
            .build();
    private static final Set<String> LISTS = Set.of("netixlan", "ix", "ixpfx", "net", "poc");
    private static final Set<String> FIELDS = Set.of(
            "id",
            "status",
            "name",
            "asn",
            "net_id",
            "ix_id",
            "ixlan_id",
            "ipaddr4",
            "ipaddr6",
            "speed",
            "is_rs_peer",
            "operational",
            "city",
            "country",
            "region_continent",
            "address1",
            "prefix",
            "policy_general",
            "role",
            "email");

    private record Port(
            long id,
            long asn,
            @Nullable IpAddress ipv4,
            @Nullable IpAddress ipv6,
            boolean routeServer,
            @Nullable Long speed,
            long network,
            long exchange,
            long lan,
            String name) {}

    private record Exchange(String name, String city, String country, String region) {}

    private record Network(String name, String policy) {}

    private final List<Port> ports = new ArrayList<>();
    private final Map<Long, Exchange> exchanges = new HashMap<>();
    private final Map<Long, Network> networks = new HashMap<>();
    private final Map<Long, List<Prefix>> lans = new HashMap<>();
    private final Map<String, String> emails = new HashMap<>();
    private int objects;

    @Override
    public void read(Input input, Rows rows) throws IOException {
        try (JsonParser json = JSON.createParser(SavedText.open(input.content()))) {
            while (json.nextToken() != null) {
                if (!json.isExpectedStartObjectToken()) {
                    throw new IOException("it is not a JSON object like {\"data\": [...]}");
                }
                readAnswer(json, rows);
            }
        } catch (JsonProcessingException e) {
            throw new IOException(
                    e.getOriginalMessage().startsWith("Unexpected end-of-input")
                            ? "it is cut off"
                            : "it is not valid JSON"
                                    + (e.getLocation() == null
                                            ? ""
                                            : " at line " + e.getLocation().getLineNr()) + ": "
                                    + Text.excerpt(e.getOriginalMessage()),
                    e);
        }
    }

    private void readAnswer(JsonParser json, Rows rows) throws IOException {
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String name = json.currentName();
            JsonToken value = json.nextToken();
            if (name.equals("data") && value == JsonToken.START_ARRAY) {
                while (json.nextToken() != JsonToken.END_ARRAY) {
                    String place = "line " + json.currentLocation().getLineNr() + ", column "
                            + json.currentLocation().getColumnNr();
                    try {
                        take(fields(json), rows);
                    } catch (IllegalArgumentException e) {
                        rows.skip(place, e.getMessage());
                    }
                }
            } else if (LISTS.contains(name) && value == JsonToken.START_OBJECT) {
                readAnswer(json, rows);
            } else {
                json.skipChildren();
            }
        }
    }

    /** A null is empty text. */
    private static Map<String, String> fields(JsonParser json) throws IOException {
        Map<String, String> fields = new HashMap<>();
        if (!json.isExpectedStartObjectToken()) {
            json.skipChildren();
            return fields;
        }
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String name = json.currentName();
            if (json.nextToken().isScalarValue() && FIELDS.contains(name)) {
                fields.put(name, Objects.requireNonNullElse(Text.clean(json.getValueAsString()), ""));
            }
            json.skipChildren();
        }
        return fields;
    }

    private void take(Map<String, String> object, Rows rows) throws IOException {
        if (++objects > MAX_OBJECTS) {
            throw new IOException("there are more than " + MAX_OBJECTS + " objects");
        }
        if (object.getOrDefault("status", "ok").equals("ok")) {
            remember(object);
        }
        rows.count();
    }

    private void remember(Map<String, String> object) {
        Function<String, String> text = name -> object.getOrDefault(name, "");
        if (object.containsKey("ipaddr4") || object.containsKey("ipaddr6")) {
            Port port = new Port(
                    number(object, "id"),
                    Asn.parse(text.apply("asn")),
                    address(text.apply("ipaddr4"), false),
                    address(text.apply("ipaddr6"), true),
                    Boolean.parseBoolean(text.apply("is_rs_peer")),
                    text.apply("speed").isEmpty() ? null : number(object, "speed"),
                    number(object, "net_id"),
                    number(object, "ix_id"),
                    number(object, "ixlan_id"),
                    text.apply("name"));
            if ((port.ipv4 != null || port.ipv6 != null)
                    && !text.apply("operational").equals("false")) {
                ports.add(port);
            }
        } else if (object.containsKey("prefix")) {
            lans.computeIfAbsent(number(object, "ixlan_id"), lan -> new ArrayList<>())
                    .add(Prefix.parse(text.apply("prefix")));
        } else if (object.containsKey("policy_general")) {
            networks.put(number(object, "id"), new Network(text.apply("name"), text.apply("policy_general")));
        } else if (object.containsKey("role")) {
            emails.putIfAbsent(number(object, "net_id") + " " + text.apply("role"), text.apply("email"));
        } else if (object.containsKey("region_continent") && !object.containsKey("address1")) {
            // A facility has a region too.
            exchanges.put(
                    number(object, "id"),
                    new Exchange(
                            text.apply("name"),
                            text.apply("city"),
                            text.apply("country"),
                            text.apply("region_continent")));
        } else {
            throw new IllegalArgumentException("the object is no netixlan, ix, ixpfx, net or poc");
        }
    }

    private static long number(Map<String, String> object, String name) {
        try {
            return Long.parseLong(object.getOrDefault(name, ""));
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("'" + name + "' is missing or not a whole number", e);
        }
    }

    private static @Nullable IpAddress address(String text, boolean v6) {
        IpAddress address = text.isEmpty() ? null : IpAddress.parse(text);
        if (address != null && address.v6() != v6) {
            throw new IllegalArgumentException("'" + text + "' is not an " + (v6 ? "IPv6" : "IPv4") + " address");
        }
        return address;
    }

    @Override
    public void finish(Rows rows) throws IOException {
        if (ports.isEmpty()) {
            throw new IOException("no source lists a port in operation; one must be PeeringDB's netixlan");
        }
        for (Port port : ports) {
            Network network = networks.getOrDefault(port.network, new Network("", ""));
            Exchange exchange = exchanges.getOrDefault(port.exchange, new Exchange(port.name, "", "", ""));
            rows.add(
                    port.id,
                    port.asn,
                    port.ipv4,
                    port.ipv6,
                    port.routeServer,
                    port.speed,
                    Text.clean(network.name),
                    Text.clean(network.policy),
                    Text.clean(emails.get(port.network + " Policy")),
                    Text.clean(emails.get(port.network + " NOC")),
                    port.exchange,
                    exchange.name.isEmpty() ? "exchange " + port.exchange : exchange.name,
                    Text.clean(exchange.city),
                    Text.clean(exchange.country),
                    Text.clean(exchange.region),
                    lan(port, port.ipv4),
                    lan(port, port.ipv6));
        }
    }

    private @Nullable Prefix lan(Port port, @Nullable IpAddress address) {
        return lans.getOrDefault(port.lan, List.of()).stream()
                .filter(prefix -> address != null && prefix.contains(address))
                .findFirst()
                .orElse(null);
    }
}
