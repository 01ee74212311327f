package io.ribwatch.collector.session;

import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.net.IpAddress;

/** A peer's AS and BGP ID. Either is zero where a router leaves it out, as FRR does with the ID in a Peer Down. */
record Speaker(long asn, IpAddress bgpId) {
    static Speaker of(BmpMessage.AboutPeer message) {
        Speaker stated = new Speaker(message.peer().asn(), message.peer().bgpId());
        Open open = message instanceof BmpMessage.PeerUp up && !up.peer().isLocRib() ? up.received() : null;
        return open == null ? stated : stated.completedBy(new Speaker(open.asn(), open.bgpId()));
    }

    Speaker completedBy(Speaker other) {
        return new Speaker(asn == 0 ? other.asn : asn, bgpId.isZero() ? other.bgpId : bgpId);
    }

    boolean mayBe(Speaker other) {
        return completedBy(other).equals(other.completedBy(this));
    }

    @Override
    public String toString() {
        return "AS" + asn + " " + bgpId;
    }
}
