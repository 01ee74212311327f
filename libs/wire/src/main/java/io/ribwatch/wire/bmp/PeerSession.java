package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.nlri.PathIdGuess;
import io.ribwatch.wire.update.Update;
import io.ribwatch.wire.update.UpdateReader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What must be remembered of one BGP session to read its UPDATEs: the local AS, and where path IDs are sent. */
public final class PeerSession {
    /** Bounds what repeated Peer Ups can make a session remember. */
    private static final int MAX_FAMILIES = 256;

    private final @Nullable Boolean forcedPathIds;
    private final Set<Family> inboundPathIds = new HashSet<>();
    private final Set<Family> outboundPathIds = new HashSet<>();
    private final Map<Table, PathIdGuess> guesses = new HashMap<>();
    private @Nullable Long localAsn;

    /** A version 4 hint is part of the key: a router may change it from one message to the next. */
    private record Table(View view, Family family, boolean expectsPathIds) {}

    /** @param forcedPathIds whether path IDs are sent, if the operator has said so; null to work it out */
    public PeerSession(@Nullable Boolean forcedPathIds) {
        this.forcedPathIds = forcedPathIds;
    }

    /** Routers repeat Peer Up for each view or family, so each one adds to the last. */
    public void peerUp(BmpMessage.PeerUp up) {
        Open sent = up.sent();
        Open received = up.received();
        if (sent == null || received == null) {
            return;
        }
        if (sent.asn() != 0) {
            localAsn = sent.asn();
        }
        for (Family family : sent.addPath().keySet()) {
            if (inboundPathIds.size() + outboundPathIds.size() >= MAX_FAMILIES) {
                break;
            }
            // RFC 9069: a Loc-RIB's OPEN is made up, and its directions mean nothing.
            if (up.peer().isLocRib() || (sent.offers(family, Open.RECEIVE) && received.offers(family, Open.SEND))) {
                inboundPathIds.add(family);
            }
            if (sent.offers(family, Open.SEND) && received.offers(family, Open.RECEIVE)) {
                outboundPathIds.add(family);
            }
        }
    }

    /** The next session negotiates afresh. */
    public void peerDown() {
        inboundPathIds.clear();
        outboundPathIds.clear();
        guesses.clear();
    }

    public Update read(BmpMessage.RouteMonitoring message) throws MalformedException {
        PeerHeader peer = message.peer();
        // A peer with no address stands for the router's own routes, which no peer sent.
        boolean asReceived = peer.view() == View.IN_PRE && !peer.key().address().isZero();
        return UpdateReader.read(
                message.update().copy(),
                new UpdateReader.Context(peer.twoOctetAs(), asReceived, family -> guess(message, family)));
    }

    private PathIdGuess guess(BmpMessage.RouteMonitoring message, Family family) {
        if (forcedPathIds != null) {
            return PathIdGuess.forced(forcedPathIds);
        }
        View view = message.peer().view();
        Integer hint = message.tlvs().addPath(family);
        boolean expected;
        if (hint == null) {
            expected = (view.isOutbound() ? outboundPathIds : inboundPathIds).contains(family);
        } else {
            expected = view == View.LOC_RIB || (hint & (view.isOutbound() ? Open.SEND : Open.RECEIVE)) != 0;
        }
        return guesses.computeIfAbsent(new Table(view, family, expected), table -> PathIdGuess.startingFrom(expected));
    }

    /**
     * The router's own AS, which originates routes with an empty path. Without a Peer Up, the header's AS serves for
     * all but outbound views: only an internal peer sends an empty path.
     */
    public @Nullable Long localAsn(PeerHeader peer) {
        if (localAsn != null || peer.view().isOutbound() || peer.asn() == 0) {
            return localAsn;
        }
        return peer.asn();
    }
}
