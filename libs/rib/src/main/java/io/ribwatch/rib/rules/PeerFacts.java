package io.ribwatch.rib.rules;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.SessionDown;
import io.ribwatch.events.v1.SessionUp;
import io.ribwatch.events.v1.StatisticValue;
import io.ribwatch.events.v1.StatisticsReport;
import io.ribwatch.wire.bgp.Notification;
import io.ribwatch.wire.bmp.BmpMessage.PeerDown;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a peer's messages have said of it. No state depends on any of this. */
public final class PeerFacts {
    private static final int MAX_ITEMS = 256;

    public long asn;
    public String bgpId = "";
    public long lastDownAt;
    public @Nullable String lastDown;

    /** What the session's Peer Up messages said, as it is stored and shown. */
    public final ObjectNode session = JsonNodeFactory.instance.objectNode();

    public final ObjectNode counters = JsonNodeFactory.instance.objectNode();

    void add(PeerBatch events) {
        asn = events.getAsn() == 0 ? asn : Integer.toUnsignedLong(events.getAsn());
        bgpId = events.getBgpId().isEmpty() ? bgpId : events.getBgpId();
        events.getCountersMap()
                .forEach(
                        (name, amount) -> counters.put(name, counters.path(name).asLong() + amount));
    }

    /** Whether the batch's AS and BGP ID may be this peer's. */
    boolean agreeWith(PeerBatch events) {
        return (asn == 0 || events.getAsn() == 0 || asn == Integer.toUnsignedLong(events.getAsn()))
                && (bgpId.isEmpty() || events.getBgpId().isEmpty() || bgpId.equals(events.getBgpId()));
    }

    /** With a Peer Up that is {@code repeated} for its session, lists grow and other fields take the latest value. */
    void add(SessionUp up, boolean repeated) {
        if (!repeated) {
            session.removeAll();
        }
        put(session, "local_address", !up.getLocalAddress().isEmpty(), up.getLocalAddress());
        put(session, "local_port", up.getLocalPort() != 0, up.getLocalPort());
        put(session, "remote_port", up.getRemotePort() != 0, up.getRemotePort());
        put(session, "local_asn", up.getLocalAsn() != 0, Integer.toUnsignedLong(up.getLocalAsn()));
        put(session, "local_bgp_id", !up.getLocalBgpId().isEmpty(), up.getLocalBgpId());
        put(session, "hold_time", up.hasHoldTime(), up.getHoldTime());
        session.put("filtered", up.getFiltered() || session.path("filtered").asBoolean());
        extend("sent_capabilities", up.getSentCapabilitiesList());
        extend("received_capabilities", up.getReceivedCapabilitiesList());
        extend("table_names", up.getTableNamesList());
        extend("admin_labels", up.getAdminLabelsList());
        extend("information", up.getInformationList());
    }

    void wentDown(long time, String reason) {
        lastDownAt = time;
        lastDown = reason;
    }

    /** Whether our own router has removed the peer. */
    static boolean isRemoval(SessionDown down) {
        return down.getReasonCode() == PeerDown.NO_LONGER_MONITORED
                || (down.getReasonCode() == PeerDown.LOCAL_NOTIFICATION
                        && Notification.isDeconfigured(down.getNotificationCode(), down.getNotificationSubcode()));
    }

    static ObjectNode json(SessionDown down) {
        ObjectNode detail = JsonNodeFactory.instance.objectNode().put("reason_code", down.getReasonCode());
        put(detail, "notification_code", down.hasNotificationCode(), down.getNotificationCode());
        put(detail, "notification_subcode", down.hasNotificationSubcode(), down.getNotificationSubcode());
        put(detail, "shutdown_message", down.hasShutdownMessage(), down.getShutdownMessage());
        put(detail, "prefix_limit", down.hasPrefixLimit(), Integer.toUnsignedLong(down.getPrefixLimit()));
        put(detail, "prefix_limit_family", down.hasPrefixLimitFamily(), down.getPrefixLimitFamily());
        return detail;
    }

    static ObjectNode json(StatisticsReport report) {
        ObjectNode values = JsonNodeFactory.instance.objectNode();
        for (StatisticValue value : report.getValuesList()) {
            values.put(
                    value.getFamily().isEmpty() ? value.getName() : value.getName() + "/" + value.getFamily(),
                    new BigInteger(Long.toUnsignedString(value.getValue())));
        }
        return values;
    }

    private static void put(ObjectNode object, String name, boolean given, Object value) {
        if (given) {
            object.putPOJO(name, value);
        }
    }

    private void extend(String name, List<String> values) {
        ArrayNode list = session.withArrayProperty(name);
        for (String value : values) {
            if (list.size() < MAX_ITEMS
                    && list.valueStream().map(JsonNode::asText).noneMatch(value::equals)) {
                list.add(value);
            }
        }
    }
}
