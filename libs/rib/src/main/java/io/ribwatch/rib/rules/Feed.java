package io.ribwatch.rib.rules;

import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.SessionUp;
import io.ribwatch.events.writer.StoredFeed;
import io.ribwatch.events.writer.StoredFeedOrBuilder;
import io.ribwatch.events.writer.Yielding;
import io.ribwatch.rib.PeerState;
import java.util.List;

/**
 * What one of a router's connections has said of one peer. A session is named by a text: {@link #DOWN}, or {@link #UP} with
 * its ports if the router tells them. The connection <i>owes</i> the sessions that another has reported and it has not.
 */
final class Feed {
    static final String DOWN = "down";
    static final String UP = "up";

    /** A connection that is this far behind is given up. */
    private static final int MAX_OWED = 256;

    private final StoredFeed.Builder state;

    Feed(StoredFeed stored) {
        state = stored.toBuilder();
    }

    StoredFeedOrBuilder state() {
        return state;
    }

    StoredFeed stored() {
        return state.build();
    }

    static String session(SessionUp up) {
        return session(up.getLocalPort(), up.getRemotePort());
    }

    /** The session that the RIB has. */
    static String session(Peer peer) {
        return peer.session() == PeerState.UP ? lastUp(peer) : DOWN;
    }

    static String lastUp(Peer peer) {
        return session(
                Integer.parseInt(peer.facts.session.path("local_port").asText("0")),
                Integer.parseInt(peer.facts.session.path("remote_port").asText("0")));
    }

    private static String session(int localPort, int remotePort) {
        return localPort == 0 && remotePort == 0 ? UP : UP + " " + localPort + " " + remotePort;
    }

    /** A session without ports may be any that is up. */
    static boolean same(String one, String other) {
        return one.equals(other)
                || (one.startsWith(UP) && other.startsWith(UP) && (one.equals(UP) || other.equals(UP)));
    }

    long connection() {
        return state.getConnectionId();
    }

    /** As {@link Peer#batchesBefore}. Each name that a connection gives a link-local peer has a sequence of its own. */
    long batchesBefore(PeerBatch events) {
        return events.getSequence() - (events.getSpeaker().equals(state.getSpeaker()) ? state.getSequence() : 0) - 1;
    }

    void accept(PeerBatch events) {
        state.setSequence(events.getSequence()).setSpeaker(events.getSpeaker()).setMissedWithdrawals(false);
    }

    /** It has said all that the RIB has of the peer. */
    void standFor(Peer peer) {
        boolean reported = peer.state() == PeerState.UP;
        state.setSequence(peer.sequence())
                .setSpeaker(peer.identity().speaker())
                .setSession(reported || peer.hasEnded() ? session(peer) : "")
                .setReported(reported);
        peer.tables.forEach(this::report);
    }

    void reportUp() {
        state.setReported(true);
    }

    void madeProgress(long time) {
        state.setProgressMicros(time);
    }

    void countDiscrepancies(long more) {
        state.setDiscrepancies(state.getDiscrepancies() + more);
    }

    /** What it has said can no longer be merged. */
    void spoil() {
        state.setSpoiled(true);
    }

    /** Another connection's dump lacks routes that this one has not withdrawn. */
    void missWithdrawals(long time) {
        state.setMissedWithdrawals(true).setOwedMicros(time);
    }

    /** Tells whether that is news. */
    boolean calmDown(boolean peerIsDumping) {
        boolean trailing = state.getTrailing() && (owesSessions() || peerIsDumping);
        boolean caughtUp = state.getCaughtUp() || state.getDiscrepancies() == 0;
        boolean news = caughtUp != state.getCaughtUp() || trailing != state.getTrailing();
        state.setCaughtUp(caughtUp).setTrailing(trailing);
        return news;
    }

    /** It is the first to tell of a change of session. */
    void lead() {
        state.setCaughtUp(true).clearYielding();
    }

    /** The session that it reports is newer than all that it owes. */
    void overtake() {
        state.clearOwed();
    }

    boolean owesSessions() {
        return state.getOwedCount() > 0;
    }

    boolean isBehind() {
        return owesSessions() || state.getDiscrepancies() > 0 || state.getMissedWithdrawals() || state.getSpoiled();
    }

    /** Whether it has yet to end a dump of this table that another connection began. */
    boolean trailsIn(Table table) {
        return owesSessions() || (state.getTrailing() && !hasEnded(table));
    }

    boolean waits() {
        return state.getYielding() == Yielding.YIELDING_WAITS;
    }

    /** Whether some of what it has said was passed over, and another connection may have yet to bring it. */
    boolean yields() {
        return state.getYielding() != Yielding.YIELDING_NO;
    }

    void startWaiting(long time) {
        state.setYielding(Yielding.YIELDING_WAITS).setOwedMicros(time);
    }

    void resume() {
        state.setYielding(Yielding.YIELDING_RESUMES);
    }

    void stopYielding() {
        state.clearYielding();
    }

    /** Lets it off all but its discrepancies, and forgets which session it was in. */
    void excuse() {
        state.clearOwed()
                .clearSession()
                .setMissedWithdrawals(false)
                .setPresumedBehind(false)
                .setSpoiled(false)
                .clearYielding();
    }

    /** Another connection has reported a change of session. */
    void owe(String before, String after, long time) {
        if (waits()) {
            return;
        }
        if (state.getPresumedBehind() && same(state.getSession(), after)) {
            // It was ahead after all, so the routes that it has sent meanwhile were not those of an old session.
            state.clearOwed().setPresumedBehind(false).setSpoiled(true);
            return;
        }
        if (!owesSessions()) {
            if (after.equals(DOWN) && state.getSession().equals(DOWN)) {
                return;
            }
            state.setOwedMicros(time);
        }
        if (state.getSession().isEmpty()) {
            state.setSession(before);
        }
        if (state.getOwedCount() < MAX_OWED) {
            state.addOwed(after);
        } else {
            spoil();
        }
    }

    /** Strikes out the owed sessions up to this one, if it is among them. */
    boolean pay(String session, long time) {
        List<String> owed = List.copyOf(state.getOwedList());
        for (int i = 0; i < owed.size(); i++) {
            if (same(owed.get(i), session)) {
                state.clearOwed().addAllOwed(owed.subList(i + 1, owed.size())).setOwedMicros(time);
                return true;
            }
        }
        return false;
    }

    /** It has reported another session than its last. */
    void enter(String session, boolean trailing) {
        state.setSession(session).setTrailing(trailing).setPresumedBehind(false).clearEnded();
    }

    /** If this is the RIB's last Peer Down, from here on it tells the same story as the others. */
    void enterDown() {
        enter(DOWN, false);
        state.setCaughtUp(state.getCaughtUp() || !owesSessions());
    }

    /** Its session is taken for one that has ended, and that these have followed. */
    void presumeBehind(List<String> later, long time) {
        state.clearOwed().addAllOwed(later).setOwedMicros(time).setPresumedBehind(true);
    }

    boolean reports(Table table) {
        return state.getTablesList().contains(table.id.value());
    }

    void report(Table table) {
        if (!reports(table)) {
            state.addTables(table.id.value());
        }
    }

    boolean hasEnded(Table table) {
        return state.getEndedList().contains(table.id.value());
    }

    void end(Table table) {
        report(table);
        if (!hasEnded(table)) {
            state.addEnded(table.id.value());
        }
    }
}
