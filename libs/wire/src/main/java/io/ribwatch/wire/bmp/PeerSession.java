package io.ribwatch.wire.bmp;

import io.ribwatch.wire.attribute.AttributeRules;
import io.ribwatch.wire.attribute.AttributeRules.AsWidth;
import io.ribwatch.wire.attribute.AttributeRules.Author;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.nlri.PathIdGuess;
import io.ribwatch.wire.update.Update;
import io.ribwatch.wire.update.UpdateReader;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What must be remembered of one BGP session to read its UPDATEs: the local AS, and what its OPENs negotiated. */
public final class PeerSession {
    /** Bounds what repeated Peer Ups can make a session remember. */
    private static final int MAX_FAMILIES = 256;

    private final @Nullable Boolean forcedPathIds;
    private final Set<Family> inboundPathIds = new HashSet<>();
    private final Set<Family> outboundPathIds = new HashSet<>();
    private final Map<Table, PathIdGuess> guesses = new HashMap<>();
    private @Nullable Long localAsn;
    private boolean fourOctetSpeakers;
    private boolean ipv6NextHops;
    private BmpMessage.@Nullable PeerUp lastUp;

    /** A version 4 hint is part of the key: a router may change it from one message to the next. */
    private record Table(View view, Family family, boolean expectsPathIds) {}

    /** @param forcedPathIds whether path IDs are sent, if the operator has said so; null to work it out */
    public PeerSession(@Nullable Boolean forcedPathIds) {
        this.forcedPathIds = forcedPathIds;
    }

    /**
     * Routers repeat Peer Up for each view or family, so each one adds to the last, unless it is of another TCP session.
     *
     * @return whether it ends a session for which no Peer Down came
     */
    public boolean peerUp(BmpMessage.PeerUp up) {
        boolean replaces = lastUp != null && isOtherSession(lastUp, up);
        if (replaces) {
            peerDown();
        }
        if (lastUp == null || up.remotePort() != 0) {
            lastUp = up;
        }
        negotiate(up);
        return replaces;
    }

    /** Zero is a router's way of not saying. The timestamp is no help: some routers give the time of sending. */
    private static boolean isOtherSession(BmpMessage.PeerUp a, BmpMessage.PeerUp b) {
        return !a.peer().isLocRib()
                && (differ(a.localPort(), b.localPort())
                        || differ(a.remotePort(), b.remotePort())
                        || differ(a.localAddress(), b.localAddress())
                        || differ(a.peer().bgpId(), b.peer().bgpId()));
    }

    private static boolean differ(int a, int b) {
        return a != 0 && b != 0 && a != b;
    }

    private static boolean differ(IpAddress a, IpAddress b) {
        return !a.isZero() && !b.isZero() && !a.equals(b);
    }

    private void negotiate(BmpMessage.PeerUp up) {
        Open sent = up.sent();
        Open received = up.received();
        if (sent == null || received == null) {
            return;
        }
        if (sent.asn() != 0) {
            localAsn = sent.asn();
        }
        fourOctetSpeakers |= sent.hasFourOctetAs() && received.hasFourOctetAs();
        ipv6NextHops |= sent.hasExtendedNextHop() && received.hasExtendedNextHop();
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
        fourOctetSpeakers = false;
        ipv6NextHops = false;
        lastUp = null;
    }

    public Update read(BmpMessage.RouteMonitoring message) throws MalformedException {
        return UpdateReader.read(
                message.update().copy(),
                new UpdateReader.Context(rules(message.peer()), ipv6NextHops, family -> guess(message, family)));
    }

    /** A set A flag is trusted, since a router may rewrite the path that it reports. */
    private AttributeRules rules(PeerHeader peer) {
        // A peer with no address stands for the router's own routes or its Loc-RIB, and has no session.
        if (peer.key().address().isZero()) {
            return AttributeRules.ofTable(peer.twoOctetAs());
        }
        return new AttributeRules(
                fourOctetSpeakers && !peer.twoOctetAs() ? AsWidth.FOUR_OCTETS : AsWidth.twoOctetsIf(peer.twoOctetAs()),
                switch (peer.view()) {
                    case IN_PRE -> Author.PEER;
                    case OUT_PRE -> Author.ROUTER_BEFORE_EXPORT;
                    case IN_POST, OUT_POST, LOC_RIB -> Author.ROUTER;
                },
                peer.asn(),
                localAsn == null ? 0 : localAsn);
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
