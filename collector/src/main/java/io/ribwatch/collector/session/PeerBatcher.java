package io.ribwatch.collector.session;

import io.ribwatch.events.BatchDraft;
import io.ribwatch.events.v1.EndOfRib;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.PeerHeader;
import io.ribwatch.wire.bmp.PeerKey;
import io.ribwatch.wire.bmp.PeerSession;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.update.Update;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns one peer's BMP messages into batches of events. */
final class PeerBatcher {
    record Outcome(int routes, List<String> faults) {}

    private final BatchDraft draft;
    private final PeerSession session;

    PeerBatcher(PeerKey key, @Nullable Boolean forcedPathIds) {
        draft = new BatchDraft(key);
        session = new PeerSession(forcedPathIds);
    }

    Outcome add(BmpMessage.AboutPeer message, long now) {
        PeerHeader header = message.peer();
        draft.describe(header.asn(), header.bgpId());
        String fault = null;
        if (message instanceof BmpMessage.RouteMonitoring monitoring) {
            try {
                return addUpdate(monitoring, session.read(monitoring), now);
            } catch (MalformedException e) {
                fault = "the UPDATE is skipped: " + e.getMessage();
            }
        } else if (message instanceof BmpMessage.PeerUp up) {
            session.peerUp(up);
            draft.append(event(header, now).setUp(SessionEvents.up(up)));
            fault = up.fault();
        } else if (message instanceof BmpMessage.PeerDown down) {
            session.peerDown();
            draft.append(event(header, now).setDown(SessionEvents.down(down)));
        } else if (message instanceof BmpMessage.Statistics statistics) {
            draft.append(event(header, now).setStatistics(SessionEvents.statistics(statistics)));
            draft.count("skipped_statistics", statistics.skipped());
            draft.count("skipped_statistics", (long) statistics.counters().size() - SessionEvents.MAX_STATISTICS);
        } else if (message instanceof BmpMessage.RouteMirroring) {
            draft.count("mirrored", 1);
        } else if (message instanceof BmpMessage.Unreadable unreadable) {
            fault = "the message is skipped: " + unreadable.cause();
        }
        draft.count("malformed", fault == null ? 0 : 1);
        return new Outcome(0, fault == null ? List.of() : List.of(fault));
    }

    private Outcome addUpdate(BmpMessage.RouteMonitoring message, Update update, long now) {
        PeerHeader header = message.peer();
        int routes = draft.addRoutes(
                update, header.view(), session.localAsn(header), message.tlvs()::pathStatus, () -> event(header, now));
        Family ended = update.endOfRib();
        if (ended != null) {
            draft.append(event(header, now)
                    .setEndOfRib(EndOfRib.newBuilder()
                            .setView(header.view().toString())
                            .setFamily(ended.toString())));
        }
        return new Outcome(routes, update.faults());
    }

    private static PeerEvent.Builder event(PeerHeader header, long now) {
        return PeerEvent.newBuilder().setTimeMicros(now).setRouterTimeMicros(header.timeMicros());
    }

    int bytes() {
        return draft.bytes();
    }

    boolean isFull() {
        return draft.isFull();
    }

    PeerBatch take() {
        return draft.take();
    }
}
