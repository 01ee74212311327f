package io.ribwatch.wire.attribute;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.ribwatch.wire.attribute.AttributeRules.AsWidth;
import io.ribwatch.wire.attribute.AttributeRules.Author;
import io.ribwatch.wire.attribute.PathAttributes.Aggregator;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.Digest;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.linkstate.LinkStateAttribute;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.tlv.ValueReader;
import io.ribwatch.wire.tunnel.PmsiTunnel;
import io.ribwatch.wire.tunnel.TunnelEncapsulation;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns the raw attributes of one UPDATE into values. Used once. */
final class AttributeDecoder {
    private static final List<String> ORIGINS = List.of("igp", "egp", "incomplete");
    private static final int LARGE_COMMUNITY_BYTES = 12;
    private static final int OPTIONAL_AND_TRANSITIVE = 0xc0;

    /** Not hashed as bytes: they belong to a family, or are hashed as merged values. */
    private static final Set<AttributeType> NOT_HASHED = EnumSet.of(
            AttributeType.NEXT_HOP,
            AttributeType.MP_REACH_NLRI,
            AttributeType.MP_UNREACH_NLRI,
            AttributeType.AS_PATH,
            AttributeType.AS4_PATH,
            AttributeType.AGGREGATOR,
            AttributeType.AS4_AGGREGATOR);

    private final Faults faults;
    private final AttributeRules rules;
    private final ByteWriter hashed = new ByteWriter();
    private final List<String> communities = new ArrayList<>();
    private final List<String> extendedCommunities = new ArrayList<>();
    private final List<String> largeCommunities = new ArrayList<>();
    private final List<String> clusterList = new ArrayList<>();
    private final List<Object> unknown = new ArrayList<>();
    private final Map<String, Object> other = new LinkedHashMap<>();
    private final Map<Integer, String> verbatim = new LinkedHashMap<>();
    private boolean twoOctetAs;
    private boolean hasAsPath;
    private boolean atomicAggregate;
    private AsPath asPath = AsPath.EMPTY;
    private @Nullable AsPath as4Path;
    private @Nullable Aggregator aggregator;
    private @Nullable Aggregator as4Aggregator;
    private @Nullable String origin;
    private @Nullable Long med;
    private @Nullable Long localPref;
    private @Nullable IpAddress originatorId;

    AttributeDecoder(AttributeRules rules, Faults faults) {
        this.rules = rules;
        this.twoOctetAs = rules.asWidth() == AsWidth.TWO_OCTETS;
        this.faults = faults;
    }

    PathAttributes decode(Collection<AttributeList.Raw> inCodeOrder) {
        inCodeOrder.forEach(this::add);
        mergeFourOctetAttributes();
        if (!unknown.isEmpty()) {
            other.put("unknown_attributes", unknown);
        }
        hashed.tlv(
                AttributeType.AGGREGATOR.code(),
                aggregator == null
                        ? new byte[0]
                        : new ByteWriter()
                                .u32(aggregator.asn())
                                .bytes(aggregator.address().toBytes())
                                .toBytes());
        byte[] digest = Digest.of(Digest.of(hashed.toBytes()), asPath.toString().getBytes(US_ASCII));
        return new PathAttributes(
                digest,
                origin,
                asPath,
                med,
                localPref,
                atomicAggregate,
                aggregator,
                communities,
                extendedCommunities,
                largeCommunities,
                originatorId,
                clusterList,
                other,
                verbatim);
    }

    private void add(AttributeList.Raw raw) {
        AttributeType type = AttributeType.of(raw.code());
        if (type != null && isLeftOut(type, raw.value())) {
            return;
        }
        if (raw.code() == SecurePath.ATTRIBUTE_CODE && !hasAsPath) {
            readSecurePath(raw.value().copy());
        }
        ByteReader value = raw.value();
        try {
            if (type == AttributeType.LARGE_COMMUNITIES) {
                value = withoutRepeats(value.copy());
            }
            if (type == null) {
                Map<String, Object> kept = new LinkedHashMap<>();
                kept.put("type", raw.code());
                kept.put("flags", raw.flags());
                kept.put("value", raw.value().copy().restAsHex());
                unknown.add(kept);
            } else {
                checkFlags(type, raw.flags() & OPTIONAL_AND_TRANSITIVE);
                read(type, value.copy());
                if (VerbatimAttributes.isNeeded(type, value)) {
                    verbatim.put(raw.code(), value.copy().restAsHex());
                }
            }
        } catch (MalformedException e) {
            boolean badService = type == AttributeType.PREFIX_SID
                    && PrefixSid.hasMalformedService(raw.value().copy());
            if (badService || (type != null && type.withdrawsIfMalformed(rules.isExternal(asPath)))) {
                faults.withdraw("malformed " + type + ": " + e.getMessage());
            } else {
                faults.discard("malformed " + type + ": " + e.getMessage());
            }
            return;
        }
        if (type == null || !NOT_HASHED.contains(type)) {
            hashed.tlv(raw.code(), value.copy().rest());
        }
    }

    /** Whether the attribute counts as absent, whatever its value. */
    private boolean isLeftOut(AttributeType type, ByteReader value) {
        if (rules.asWidth() == AsWidth.FOUR_OCTETS
                && (type == AttributeType.AS4_PATH || type == AttributeType.AS4_AGGREGATOR)) {
            faults.discard(type + " has no place between speakers of four-octet AS numbers");
            return true;
        }
        return rules.author() == Author.ROUTER_BEFORE_EXPORT
                && !value.hasMore()
                && type != AttributeType.ATOMIC_AGGREGATE;
    }

    /** The attribute itself is kept among the unknown ones, for its signatures. */
    private void readSecurePath(ByteReader in) {
        try {
            asPath = SecurePath.read(in);
        } catch (MalformedException e) {
            faults.withdraw("malformed BGPsec_PATH: " + e.getMessage());
        }
    }

    /** RFC 7606 section 3. Flags that are both clear fit no attribute: a router that rebuilt it left them unset. */
    private void checkFlags(AttributeType type, int flags) throws MalformedException {
        if (rules.asReceived() && flags != 0 && flags != type.flags() && type != AttributeType.NEXT_HOP) {
            throw new MalformedException("its Optional and Transitive flags are 0x" + Integer.toHexString(flags)
                    + ", not 0x" + Integer.toHexString(type.flags()));
        }
    }

    private void read(AttributeType type, ByteReader in) throws MalformedException {
        switch (type) {
            case ORIGIN -> origin = readOrigin(in);
            case AS_PATH -> {
                hasAsPath = true;
                asPath = readAsPath(in);
            }
            case MULTI_EXIT_DISC -> med = in.exactly(4).u32();
            case LOCAL_PREF -> localPref = in.exactly(4).u32();
            case ATOMIC_AGGREGATE -> {
                in.exactly(0);
                atomicAggregate = true;
            }
            case AGGREGATOR ->
                aggregator = Aggregator.read(rules.asWidth() == AsWidth.FOUR_OCTETS ? in.exactly(8) : in);
            case COMMUNITIES -> readEach(in, 4, communities, item -> item.u16() + ":" + item.u16());
            case ORIGINATOR_ID -> originatorId = IpAddress.readV4(in.exactly(4));
            case CLUSTER_LIST ->
                readEach(in, 4, clusterList, item -> IpAddress.readV4(item).toString());
            case EXTENDED_COMMUNITIES -> readEach(in, 8, extendedCommunities, ExtendedCommunity::read);
            case AS4_PATH -> as4Path = AsPath.read(in, 4);
            case AS4_AGGREGATOR -> as4Aggregator = Aggregator.read(in.exactly(8));
            case AIGP -> readAigp(in);
            case LARGE_COMMUNITIES ->
                readEach(
                        in,
                        LARGE_COMMUNITY_BYTES,
                        largeCommunities,
                        item -> item.u32() + ":" + item.u32() + ":" + item.u32());
            case ONLY_TO_CUSTOMER -> other.put("otc", in.exactly(4).u32());
            case PMSI_TUNNEL -> other.put("pmsi_tunnel", PmsiTunnel.read(in));
            case TUNNEL_ENCAPSULATION -> other.put("tunnel_encapsulation", TunnelEncapsulation.read(in));
            case IPV6_EXTENDED_COMMUNITIES -> {
                List<String> texts = new ArrayList<>();
                readEach(in, 20, texts, ExtendedCommunity::readIpv6);
                other.put("ipv6_extended_communities", texts);
            }
            case LINK_STATE -> other.put("link_state", LinkStateAttribute.read(in));
            case PREFIX_SID -> other.put("prefix_sid", PrefixSid.read(in.multipleOf(1)));
            case NEXT_HOP, MP_REACH_NLRI, MP_UNREACH_NLRI -> {}
        }
    }

    /** RFC 8092 section 3: a receiver silently removes a large community that is repeated. */
    private static ByteReader withoutRepeats(ByteReader in) throws MalformedException {
        in.multipleOf(LARGE_COMMUNITY_BYTES);
        Set<ByteBuffer> seen = new HashSet<>();
        ByteWriter kept = new ByteWriter();
        while (in.hasMore()) {
            byte[] community = in.bytes(LARGE_COMMUNITY_BYTES);
            if (seen.add(ByteBuffer.wrap(community))) {
                kept.bytes(community);
            }
        }
        return new ByteReader(kept.toBytes(), "the large communities");
    }

    private static void readEach(ByteReader in, int size, List<String> into, ValueReader<String> reader)
            throws MalformedException {
        in.multipleOf(size);
        while (in.hasMore()) {
            into.add(reader.read(in.slice(size, "an item")));
        }
    }

    private static String readOrigin(ByteReader in) throws MalformedException {
        int code = in.exactly(1).u8();
        if (code >= ORIGINS.size()) {
            throw new MalformedException("value " + code + " is not IGP, EGP or INCOMPLETE");
        }
        return ORIGINS.get(code);
    }

    private AsPath readAsPath(ByteReader in) throws MalformedException {
        if (rules.asWidth() != AsWidth.UNKNOWN) {
            return AsPath.read(in, twoOctetAs ? 2 : 4);
        }
        try {
            return AsPath.read(in.copy(), 4);
        } catch (MalformedException notFourOctet) {
            twoOctetAs = true;
            return AsPath.read(in, 2);
        }
    }

    private void readAigp(ByteReader in) throws MalformedException {
        BigInteger metric = null;
        while (in.hasMore()) {
            int type = in.u8();
            ByteReader value = in.slice(in.u16() - 3, "an AIGP TLV");
            if (type == AttributeType.AIGP_METRIC_TLV && metric == null) {
                metric = new BigInteger(1, value.exactly(8).rest());
            }
        }
        if (metric != null) {
            other.put("aigp", metric);
        }
    }

    /** RFC 6793 section 4.2.3. A path widened by the router but still holding AS_TRANS is merged too. */
    private void mergeFourOctetAttributes() {
        if (aggregator != null && as4Aggregator != null) {
            if (aggregator.asn() != AsPath.AS_TRANS) {
                return;
            }
            aggregator = as4Aggregator;
        }
        if (as4Path != null && (twoOctetAs || asPath.contains(AsPath.AS_TRANS))) {
            asPath = asPath.merge(as4Path);
        }
    }
}
