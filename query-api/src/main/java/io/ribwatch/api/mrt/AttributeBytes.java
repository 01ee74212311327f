package io.ribwatch.api.mrt;

import static java.util.Objects.requireNonNull;

import io.ribwatch.api.routes.Attributes;
import io.ribwatch.api.verdicts.Verdict;
import io.ribwatch.ribpostgres.read.RouteVersion;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.attribute.ExtendedCommunityParser;
import io.ribwatch.wire.attribute.VerbatimAttributes;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.mrt.TableDumpWriter;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.UpdateWriter;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns stored attributes back into those of a RIB entry. One that is stored verbatim goes out as it came, and the
 * others are rebuilt from their decoded form.
 */
final class AttributeBytes {
    private static final List<String> ORIGINS = List.of("igp", "egp", "incomplete");
    private static final int AIGP_METRIC_TLV = 1;
    private static final int AIGP_METRIC_BYTES = 11;
    private static final int NOT_LENGTH_FLAGS = 0xe0;

    private final UpdateWriter list = new UpdateWriter();
    private final JsonObject verbatim;

    private AttributeBytes(JsonObject verbatim) {
        this.verbatim = verbatim;
    }

    static byte[] of(RouteVersion version, boolean v6) {
        AttributeBytes bytes = new AttributeBytes(
                version.attributes().other().getJsonObject(VerbatimAttributes.FIELD, new JsonObject()));
        bytes.write(Attributes.of(version, Verdict.NONE), v6);
        return bytes.list.attributeBytes();
    }

    private void write(Attributes route, boolean v6) {
        put(AttributeType.ORIGIN, route.origin(), (out, origin) -> out.u8(ORIGINS.indexOf(origin)));
        list.asPath(AsPath.parse(route.asPathText()));
        String nextHop = route.nextHop();
        boolean plain = !v6 && nextHop != null && !nextHop.contains(":");
        put(AttributeType.NEXT_HOP, plain ? nextHop : null, AttributeBytes::address);
        put(AttributeType.MULTI_EXIT_DISC, route.med(), ByteWriter::u32);
        put(AttributeType.LOCAL_PREF, route.localPref(), ByteWriter::u32);
        if (route.atomicAggregate()) {
            list.attribute(AttributeType.ATOMIC_AGGREGATE, new byte[0]);
        }
        put(
                AttributeType.AGGREGATOR,
                route.aggregatorAddress(),
                (out, address) -> address(out.u32(requireNonNull(route.aggregatorAsn())), address));
        putEach(AttributeType.COMMUNITIES, route.communities(), (out, text) -> numbers(out, text, 2));
        put(AttributeType.ORIGINATOR_ID, route.originatorId(), AttributeBytes::address);
        putEach(AttributeType.CLUSTER_LIST, route.clusterList(), AttributeBytes::address);
        if (!plain && nextHop != null) {
            ByteWriter hops = new ByteWriter();
            Stream.of(nextHop, route.linkLocalNextHop())
                    .filter(Objects::nonNull)
                    .forEach(hop -> address(hops, hop));
            list.attribute(AttributeType.MP_REACH_NLRI, TableDumpWriter.reach(hops.toBytes()));
        }
        putEach(
                AttributeType.EXTENDED_COMMUNITIES,
                route.extendedCommunities(),
                (out, text) -> out.u64(ExtendedCommunityParser.parse(text)));
        JsonObject more = new JsonObject(route.more());
        putEach(
                AttributeType.IPV6_EXTENDED_COMMUNITIES,
                more.getJsonArray("ipv6_extended_communities", new JsonArray()).stream()
                        .toList(),
                (out, text) -> out.bytes(ExtendedCommunityParser.parseIpv6((String) text)));
        put(
                AttributeType.AIGP,
                route.more().get("aigp"),
                (out, metric) -> out.u8(AIGP_METRIC_TLV)
                        .u16(AIGP_METRIC_BYTES)
                        .u64(new BigInteger(metric.toString()).longValue()));
        putEach(AttributeType.LARGE_COMMUNITIES, route.largeCommunities(), (out, text) -> numbers(out, text, 4));
        put(AttributeType.ONLY_TO_CUSTOMER, route.more().get("otc"), (out, asn) -> out.u32(((Number) asn).longValue()));
        verbatim.forEach(kept -> list.attribute(
                requireNonNull(AttributeType.of(Integer.parseInt(kept.getKey()))),
                HexFormat.of().parseHex((String) kept.getValue())));
        more.getJsonArray("unknown_attributes", new JsonArray()).forEach(kept -> {
            JsonObject unknown = (JsonObject) kept;
            list.attribute(
                    unknown.getInteger("flags") & NOT_LENGTH_FLAGS,
                    unknown.getInteger("type"),
                    HexFormat.of().parseHex(unknown.getString("value")));
        });
    }

    private <T> void put(AttributeType type, @Nullable T value, BiConsumer<ByteWriter, T> writer) {
        putEach(type, value == null ? List.of() : List.of(value), writer);
    }

    private <T> void putEach(AttributeType type, List<T> values, BiConsumer<ByteWriter, T> writer) {
        if (verbatim.containsKey(String.valueOf(type.code()))) {
            return;
        }
        ByteWriter out = new ByteWriter();
        values.forEach(value -> writer.accept(out, value));
        if (out.size() > 0) {
            list.attribute(type, out.toBytes());
        }
    }

    private static void address(ByteWriter out, String text) {
        out.bytes(IpAddress.parse(text).toBytes());
    }

    private static void numbers(ByteWriter out, String text, int width) {
        for (String number : text.split(":", -1)) {
            out.unsigned(Long.parseLong(number), width);
        }
    }
}
