package io.ribwatch.alerting.rules;

import static io.ribwatch.alerting.rules.TestSessions.LOC_RIB;
import static io.ribwatch.alerting.rules.TestSessions.NORTH;
import static io.ribwatch.alerting.rules.TestSessions.UNNAMED;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.network.Network;
import io.vertx.core.json.JsonObject;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SubjectsTest {
    private final Network network =
            TestSessions.network("neighbors: {asn: 64501, name: North, role: transit, tags: {site: ams}}");

    private Condition down(int peer) {
        return Subjects.aboutPeer(Rule.PEER_DOWN, network.session(peer).orElseThrow(), "is down", new JsonObject());
    }

    @Test
    void aNeighbourHasItsNameRoleAndTags() {
        assertThat(down(NORTH).summary()).isEqualTo("Peer North (AS64501, 198.51.100.1) of edge1 is down");
        assertThat(down(NORTH).labels())
                .isEqualTo(Map.of(
                        "router",
                        "edge1",
                        "router_address",
                        "192.0.2.1",
                        "peer",
                        "198.51.100.1",
                        "peer_asn",
                        "64501",
                        "neighbor",
                        "North",
                        "role",
                        "provider",
                        "tag_site",
                        "ams"));
    }

    @Test
    void otherPeersGoByTheirAddressAndALocRibByThatWord() {
        assertThat(down(UNNAMED).summary()).isEqualTo("Peer 198.51.100.8 (AS64502) of edge1 is down");
        assertThat(down(LOC_RIB).summary()).isEqualTo("The Loc-RIB of edge1 is down");
        assertThat(down(LOC_RIB).labels()).containsEntry("peer", "0.0.0.0");
    }
}
