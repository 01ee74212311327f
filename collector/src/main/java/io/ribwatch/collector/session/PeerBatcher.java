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
    private Speaker speaker;
    private boolean isUp;
    private boolean wasUp;

    PeerBatcher(BmpMessage.AboutPeer first, @Nullable Boolean forcedPathIds) {
        PeerKey key = first.peer().key();
        speaker = Speaker.of(first);
        draft = new BatchDraft(key, key.address().isV6LinkLocal() ? speaker.toString() : "");
        session = new PeerSession(forcedPathIds);
    }

    boolean mayBe(Speaker other) {
        return speaker.mayBe(other);
    }

    boolean isUp() {
        return isUp;
    }

    /** Whether the router has only mentioned it, and without its BGP ID. */
    boolean isPlaceholder() {
        return !wasUp && speaker.bgpId().isZero();
    }

    /** A message may have been about this peer. If it could have ended or changed routes, they are in doubt. */
    void mayHaveMissed(BmpMessage.AboutPeer message, boolean dumpBegun) {
        draft.count("unattributed", 1);
        if (isUp
                && dumpBegun
                && !(message instanceof BmpMessage.Statistics || message instanceof BmpMessage.RouteMirroring)) {
            draft.markLoss();
        }
    }

    Outcome add(BmpMessage.AboutPeer message, long now) {
        PeerHeader header = message.peer();
        Speaker stated = Speaker.of(message);
        speaker = stated.completedBy(speaker);
        draft.describe(stated.asn(), stated.bgpId());
        String fault = null;
        if (message instanceof BmpMessage.RouteMonitoring monitoring) {
            try {
                return addUpdate(monitoring, session.read(monitoring), now);
            } catch (MalformedException e) {
                fault = "the UPDATE is skipped: " + e.getMessage();
            }
        } else if (message instanceof BmpMessage.PeerUp up) {
            isUp = true;
            wasUp = true;
            draft.append(event(header, now).setUp(SessionEvents.up(up).setReplacesSession(session.peerUp(up))));
            fault = up.fault();
        } else if (message instanceof BmpMessage.PeerDown down) {
            isUp = false;
            session.peerDown();
            draft.append(event(header, now).setDown(SessionEvents.down(down)));
        } else if (message instanceof BmpMessage.Statistics statistics) {
            draft.append(event(header, now).setStatistics(SessionEvents.statistics(statistics)));
            draft.count("skipped_statistics", statistics.skipped());
            draft.count("skipped_statistics", (long) statistics.counters().size() - SessionEvents.MAX_STATISTICS);
        } else if (message instanceof BmpMessage.RouteMirroring mirroring) {
            draft.count("mirrored", 1);
            draft.count("mirrored_errored", mirroring.errored() ? 1 : 0);
            draft.count("mirrored_lost", mirroring.lost() ? 1 : 0);
        } else if (message instanceof BmpMessage.Unreadable unreadable) {
            fault = unreadable.cause();
        }
        draft.count("malformed", fault == null ? 0 : 1);
        return new Outcome(0, fault == null ? List.of() : List.of(fault));
    }

    private Outcome addUpdate(BmpMessage.RouteMonitoring message, Update update, long now) {
        PeerHeader header = message.peer();
        int routes = draft.addRoutes(
                update, header.view(), session.localAsn(header), message.tlvs()::pathStatus, () -> event(header, now));
        if (!update.announcements().isEmpty()) {
            isUp = true;
            wasUp = true;
        }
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
