package io.ribwatch.api.routes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.wire.net.Prefix;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrefixMatchTest {
    private static PrefixMatch match(String encoded) {
        return Filters.prefixes(Query.parse("/routes", encoded, List.of(Param.PREFIX, Param.MATCH)));
    }

    @Test
    void aPrefixIsMatchedExactlyAndAnAddressByItsLongestPrefix() {
        assertThat(match("prefix=10.0.0.1/32").mode()).isEqualTo(PrefixMatch.Mode.EXACT);
        assertThat(match("prefix=10.0.0.1").mode()).isEqualTo(PrefixMatch.Mode.LONGEST);
        assertThat(match("prefix=10.0.0.1").lows())
                .hasSize(33)
                .startsWith(Prefix.parse("0.0.0.0/0"))
                .endsWith(Prefix.parse("10.0.0.1/32"));
    }

    @ParameterizedTest
    @CsvSource({
        "10.1.0.0/15,10.1.255.255",
        "0.0.0.0/0,255.255.255.255",
        "10.0.0.1/32,10.0.0.1",
        "2001:db8::/33,2001:db8:7fff:ffff:ffff:ffff:ffff:ffff",
        "2001:db8::/112,2001:db8::ffff"
    })
    void coveredRunsToTheLastAddress(String prefix, String last) {
        assertThat(match("match=covered&prefix=" + prefix).highs()).containsExactly(Prefix.parse(last));
    }

    @Test
    void aModeWithoutAPrefixIsRefused() {
        assertThatThrownBy(() -> match("match=covered")).hasMessageContaining("needs the parameter 'prefix'");
    }
}
