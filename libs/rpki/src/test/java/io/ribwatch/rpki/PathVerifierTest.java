package io.ribwatch.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.attribute.AsPath;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathVerifierTest {
    /** 1 buys from 2, 2 from 3, 5 from 4 and 6 from 5; 3 and 4 have no provider; 7 lists its route server, 70. */
    private static final PathVerifier VERIFIER = new PathVerifier(Map.of(
            1L,
            List.of(2L),
            2L,
            List.of(3L),
            3L,
            List.of(0L),
            4L,
            List.of(0L),
            5L,
            List.of(4L),
            6L,
            List.of(5L),
            7L,
            List.of(70L)));

    @ParameterizedTest(name = "{0}: {2} from a {1}")
    @CsvSource(delimiter = '|', textBlock = """
            its own route                     | customer            | 9           |    | valid
            all the way up                    | customer            | 3 2 1       | 3  | valid
            prepending                        | peer                | 3 3 2 1 1 1 | 3  | valid
            a hop without an ASPA             | customer            | 8 9         | 8  | unknown no-attestation 9>8
            a leak from a provider            | customer            | 1 2         | 1  | invalid not-provider 2>1
            an AS0 ASPA has no provider       | peer                | 4 3 2 1     | 4  | invalid not-provider 3>4
            AS0 in a path is no provider      | peer                | 0 3         |    | invalid not-provider 3>0
            invalid outweighs unknown         | route-server-client | 8 1 9       | 8  | invalid not-provider 1>8
            up, across and down               | provider            | 6 5 4 3 2 1 | 6  | valid
            only down                         | provider            | 6 5 4       | 6  | valid
            two ASes are always valid         | provider            | 8 9         | 8  | valid
            prepending on the way down        | provider            | 5 5 4 3 3 2 | 5  | valid
            an AS between the ramps           | provider            | 4 9 3 2     | 4  | invalid not-provider 3>9
            a valley                          | provider            | 4 5 6 1     | 4  | invalid not-provider 1>6
            ramps that may meet               | provider            | 9 8 2 1     | 9  | unknown no-attestation 2>8
            nothing attested                  | provider            | 10 9 8      | 10 | unknown no-attestation 8>9
            an AS_SET upstream                | customer            | 2 {1,9}     | 2  | invalid as-set
            an AS_SET downstream              | provider            | 2 {1}       | 2  | invalid as-set
            a transparent route server        | route-server        | 2 1         | 70 | valid
            a route server in the path        | route-server        | 70 7        | 70 | valid
            a route server that is not listed | route-server        | 70 2 1      | 70 | invalid not-provider 2>70
            a peer that is not first          | peer                | 2 1         | 70 | invalid wrong-neighbor
            an empty path from outside        | peer                | ''          | 70 | invalid wrong-neighbor
            our confederation is left out     | customer            | (65001) 2 1 |    | valid
            no role, and both agree           |                     | 3 2 1       | 3  | valid
            no role, and both object          |                     | 4 9 3 2     | 4  | invalid not-provider 3>9
            no role, and it matters           |                     | 5 4 3       | 5  | unknown no-role 3>4
            """)
    void followsTheProcedure(String story, String role, String path, Long peerAsn, String expected) {
        PathVerdict verdict = VERIFIER.verify(AsPath.parse(path), role == null ? null : Role.parse(role), peerAsn);

        assertThat(verdict.state()
                        + (verdict.reason() == null ? "" : " " + verdict.reason())
                        + (verdict.hop() == null
                                ? ""
                                : " " + verdict.hop().from() + ">"
                                        + verdict.hop().to()))
                .as(story)
                .isEqualTo(expected);
    }

    @Test
    void ourOwnRouteHasNoVerdict() {
        assertThat(VERIFIER.verify(AsPath.EMPTY, Role.PROVIDER, null)).isNull();
    }

    @Test
    void theRoleIsThePeersOwnWordOrTheCounterpartOfOurs() {
        assertThat(Role.negotiated(List.of("role customer"), List.of())).contains(Role.PROVIDER);
        assertThat(Role.negotiated(List.of(), List.of("role route-server"))).contains(Role.ROUTE_SERVER);
        assertThat(Role.negotiated(List.of("route-refresh"), List.of())).isEmpty();
    }
}
