package io.ribwatch.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.attribute.AsPath;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PeersTest {
    private static final int ROUTER = 1;
    private static final String GLOBAL = "0:0";
    private static final Peers.Stored WITHOUT_PEER_UP = new Peers.Stored(9, ROUTER, GLOBAL, "global", 64501, Map.of());

    @Test
    void aSessionWithALocalAsLearnsTheRoutersFromAnother() {
        Peers peers = new Peers(List.of(up(1, ROUTER, GLOBAL, 4200000000L), up(2, ROUTER, GLOBAL, 64500)));

        assertThat(outside(peers, 1, "4200000000 64500 64501")).isEqualTo("64501");
    }

    @Test
    void aLocRibNamesTheRoutersAsWithoutAPeerUp() {
        Peers peers =
                new Peers(List.of(new Peers.Stored(1, ROUTER, GLOBAL, "loc-rib", 64500, Map.of()), WITHOUT_PEER_UP));

        assertThat(outside(peers, 1, "64500 64501")).isEqualTo("64501");
        assertThat(outside(peers, 9, "64500 64501")).isEqualTo("64501");
    }

    @Test
    void withoutAPeerUpTheRoutersOtherSessionsTell() {
        Peers peers = new Peers(List.of(WITHOUT_PEER_UP, up(1, ROUTER, GLOBAL, 64500)));

        assertThat(outside(peers, 9, "64500 64501")).isEqualTo("64501");
    }

    @Test
    void sessionsOfAnotherRouterOrVrfTellNothing() {
        Peers peers =
                new Peers(List.of(up(1, ROUTER + 1, GLOBAL, 64500), up(2, ROUTER, "64500:1", 64500), WITHOUT_PEER_UP));

        assertThat(outside(peers, 9, "64500 64501")).isEqualTo("64500 64501");
    }

    @Test
    void thePathOfAPeerThatIsNotStoredCountsAsItIs() {
        assertThat(outside(new Peers(List.of()), 9, "64500 64501")).isEqualTo("64500 64501");
    }

    private static String outside(Peers peers, int id, String path) {
        return peers.get(id).outside(AsPath.parse(path)).toString();
    }

    private static Peers.Stored up(int id, int router, String distinguisher, long localAsn) {
        return new Peers.Stored(id, router, distinguisher, "global", 64501, Map.of("local_asn", localAsn));
    }
}
