package io.ribwatch.schema;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignatureTest {
    private static final long FIRST = 3 * Signature.PACK;

    private final Signature signature = new Signature();

    @Test
    void aTermIsFoundInTheGroupsOfItsSets() {
        signature.add(FIRST, "64500 64510");
        signature.add(FIRST + 15, "64500 64511");
        signature.add(FIRST + 16, "64500 64512");
        signature.add(FIRST + 127, "64501 64510");

        assertThat(groups("64500")).isEqualTo(0b0000_0011);
        assertThat(groups("64510")).isEqualTo(0b1000_0001);
        assertThat(groups("64511")).isEqualTo(0b0000_0001);
        assertThat(groups("6451")).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"65001", "65002", "65003", "65004", "64500", "64510", "64511", "64500:1:2", "2001:db8::1"})
    void everyWordOfAPathOrListIsATerm(String term) {
        signature.add(FIRST, "(65001 65002) [65003,65004] 64500 {64510,64511}");
        signature.add(FIRST, "64500:100 64500:1:2 2001:db8::1");

        assertThat(Signature.isSearchable(term)).isTrue();
        assertThat(groups(term)).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "64500 64510", "{64510}", "::1.2.3.4"})
    void aSearchCannotRelyOnWhatIsNoWordOrHasTwoSpellings(String term) {
        assertThat(Signature.isSearchable(term)).isFalse();
    }

    @Test
    void aTextWithoutWordsAddsNothing() {
        signature.add(FIRST, null);
        signature.add(FIRST, "");
        signature.add(FIRST, " {} ");

        assertThat(signature.toBytes()).containsOnly(0);
    }

    @Test
    void aFullPackHasAllOfItsTermsAndSeldomAnother() {
        int each = 8;
        for (int n = 0; n < each * Signature.PACK; n++) {
            signature.add(FIRST + n / each, "64500:" + n);
        }

        assertThat(IntStream.range(0, each * Signature.PACK))
                .allMatch(n -> (groups("64500:" + n) & (1 << (n / each / Signature.GROUP))) != 0);
        assertThat(IntStream.range(0, 1000).filter(n -> groups("64501:" + n) != 0))
                .hasSizeLessThan(30);
    }

    /** With other places, a search would miss the sets that are already stored. */
    @Test
    void theStoredFormatStaysAsItIs() {
        assertThat(signature.toBytes()).hasSize(1920);
        assertThat(Signature.places("64500:100")).containsExactly(941, 1188, 1822, 1894, 1355, 1652, 1079);
    }

    /** A bit for each group that may have the term, as a search works it out. */
    private int groups(String term) {
        byte[] bytes = signature.toBytes();
        return Signature.places(term).map(place -> bytes[place]).reduce(0xFF, (all, one) -> all & one);
    }
}
