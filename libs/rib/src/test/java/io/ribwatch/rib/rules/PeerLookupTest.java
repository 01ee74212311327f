package io.ribwatch.rib.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.TableState;
import org.junit.jupiter.api.Test;

class PeerLookupTest extends PartitionCase {
    /** The first batch on this connection of a peer with the one identity that these tests have. */
    private PeerId first(
            String distinguisherBytes, String speaker, int asn, String bgpId, PeerEvent.Builder... events) {
        PeerBatch.Builder start = PeerBatch.newBuilder()
                .setSequence(1)
                .setDistinguisherBytes(distinguisherBytes)
                .setSpeaker(speaker)
                .setAsn(asn)
                .setBgpId(bgpId);
        peer = send(start, events).peers.stream()
                .filter(changed -> changed.identity().equals(QualifiedIdentity.of(start.build())))
                .findAny()
                .orElseThrow();
        return peer.id;
    }

    private PeerId linkLocal(int asn, String bgpId, PeerEvent.Builder... events) {
        return first("00", "AS" + asn + " " + bgpId, asn, bgpId, events);
    }

    @Test
    void anImportGetsAStoredPeerOnlyByItsStoredSpeaker() {
        imported = true;
        PeerId stored = first("", "", 64512, "", UP);
        connection++;

        assertThat(linkLocal(64512, "192.0.2.13", UP)).isNotEqualTo(stored);
        assertThat(first("00", "", 64512, "192.0.2.12", UP)).isEqualTo(stored);
    }

    @Test
    void aLinkLocalPeerOfTheFirstReleaseKeepsItsIdAndItsRoutes() {
        PeerId stored = first("", "", 64512, "192.0.2.12", UP, announce("", "10.0.0.0/8"), END);
        connection++;

        assertThat(linkLocal(64511, "192.0.2.11", UP)).isNotEqualTo(stored);
        assertThat(linkLocal(64512, "192.0.2.12", UP, announce("", "10.0.0.0/8"), END))
                .isEqualTo(stored);
        assertThat(table().routes()).isEqualTo(1);
        assertThat(table().state()).isEqualTo(TableState.SYNCED);
    }

    @Test
    void aStoredPeerTakesOnlyTheFirstDistinguisherThatHasItsText() {
        PeerId stored = first("", "", 64501, "", UP);
        connection++;
        assertThat(first("02", "", 64501, "", UP)).isEqualTo(stored);

        connection++;
        assertThat(first("00", "", 64501, "", UP)).isNotEqualTo(stored);
        assertThat(first("02", "", 64501, "", UP)).isEqualTo(stored);
    }

    @Test
    void aLinkLocalPeerThatIsReportedDownWithoutItsBgpIdIsNoNewPeer() {
        PeerId down = linkLocal(64511, "192.0.2.11", UP, DOWN);
        PeerId up = linkLocal(64511, "192.0.2.12", UP);
        assertThat(up).isNotEqualTo(down);

        connection++;
        assertThat(linkLocal(64511, "", DOWN)).isEqualTo(down);
        assertThat(linkLocal(64511, "192.0.2.12", UP)).isEqualTo(up);

        connection++;
        assertThat(linkLocal(64511, "192.0.2.13", UP)).isNotIn(up, down);
        assertThat(linkLocal(64511, "192.0.2.11", UP)).isEqualTo(down);
    }

    @Test
    void aLinkLocalPeerThatWasReportedDownWithoutItsBgpIdIsTheOneThatThenComesUp() {
        PeerId first = linkLocal(64511, "192.0.2.11", UP);
        connection++;
        assertThat(linkLocal(64511, "", DOWN)).isEqualTo(first);
        assertThat(linkLocal(64511, "192.0.2.12", UP)).isNotEqualTo(first);

        assertThat(linkLocal(64511, "192.0.2.11", UP, END)).isEqualTo(first);
        assertThat(table().state()).isEqualTo(TableState.SYNCED);
    }
}
