package io.ribwatch.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NeighborTest {
    private static final long OURS = 100;

    /** 1 buys from 2, and 2 from 3. Nobody lists us. */
    private static final PathVerifier VERIFIER =
            new PathVerifier(Map.of(1L, List.of(2L), 2L, List.of(3L), 3L, List.of(0L)));

    private static final RoleSettings ROLES =
            new RoleSettings(Map.of(1L, Role.CUSTOMER, 2L, Role.PEER, 4L, Role.PROVIDER, 70L, Role.ROUTE_SERVER), null);

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            before policy                      | 2   | in-pre  | 100 2 1         | valid null
            after policy, prepended            | 2   | in-post | 100 100 2 1     | valid null
            a leak is still found              | 1   | in-pre  | 100 1 2         | invalid not-provider
            the peer must still come next      | 1   | in-pre  | 100 2 1         | invalid wrong-neighbor
            further inside it counts           | 2   | in-pre  | 100 2 100 1     | invalid not-provider
            with a local-as                    | 2   | in-pre  | 100 7 100 2 1   | valid null
            a route server                     | 70  | in-pre  | 100 2 1         | valid null
            the next AS is a provider          | 100 | in-pre  | 100 4 3 2 1     | valid null
            the next AS is a customer          | 100 | in-pre  | 100 1 2         | invalid not-provider
            a Loc-RIB                          | 100 | loc-rib | 100 2 1         | valid null
            a member of our confederation      | 9   | in-pre  | (9) 100 2 1     | valid null
            our own route in a Loc-RIB         | 100 | loc-rib | 100 100         |
            our own route by iBGP              | 100 | in-pre  | 100             |
            our own route by a route server    | 70  | in-pre  | 100             |
            our own route, the role unknown    | 9   | in-pre  | 100             |
            our own route after policy         | 2   | in-post | 100             |
            a peer that leaves itself out      | 2   | in-pre  | 100             | invalid wrong-neighbor
            an empty path from a route server  | 70  | in-pre  | ''              | invalid wrong-neighbor
            """)
    void ourAsInFrontIsNotVerified(String story, long peerAsn, String view, String path, String expected) {
        PathVerdict verdict = Neighbor.of(peerAsn, Map.of("local_asn", OURS))
                .verify(VERIFIER, AsPath.parse(path), View.parse(view), ROLES);

        assertThat(verdict == null ? null : verdict.state() + " " + verdict.reason())
                .as(story)
                .isEqualTo(expected);
    }
}
