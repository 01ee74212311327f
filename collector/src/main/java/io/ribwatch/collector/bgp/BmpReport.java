package io.ribwatch.collector.bgp;

import io.ribwatch.wire.bgp.BgpNeighbor;
import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.bytes.ByteWriter;

/**
 * Tells of a BGP session in BMP, so that its routes go the same way as any others.
 *
 * <p>The neighbour is the router, and is its own only peer: an internal one, with the router's address and AS at both ends,
 * in the view {@code in-post}. That claims no more than is known, which is that the router has accepted these routes. As
 * {@code out-post} they would look like a leak to the collector, and as a Loc-RIB each ADD-PATH path would pass for the
 * best. The collector's address, port, AS and BGP ID appear nowhere, so its AS is never taken for one of the network's, and
 * two collectors tell the same story.
 */
final class BmpReport {
    /** A Peer Up's local address and two ports, where zero is a router's way of not saying. */
    private static final int ENDPOINT_BYTES = 20;

    private final BmpWriter peer;
    private final byte[] opening;

    /** @param routersOpen the message that {@code open} was read from */
    BmpReport(BgpNeighbor router, Open open, byte[] routersOpen, Offer offer, int holdTime, boolean internal) {
        BmpWriter self = BmpWriter.peer(router.address().toString(), router.asn())
                .withBgpId(open.bgpId().toString())
                .in(View.IN_POST);
        peer = open.hasFourOctetAs() ? self : self.withTwoOctetAs();
        byte[] up = new ByteWriter()
                .bytes(new byte[ENDPOINT_BYTES])
                .bytes(BmpWriter.open(router.asn(), holdTime, open.bgpId(), offer.capabilities()))
                .bytes(routersOpen)
                .toBytes();
        opening = new ByteWriter()
                .bytes(BmpWriter.initiation(router.name(), "Plain " + (internal ? "iBGP" : "eBGP") + " session"))
                .bytes(peer.message(BmpMessage.PEER_UP, up))
                .toBytes();
    }

    /** The Initiation and the Peer Up. */
    byte[] opening() {
        return opening;
    }

    byte[] update(byte[] update) {
        return peer.monitor(update);
    }
}
