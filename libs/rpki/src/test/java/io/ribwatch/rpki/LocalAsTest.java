package io.ribwatch.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.attribute.AsPath;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalAsTest {
    private static final LocalAs OURS = new LocalAs(100L, Set.of(100L));

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            not in front            | 2 1               | 2 1
            once                    | 100 2 1           | 2 1
            prepended               | 100 100 100 2 2 1 | 2 2 1
            further inside          | 100 2 100 1       | 2 100 1
            around the peer         | 100 2 100 2 1     | 2 100 2 1
            as the origin           | 2 100             | 2 100
            alone                   | 100 100           | ''
            an empty path           | ''                | ''
            behind a confederation  | (65001) 100 2 1   | (65001) 2 1
            around a confederation  | 100 [65001] 100 2 | [65001] 2
            within a confederation  | (65001) 100       | (65001)
            before an AS_SET        | 100 {2,1}         | {2,1}
            in an AS_SET            | {100,1}           | {100,1}
            behind an AS_SET        | {2} 100 1         | {2} 100 1
            """)
    void onlyLeadingCopiesAreLeftOut(String story, String path, String outside) {
        assertThat(OURS.strip(AsPath.parse(path), 2)).as(story + ", external").isEqualTo(AsPath.parse(outside));
        assertThat(OURS.strip(AsPath.parse(path), 100)).as(story + ", internal").isEqualTo(AsPath.parse(outside));
    }

    /** The router is in AS 100, and has {@code local-as 200} on some sessions. The first three are what FRR 8.4 sends. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            local-as                          | 200 | 2   | 200 100 200 2 1 | 2 1
            no-prepend                        | 200 | 2   | 200 100 2 1     | 2 1
            replace-as                        | 200 | 2   | 200 2 1         | 2 1
            a Loc-RIB or an internal peer     | 100 | 100 | 200 2 1         | 2 1
            no Peer Up                        |     | 2   | 200 100 2 1     | 2 1
            the peer put our other AS first   | 100 | 2   | 200 2 1         | 200 2 1
            the peer is in our other AS       | 100 | 200 | 100 200 1       | 200 1
            """)
    void aRouterMayHaveSeveralAses(String story, Long own, long peerAsn, String path, String outside) {
        assertThat(new LocalAs(own, Set.of(100L, 200L)).strip(AsPath.parse(path), peerAsn))
                .as(story)
                .hasToString(outside);
    }

    @Test
    void theRoutersAsIsKnownBetweenTwoCopiesOfTheSessionsOwn() {
        LocalAs local = new LocalAs(200L, Set.of(200L));

        assertThat(local.strip(AsPath.parse("200 100 200 2 1"), 2)).hasToString("2 1");
        assertThat(local.strip(AsPath.parse("200 100 200 3 1"), 2)).hasToString("100 200 3 1");
        assertThat(local.strip(AsPath.parse("200 100 2 1"), 2)).hasToString("100 2 1");
    }

    @Test
    void copiesMayFillSeveralSegments() {
        AsPath path = new AsPath(List.of(
                new AsPath.Segment(AsPath.Kind.SEQUENCE, List.of(100L, 100L)),
                new AsPath.Segment(AsPath.Kind.SEQUENCE, List.of(100L, 2L)),
                new AsPath.Segment(AsPath.Kind.SEQUENCE, List.of(100L, 1L))));

        assertThat(OURS.strip(path, 2)).hasToString("2 100 1");
    }
}
