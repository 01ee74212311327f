package io.ribwatch.collector.session;

import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.PeerHeader;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Finds the neighbours that FRR has dropped without a word. When an established neighbour is removed from its
 * configuration, FRR 8 sends neither a Peer Down nor withdrawals. But it reports the statistics of all established
 * neighbours together, in rounds, and sends a Peer Down for every other end of a session. So a neighbour that is missing
 * from whole rounds has been removed.
 */
final class RemovedNeighbors {
    private static final int MISSED_ROUNDS = 2;

    /** Half of FRR's shortest interval. Parallel sessions that look like one peer report closer together than this. */
    private static final long ROUND_GAP_MICROS = 50_000;

    private static final String REASON =
            "the router has stopped reporting on the peer, as FRR does when a neighbour is removed";

    /** @param heardIn the round of its latest message of any kind */
    private record Report(PeerHeader header, long round, long heardIn) {}

    private final Map<PeerBatcher, Report> reports = new LinkedHashMap<>();
    private long round;

    /** @param description from the router's Initiation */
    static boolean appliesTo(String description) {
        return description.startsWith("FRRouting");
    }

    /** Returns the Peer Downs that the message shows to be missing. */
    Map<PeerBatcher, BmpMessage.PeerDown> observe(PeerBatcher peer, BmpMessage.AboutPeer message) {
        Report last = reports.get(peer);
        if (!(message instanceof BmpMessage.Statistics)) {
            if (last != null && last.heardIn != round) {
                reports.put(peer, new Report(last.header, last.round, round));
            }
            return Map.of();
        }
        boolean nextRound = last != null
                && last.round == round
                && message.peer().timeMicros() - last.header.timeMicros() >= ROUND_GAP_MICROS;
        round += nextRound ? 1 : 0;
        reports.put(peer, new Report(message.peer(), round, round));
        return nextRound ? takeRemoved() : Map.of();
    }

    private Map<PeerBatcher, BmpMessage.PeerDown> takeRemoved() {
        Map<PeerBatcher, BmpMessage.PeerDown> removed = new LinkedHashMap<>();
        reports.forEach((peer, last) -> {
            PeerHeader header = last.header;
            if (peer.isUp()
                    && round - last.heardIn > MISSED_ROUNDS
                    && !header.key().address().isZero()) {
                PeerHeader undated = new PeerHeader(header.key(), header.flags(), header.asn(), header.bgpId(), 0);
                removed.put(
                        peer, new BmpMessage.PeerDown(undated, BmpMessage.PeerDown.NO_LONGER_MONITORED, REASON, null));
            }
        });
        return removed;
    }
}
