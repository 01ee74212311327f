package io.ribwatch.system.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class LookupStory {
    private static final BmpWriter LARGE = BmpWriter.peer("198.51.100.1", 64501);
    private static final BmpWriter SMALL = BmpWriter.peer("198.51.100.2", 64502);

    private final RpkiStack rpki;
    private final Api api;

    LookupStory(RpkiStack rpki) {
        this.rpki = rpki;
        api = rpki.stack().api;
    }

    /** One table has more routes than there are invalid prefixes, and the others fewer. */
    @BeforeAll
    void reportRoutes() throws Exception {
        rpki.publish(Roas.of(
                "10.16.0.0/12 12 0", "10.20.0.0/16 20 64510", "10.20.0.0/16 16 64511", "2001:db8::/32 32 4294967295"));
        try (Router router = rpki.stack().router("lookups")) {
            router.up(LARGE)
                    .announce(LARGE, 64510, "10.20.0.0/16", "10.20.1.0/24", "10.21.0.0/16")
                    .announce(
                            LARGE,
                            64510,
                            IntStream.range(0, 30)
                                    .mapToObj(n -> "10.40." + n + ".0/24")
                                    .toArray(String[]::new))
                    .up(SMALL)
                    .announce(SMALL, 64512, "10.20.0.0/16")
                    .announce(SMALL, 64510, "10.20.1.0/24")
                    .announce(SMALL, 4294967295L, "2001:db8::/32", "2001:db8:1::/48");
        }
        api.awaitTables(
                "lookups",
                "198.51.100.1 in-pre ipv4-unicast stale 33",
                "198.51.100.2 in-pre ipv4-unicast stale 2",
                "198.51.100.2 in-pre ipv6-unicast stale 2");
        Wait.until(() ->
                assertThat(api.fields("/rpki/invalids?router=lookups", "since")).doesNotContain("null"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /routes?router=lookups&rpki=invalid                     | 10.20.1.0/24 10.21.0.0/16 10.20.0.0/16 10.20.1.0/24 2001:db8:1::/48
            /routes?rpki=invalid&prefix=10.20.0.0/16&match=covered  | 10.20.1.0/24 10.20.0.0/16 10.20.1.0/24
            /routes?rpki=invalid&prefix=10.20.9.9                   | 10.20.0.0/16
            /routes?router=lookups&rpki=valid                       | 10.20.0.0/16 2001:db8::/32
            /rpki/invalids?router=lookups                           | 10.20.0.0/16 10.20.1.0/24 10.21.0.0/16 2001:db8:1::/48
            /rpki/invalids?router=lookups&peer=198.51.100.1         | 10.20.1.0/24 10.21.0.0/16
            /rpki/invalids?origin=64512                             | 10.20.0.0/16
            /rpki/vrps?prefix=10.20.1.1                             | 10.20.0.0/16 10.20.0.0/16
            /rpki/vrps?prefix=10.20.1.1&match=covering              | 10.16.0.0/12 10.20.0.0/16 10.20.0.0/16
            /rpki/vrps?prefix=10.0.0.0/8&match=covered&asn=0        | 10.16.0.0/12
            /rpki/vrps?prefix=2001:db8::/32&trust_anchor=TEST       | 2001:db8::/32
            """)
    void listsAreTheSameOnOnePageOrMany(String path, String prefixes) {
        assertThat(api.fields(path, "prefix")).containsExactlyInAnyOrder(prefixes.split(" ", -1));
        assertThat(api.fields(path + "&limit=1", "prefix")).isEqualTo(api.fields(path, "prefix"));
    }

    @ParameterizedTest
    @CsvSource({
        "10.20.0.0/16, 64511, valid null 3 true",
        "10.20.0.0/17, 64511, invalid length 3 false",
        "10.16.0.0/12, 0, invalid origin 1 false",
        "10.0.0.0/8, 64511, not-found null 0 null"
    })
    void aVerdictComesWithItsEvidence(String prefix, long asn, String expected) {
        assertThat(Api.line(
                        api.get("/rpki/validity?prefix=" + prefix + "&asn=" + asn),
                        "state",
                        "reason",
                        "vrp_count",
                        "vrps/0/matches"))
                .isEqualTo(expected);
    }

    @Test
    void whatIfListsTheRoutesThatWouldChangeState() {
        assertThat(whatIf("prefix=10.20.0.0/16&asn=64510&max_length=24"))
                .containsExactly("10.20.1.0/24 invalid valid null", "10.20.1.0/24 invalid valid null");
        assertThat(whatIf("prefix=10.40.0.0/23&asn=64510"))
                .containsExactly("10.40.0.0/24 not-found invalid length", "10.40.1.0/24 not-found invalid length");
        assertThat(whatIf("prefix=10.20.0.0/16&asn=64510&max_length=20&action=remove"))
                .containsExactly("10.20.0.0/16 valid invalid origin");
        assertThat(whatIf("prefix=10.16.0.0/12&asn=0&action=remove"))
                .containsExactly("10.21.0.0/16 invalid not-found null");
        assertThat(whatIf("prefix=10.16.0.0/12&asn=0")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "/rpki/what-if?prefix=10.20.0.0/16&asn=64510&action=remove, no VRP for 10.20.0.0/16 with AS64510 and max_length 16",
        "/rpki/what-if?prefix=10.20.0.0/16&asn=64510&max_length=8, max_length",
        "/rpki/validity?prefix=10.20.0.0/16, asn",
        "/rpki/changes?from=2001-01-01T00:00:00Z, retained",
        "/routes?rpki=unknown, not-found"
    })
    void aBadQuestionIsExplained(String path, String words) {
        assertThat(api.expect(400, path).get("detail").asText()).contains(words);
    }

    private List<String> whatIf(String query) {
        return api.fields("/rpki/what-if?limit=1&" + query, "prefix", "before/state", "after/state", "after/reason");
    }
}
