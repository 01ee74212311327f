package io.ribwatch.collector.session;

import io.ribwatch.events.v1.SessionDown;
import io.ribwatch.events.v1.SessionUp;
import io.ribwatch.events.v1.StatisticValue;
import io.ribwatch.events.v1.StatisticsReport;
import io.ribwatch.wire.bgp.Notification;
import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.Statistic;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Turns Peer Up, Peer Down and Statistics messages into events. */
final class SessionEvents {
    /** Keeps a report within a Kafka record, whatever the size of its message. */
    static final int MAX_STATISTICS = 4096;

    private static final int MAX_ITEMS = 256;
    private static final int MAX_TEXT = 255;

    private SessionEvents() {}

    static SessionUp.Builder up(BmpMessage.PeerUp up) {
        SessionUp.Builder event = SessionUp.newBuilder()
                .setLocalAddress(
                        up.localAddress().isZero() ? "" : up.localAddress().toString())
                .setLocalPort(up.localPort())
                .setRemotePort(up.remotePort())
                .setFiltered(up.peer().filtered())
                .addAllTableNames(bounded(up.information().tableNames()))
                .addAllAdminLabels(bounded(up.information().adminLabels()))
                .addAllInformation(bounded(up.information().messages()));
        Open sent = up.sent();
        Open received = up.received();
        if (sent != null) {
            event.setLocalAsn((int) sent.asn())
                    .setLocalBgpId(sent.bgpId().toString())
                    .addAllSentCapabilities(bounded(sent.capabilities()));
        }
        if (sent != null && received != null) {
            event.setHoldTime(Math.min(sent.holdTime(), received.holdTime()))
                    .addAllReceivedCapabilities(bounded(received.capabilities()));
        }
        return event;
    }

    private static List<String> bounded(List<String> texts) {
        return texts.stream()
                .limit(MAX_ITEMS)
                .map(text -> RouterSession.cut(text, MAX_TEXT))
                .toList();
    }

    static SessionDown.Builder down(BmpMessage.PeerDown down) {
        SessionDown.Builder event =
                SessionDown.newBuilder().setReasonCode(down.code()).setReason(down.reason());
        Notification notification = down.notification();
        if (notification != null) {
            event.setNotificationCode(notification.code()).setNotificationSubcode(notification.subcode());
            Optional.ofNullable(notification.shutdownMessage()).ifPresent(event::setShutdownMessage);
            Optional.ofNullable(notification.prefixLimit())
                    .ifPresent(limit -> event.setPrefixLimit((int) limit.prefixes())
                            .setPrefixLimitFamily(limit.family().toString()));
        }
        return event;
    }

    static StatisticsReport.Builder statistics(BmpMessage.Statistics statistics) {
        StatisticsReport.Builder report =
                StatisticsReport.newBuilder().setView(statistics.peer().view().toString());
        for (Statistic counter :
                statistics.counters().stream().limit(MAX_STATISTICS).toList()) {
            report.addValues(StatisticValue.newBuilder()
                    .setType(counter.type())
                    .setName(counter.name())
                    .setFamily(Objects.toString(counter.family(), ""))
                    .setValue(counter.value()));
        }
        return report;
    }
}
