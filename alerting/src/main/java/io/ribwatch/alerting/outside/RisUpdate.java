package io.ribwatch.alerting.outside;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.attribute.NextHop;
import io.ribwatch.wire.attribute.PathAttributes;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.Digest;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.nlri.NlriList;
import io.ribwatch.wire.update.Update;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An UPDATE, from the JSON that RIS Live makes of it. That has only the common attributes. */
record RisUpdate(List<Prefix> withdrawn, Map<Prefix, NextHop> announced, PathAttributes attributes) {
    /** @throws IllegalArgumentException with what is wrong */
    static RisUpdate read(JsonNode data) {
        // An IPv6 route's two next hops come either with a comma, or as two entries with the same prefixes.
        Map<Prefix, NextHop> announced = new LinkedHashMap<>();
        for (JsonNode entry : list(data, "announcements")) {
            List<IpAddress> hops = Arrays.stream(entry.path("next_hop").asText().split(",", 2))
                    .flatMap(text -> IpAddress.tryParse(text.strip()).stream())
                    .toList();
            for (Prefix prefix : prefixes(entry, "prefixes")) {
                NextHop both = announced.getOrDefault(prefix, NextHop.NONE);
                for (IpAddress hop : hops) {
                    both = with(both, hop);
                }
                announced.put(prefix, both);
            }
        }
        return new RisUpdate(prefixes(data, "withdrawals"), announced, attributes(data));
    }

    private static NextHop with(NextHop known, IpAddress hop) {
        IpAddress first = known.address();
        if (first == null) {
            return new NextHop(hop, null);
        }
        return hop.isV6LinkLocal() ? new NextHop(first, hop) : first.isV6LinkLocal() ? new NextHop(hop, first) : known;
    }

    private static JsonNode list(JsonNode parent, String field) {
        JsonNode list = parent.path(field);
        if (!list.isArray() && !list.isMissingNode() && !list.isNull()) {
            throw new IllegalArgumentException("'" + field + "' is not a list");
        }
        return list;
    }

    /** An End-of-RIB comes as the prefix {@code eor}. */
    private static List<Prefix> prefixes(JsonNode parent, String field) {
        List<Prefix> prefixes = new ArrayList<>();
        for (JsonNode prefix : list(parent, field)) {
            if (!prefix.asText().equals("eor")) {
                prefixes.add(Prefix.parse(prefix.asText()));
            }
        }
        return prefixes;
    }

    private static PathAttributes attributes(JsonNode data) {
        AsPath path = path(list(data, "path"));
        String stated = data.path("origin").asText().toLowerCase(Locale.ROOT);
        String origin = List.of("igp", "egp", "incomplete").contains(stated) ? stated : null;
        Long med = data.hasNonNull("med") ? unsigned(data.path("med"), 32) : null;
        List<String> communities = new ArrayList<>();
        list(data, "community")
                .forEach(pair -> communities.add(unsigned(pair.path(0), 16) + ":" + unsigned(pair.path(1), 16)));
        PathAttributes.Aggregator aggregator =
                aggregator(data.path("aggregator").asText());
        String identity = String.join(
                "|",
                "ris",
                origin,
                path.toString(),
                String.valueOf(med),
                String.join(" ", communities),
                aggregator == null ? "" : aggregator.asn() + " " + aggregator.address());
        return new PathAttributes(
                Digest.of(identity.getBytes(UTF_8)),
                origin,
                path,
                med,
                null,
                false,
                aggregator,
                communities,
                List.of(),
                List.of(),
                null,
                List.of(),
                Map.of(),
                Map.of());
    }

    /** An AS_SET is a list within the list. */
    private static AsPath path(JsonNode hops) {
        List<AsPath.Segment> segments = new ArrayList<>();
        List<Long> sequence = null;
        for (JsonNode hop : hops) {
            if (hop.isArray() && !hop.isEmpty()) {
                List<Long> members = new ArrayList<>();
                hop.forEach(member -> members.add(unsigned(member, 32)));
                segments.add(new AsPath.Segment(AsPath.Kind.SET, members));
                sequence = null;
            } else if (!hop.isArray()) {
                if (sequence == null) {
                    sequence = new ArrayList<>();
                    segments.add(new AsPath.Segment(AsPath.Kind.SEQUENCE, sequence));
                }
                sequence.add(unsigned(hop, 32));
            }
        }
        return new AsPath(segments);
    }

    /** As {@code 64500:192.0.2.1}. A route is not lost for another form. */
    private static PathAttributes.@Nullable Aggregator aggregator(String text) {
        String[] parts = text.split(":", 2);
        return parts.length == 2 && isUnsigned(parts[0], 32)
                ? IpAddress.tryParse(parts[1])
                        .map(address -> new PathAttributes.Aggregator(Long.parseLong(parts[0]), address))
                        .orElse(null)
                : null;
    }

    /** Of a number, or of its text. */
    static long unsigned(JsonNode number, int bits) {
        if (!isUnsigned(number.asText(), bits)) {
            throw new IllegalArgumentException("'" + number.asText() + "' is not a number of " + bits + " bits");
        }
        return Long.parseLong(number.asText());
    }

    private static boolean isUnsigned(String text, int bits) {
        return text.matches("\\d{1,10}") && Long.parseLong(text) >> bits == 0;
    }

    @Nullable
    Long origin() {
        return attributes.asPath().origin(null);
    }

    static Family family(Prefix prefix) {
        return prefix.address().v6() ? Family.IPV6_UNICAST : Family.IPV4_UNICAST;
    }

    /** What it says about some of its prefixes. */
    Update about(Predicate<Prefix> wanted) {
        List<Update.Withdrawal> withdrawals = new ArrayList<>();
        withdrawn.stream()
                .filter(wanted)
                .collect(Collectors.groupingBy(RisUpdate::family))
                .forEach((family, prefixes) -> withdrawals.add(new Update.Withdrawal(family, routes(prefixes))));
        List<Update.Announcement> announcements = new ArrayList<>();
        announced.keySet().stream()
                .filter(wanted)
                .collect(Collectors.groupingBy(
                        prefix -> Map.entry(family(prefix), announced.getOrDefault(prefix, NextHop.NONE))))
                .forEach((shared, prefixes) -> announcements.add(new Update.Announcement(
                        shared.getKey(),
                        new NlriList(
                                routes(prefixes),
                                IntStream.range(0, prefixes.size()).boxed().toList(),
                                0,
                                List.of()),
                        0,
                        shared.getValue(),
                        attributes)));
        return new Update(withdrawals, announcements, null, Map.of(), List.of());
    }

    private static List<Nlri> routes(List<Prefix> prefixes) {
        return prefixes.stream()
                .map(prefix -> new Nlri(0, null, prefix, "", List.of(), Map.of()))
                .toList();
    }
}
