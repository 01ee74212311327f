package io.ribwatch.alerting.rules;

import io.ribwatch.network.Network;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.rpki.RoleSettings;
import io.ribwatch.wire.net.IpAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The sessions that the tests of the rules tell of. Router edge1 is in AS 64500, and member in a confederation's AS 65001. */
public final class TestSessions {
    public static final int NORTH = 1;
    public static final int ALPHA = 2;
    public static final int IBGP = 3;
    public static final int LOC_RIB = 4;
    public static final int IN_VRF = 5;
    public static final int CONFEDERATE = 6;
    public static final int OUTSIDE = 7;
    public static final int UNNAMED = 8;

    public static final int EDGE = 1;
    public static final int MEMBER = 2;
    public static final RouterStates SETTLED = new RouterStates(Set.of(), Set.of());
    public static final RouterStates EDGE_DOWN = new RouterStates(Set.of(EDGE), Set.of());
    public static final RouterStates EDGE_DUMPING = new RouterStates(Set.of(), Set.of(EDGE));

    private TestSessions() {}

    public static Network network(String file) {
        StoredPeer.Router edge = router(EDGE, "edge1", StoredPeer.Feed.BMP);
        return new Network(
                NetworkFile.of(file),
                new RoleSettings(Map.of(), null),
                List.of(
                        peer(NORTH, edge, "global", "0:0", 64501),
                        peer(ALPHA, edge, "global", "0:0", 64600),
                        peer(IBGP, edge, "global", "0:0", 64500),
                        new StoredPeer(
                                LOC_RIB,
                                edge,
                                "loc-rib",
                                "0:0",
                                IpAddress.parse("0.0.0.0"),
                                64500,
                                "up",
                                Map.of(),
                                false),
                        peer(IN_VRF, edge, "rd-instance", "64500:7", 64700),
                        peer(CONFEDERATE, router(MEMBER, "member", StoredPeer.Feed.BMP), "global", "0:0", 65002),
                        peer(OUTSIDE, router(3, "ris", StoredPeer.Feed.OUTSIDE), "global", "0:0", 64600),
                        peer(UNNAMED, edge, "global", "0:0", 64502)));
    }

    private static StoredPeer.Router router(int id, String name, StoredPeer.Feed feed) {
        return new StoredPeer.Router(id, name, IpAddress.parse("192.0.2." + id), feed);
    }

    private static StoredPeer peer(int id, StoredPeer.Router router, String type, String distinguisher, long asn) {
        return new StoredPeer(
                id,
                router,
                type,
                distinguisher,
                IpAddress.parse("198.51.100." + id),
                asn,
                "up",
                Map.of("local_asn", router.id() == MEMBER ? 65001 : 64500),
                false);
    }
}
