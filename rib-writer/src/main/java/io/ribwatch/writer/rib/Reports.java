package io.ribwatch.writer.rib;

import io.ribwatch.events.v1.SessionDown;
import io.ribwatch.events.v1.SessionUp;
import io.ribwatch.events.v1.StatisticValue;
import io.ribwatch.events.v1.StatisticsReport;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.math.BigInteger;
import java.util.List;

/** The JSON in which Peer Up, Peer Down and Statistics events are stored and shown. */
final class Reports {
    private static final int MAX_ITEMS = 256;

    private Reports() {}

    /** Lists grow with each repeated Peer Up; the other fields take the latest value given. */
    static void mergeSession(JsonObject session, SessionUp up) {
        put(session, "local_address", !up.getLocalAddress().isEmpty(), up.getLocalAddress());
        put(session, "local_port", up.getLocalPort() != 0, up.getLocalPort());
        put(session, "remote_port", up.getRemotePort() != 0, up.getRemotePort());
        put(session, "local_asn", up.getLocalAsn() != 0, Integer.toUnsignedLong(up.getLocalAsn()));
        put(session, "local_bgp_id", !up.getLocalBgpId().isEmpty(), up.getLocalBgpId());
        put(session, "hold_time", up.hasHoldTime(), up.getHoldTime());
        session.put("filtered", up.getFiltered() || session.getBoolean("filtered", false));
        add(session, "sent_capabilities", up.getSentCapabilitiesList());
        add(session, "received_capabilities", up.getReceivedCapabilitiesList());
        add(session, "table_names", up.getTableNamesList());
        add(session, "admin_labels", up.getAdminLabelsList());
        add(session, "information", up.getInformationList());
    }

    static JsonObject down(SessionDown down) {
        JsonObject detail = new JsonObject().put("reason_code", down.getReasonCode());
        put(detail, "notification_code", down.hasNotificationCode(), down.getNotificationCode());
        put(detail, "notification_subcode", down.hasNotificationSubcode(), down.getNotificationSubcode());
        put(detail, "shutdown_message", down.hasShutdownMessage(), down.getShutdownMessage());
        return detail;
    }

    static JsonObject statistics(StatisticsReport report) {
        JsonObject counters = new JsonObject();
        for (StatisticValue value : report.getValuesList()) {
            counters.put(
                    value.getFamily().isEmpty() ? value.getName() : value.getName() + "/" + value.getFamily(),
                    new BigInteger(Long.toUnsignedString(value.getValue())));
        }
        return counters;
    }

    private static void put(JsonObject object, String name, boolean given, Object value) {
        if (given) {
            object.put(name, value);
        }
    }

    private static void add(JsonObject session, String name, List<String> values) {
        JsonArray list = session.getJsonArray(name, new JsonArray());
        for (String value : values) {
            if (list.size() < MAX_ITEMS && !list.contains(value)) {
                list.add(value);
            }
        }
        session.put(name, list);
    }
}
