package io.ribwatch.api.routes;

import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.tlv.Fields;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts a route's SRv6 service SIDs together (RFC 9252).
 *
 * <p>So that many routes can share one Prefix-SID attribute, a router may take the bits in which their SIDs differ out of
 * the SID, and send them at the top of a label field. The SID's structure says where they belong, and the kind of route
 * says which field has them. Routes share their stored attributes too, so the two parts meet only when a route is read.
 */
final class ServiceSids {
    private static final int SID_BITS = 128;
    private static final int LABEL_BITS = 20;
    private static final int EVPN_LABEL_BITS = 24;
    private static final long WHOLE_SEGMENT_TAG = 0xffffffffL;
    private static final String ESI_LABEL = "esi-label:";

    private enum Service {
        L3("l3"),
        L2("l2");

        private final String text;

        Service(String text) {
            this.text = text;
        }
    }

    /** @param part the part of a SID that the field may carry: {@code function} or {@code argument} */
    private record LabelField(int value, int bits, String part) {}

    private final JsonObject route;
    private final List<String> extendedCommunities;

    private ServiceSids(JsonObject route, List<String> extendedCommunities) {
        this.route = route;
        this.extendedCommunities = extendedCommunities;
    }

    /**
     * For each SID that the route was sent with, its {@code service} and either the whole {@code sid} or the
     * {@code reason} that there is none.
     *
     * @param fields the route's rarer attributes, its {@code labels} and its {@code nlri}
     */
    static List<Fields> of(Map<String, Object> fields, List<String> extendedCommunities) {
        return fields.containsKey("prefix_sid")
                ? new ServiceSids(new JsonObject(fields), extendedCommunities).all()
                : List.of();
    }

    private List<Fields> all() {
        List<Fields> sids = new ArrayList<>();
        for (Service service : Service.values()) {
            JsonArray sent = route.getJsonObject("prefix_sid")
                    .getJsonObject("srv6_" + service.text + "_service", JsonObject.of())
                    .getJsonArray("sids", JsonArray.of());
            for (int i = 0; i < sent.size(); i++) {
                sids.add(new Fields().with("service", service.text).withAll(whole(sent.getJsonObject(i), service)));
            }
        }
        return sids;
    }

    private Fields whole(JsonObject sent, Service service) {
        IpAddress sid = IpAddress.parse(sent.getString("sid"));
        JsonObject structure = sent.getJsonObject("structure");
        if (structure == null) {
            return hasMalformedStructure(sent) ? none("the structure is malformed") : found(sid);
        }
        int length = structure.getInteger("transposition_bits");
        int offset = structure.getInteger("transposition_offset");
        int used = structure.getInteger("block_bits")
                + structure.getInteger("node_bits")
                + structure.getInteger("function_bits")
                + structure.getInteger("argument_bits");
        if (used > SID_BITS) {
            return none("the structure has " + used + " bits, more than a SID");
        }
        if (length == 0) {
            return offset == 0 ? found(sid) : none("the structure has a transposition offset but no length");
        }
        if (offset + length > used) {
            return none("the transposed bits end beyond the structure's " + used + " bits");
        }
        LabelField field = labelField(service);
        if (field == null) {
            return none("the route has no label field for the transposed bits");
        }
        if (length > field.bits) {
            return none(length + " bits are transposed, but the label has " + field.bits);
        }
        int partBits = structure.getInteger(field.part + "_bits");
        if (length > partBits) {
            return none(length + " bits are transposed, but the " + field.part + " has " + partBits);
        }
        return inserted(sid, field.value >>> (field.bits - length), offset, length);
    }

    private static boolean hasMalformedStructure(JsonObject sent) {
        JsonArray unknown = sent.getJsonArray("unknown_tlvs", JsonArray.of());
        for (int i = 0; i < unknown.size(); i++) {
            if (unknown.getJsonObject(i).containsKey("malformed")) {
                return true;
            }
        }
        return false;
    }

    /** The sender must clear the bits that it took out. Bits that it left do no harm if the label repeats them. */
    private static Fields inserted(IpAddress sid, int bits, int offset, int length) {
        int shift = SID_BITS - offset - length;
        BigInteger sent = new BigInteger(1, sid.toBytes());
        int left = sent.shiftRight(shift).intValue() & ((1 << length) - 1);
        if (left != 0 && left != bits) {
            return none("the SID and the label disagree about the transposed bits");
        }
        BigInteger whole = sent.or(BigInteger.valueOf(bits).shiftLeft(shift));
        return found(new IpAddress(true, whole.shiftRight(64).longValue(), whole.longValue()));
    }

    /** Sections 5 and 6 of the RFC. */
    private @Nullable LabelField labelField(Service service) {
        JsonObject nlri = route.getJsonObject("nlri");
        if (nlri == null) {
            JsonArray labels = route.getJsonArray("labels", JsonArray.of());
            return service == Service.L3 && labels.size() == 1
                    ? new LabelField(labels.getInteger(0), LABEL_BITS, "function")
                    : null;
        }
        return switch (nlri.getString("type", "") + " " + service.text) {
            case "ethernet-auto-discovery l2" ->
                nlri.getLong("ethernet_tag") == WHOLE_SEGMENT_TAG ? esiLabel() : evpnLabel(nlri, 0);
            case "mac-ip l2", "ip-prefix l3" -> evpnLabel(nlri, 0);
            case "mac-ip l3" -> evpnLabel(nlri, 1);
            case "inclusive-multicast l2" -> pmsiLabel();
            default -> null;
        };
    }

    private static @Nullable LabelField evpnLabel(JsonObject nlri, int index) {
        JsonArray labels = nlri.getJsonArray("raw_labels");
        return index < labels.size() ? new LabelField(labels.getInteger(index), EVPN_LABEL_BITS, "function") : null;
    }

    private @Nullable LabelField pmsiLabel() {
        JsonObject tunnel = route.getJsonObject("pmsi_tunnel");
        return tunnel == null ? null : new LabelField(tunnel.getInteger("raw_label"), EVPN_LABEL_BITS, "function");
    }

    /** The community's text has only the top 20 of the field's 24 bits. */
    private @Nullable LabelField esiLabel() {
        return extendedCommunities.stream()
                .filter(community -> community.startsWith(ESI_LABEL))
                .findFirst()
                .map(community -> new LabelField(Integer.parseInt(community.split(":", -1)[1]), LABEL_BITS, "argument"))
                .orElse(null);
    }

    private static Fields found(IpAddress sid) {
        return new Fields().with("sid", sid.toString());
    }

    private static Fields none(String reason) {
        return new Fields().with("reason", reason);
    }
}
