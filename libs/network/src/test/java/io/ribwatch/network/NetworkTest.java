package io.ribwatch.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.rpki.Role;
import io.ribwatch.rpki.RoleSettings;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NetworkTest {
    private final List<StoredPeer> peers = new ArrayList<>();

    private int peer(String router, String address, long asn, long localAsn, String... capabilities) {
        peers.add(new StoredPeer(
                peers.size() + 1,
                new StoredPeer.Router(router.hashCode(), router, IpAddress.parse("192.0.2.1"), StoredPeer.Feed.BMP),
                "global",
                "0:0",
                IpAddress.parse(address),
                asn,
                "up",
                Map.of("local_asn", localAsn, "received_capabilities", List.of(capabilities)),
                false));
        return peers.size();
    }

    private Network network(String file) {
        return new Network(
                NetworkFile.of(file),
                new RoleSettings(Map.of(64501L, Role.PEER, 64502L, Role.PEER, 64503L, Role.PEER), null),
                peers);
    }

    @Test
    void theEntryThatNamesMostWins() {
        peer("EDGE1", "198.51.100.1", 64600, 64500);
        peer("edge1", "198.51.100.2", 64600, 64500);
        peer("edge2", "198.51.100.3", 64600, 64500);
        peer("edge2", "198.51.100.4", 64600, 64500);
        peer("edge2", "198.51.100.5", 64601, 64500);
        assertThat(network("""
                neighbors:
                  - {router: edge2, name: router}
                  - {asn: 64600, name: asn}
                  - {address: 198.51.100.3, name: address}
                  - {asn: 64600, router: edge1, name: two}
                  - {asn: 64600, router: Edge1, address: 198.51.100.1, name: three}
                """).sessions())
                .extracting(session -> session.entry().name())
                .containsExactly("three", "two", "address", "asn", "router");
    }

    @Test
    void theFilesRoleWinsOverTheCapabilityAndThatOverTheSettings() {
        peer("edge1", "198.51.100.1", 64501, 64500, "role customer");
        peer("edge1", "198.51.100.2", 64502, 64500, "role customer");
        peer("edge1", "198.51.100.3", 64503, 64500);
        peer("edge1", "198.51.100.4", 64504, 64500);
        assertThat(network("neighbors: [{asn: 64501, role: transit}]").sessions())
                .extracting(Session::role)
                .containsExactly(Role.PROVIDER, Role.CUSTOMER, Role.PEER, null);
    }

    @Test
    void aSessionBetweenOurAsesIsInternalUnlessItIsGivenARole() {
        peer("edge1", "198.51.100.1", 64500, 64500);
        peer("edge1", "198.51.100.2", 64510, 64500);
        peer("edge1", "198.51.100.3", 64511, 64500);
        peer("edge1", "198.51.100.4", 64512, 64500);
        assertThat(network(
                                "{asns: [64500, 64510, 64511], neighbors: [{router: edge1, role: peer}, {asn: 64511, role: customer}]}")
                        .sessions())
                .extracting(session -> session.kind() + " " + session.role())
                .containsExactly("INTERNAL null", "INTERNAL null", "EXTERNAL customer", "EXTERNAL peer");
    }

    @Test
    void whatWeOriginateHasTheConfederationsAsButASiblingKeepsItsOwn() {
        int member = peer("edge1", "198.51.100.1", 65002, 65001);
        int sibling = peer("edge2", "198.51.100.2", 64510, 64510);
        Network network = network("asns: [64500, 64510]");
        assertThat(network.origin(network.session(member).orElseThrow(), View.IN_PRE, AsPath.parse("(65002)"), 65001L))
                .isEqualTo(64500);
        assertThat(network.origin(
                        network.session(member).orElseThrow(), View.IN_PRE, AsPath.parse("(65002) 100"), 100L))
                .isEqualTo(100);
        assertThat(network.origin(network.session(sibling).orElseThrow(), View.IN_PRE, AsPath.EMPTY, 64510L))
                .isEqualTo(64510);
    }

    @Test
    void aNeighborWithARoleCannotPassForAMemberOfOurConfederation() {
        int id = peer("edge1", "198.51.100.1", 64501, 64500);
        Network network = network("{}");
        assertThat(network.isOriginatedHere(network.session(id).orElseThrow(), View.IN_PRE, AsPath.parse("(65002)")))
                .isFalse();
    }

    @Test
    void anExceptionCoversWhatLiesWithinIt() {
        Bogons bogons = NetworkFile.of("bogons: {except: [198.18.0.0/16, AS64496-AS64511, 65000]}")
                .bogons();
        assertThat(Stream.of("198.18.1.0/24", "198.19.0.0/24", "198.20.0.0/24", "8000::/16", "::/0", "2a00::/12")
                        .filter(text -> bogons.isSpecial(Prefix.parse(text))))
                .containsExactly("198.19.0.0/24", "8000::/16");
        assertThat(Stream.of(0L, 23456L, 64495L, 64511L, 64512L, 65000L, 131071L, 131072L, 4200000000L)
                        .filter(bogons::isSpecial))
                .containsExactly(0L, 23456L, 64512L, 131071L, 4200000000L);
    }
}
