package io.ribwatch.alerting.outside;

import static io.ribwatch.alerting.outside.ClientCase.watched;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.net.Prefix;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScopeTest {
    private static String numbered(int number) {
        return "10." + number / 256 + "." + number % 256 + ".0/24";
    }

    @Test
    void coveredPrefixesNeedNoSubscriptionOfTheirOwn() {
        WatchedRanges watched = watched(
                "[{prefix: 10.1.1.0/24, origins: 1}, {prefix: 10.1.2.0/24, origins: 1}, {prefix: 10.2.0.0/16, origins: 1}]",
                "10.2.3.0/24",
                "10.1.0.0/16");

        assertThat(watched.ranges()).map(Prefix::toString).containsExactly("10.1.0.0/16", "10.2.0.0/16");
        assertThat(watched.covers(Prefix.parse("10.1.255.0/24"))).isTrue();
        assertThat(watched.covers(Prefix.parse("10.2.0.0/15"))).isFalse();
        assertThat(watched.problems()).isEmpty();
    }

    @Test
    void nothingSubscribesToTheWholeInternet() {
        WatchedRanges watched = watched(
                "[{prefix: 0.0.0.0/0, origins: 1}]", "::/0", "0.0.0.0/1", "128.0.0.0/1", "2000::/3", "10.0.0.0/8");

        assertThat(watched.ranges()).map(Prefix::toString).containsExactly("10.0.0.0/8");
        assertThat(watched.problems()).singleElement().asString().contains("wider than /8", "0.0.0.0/1");
        assertThat(watched("[]").problems()).singleElement().asString().contains("watches nothing");
    }

    @Test
    void pastTheLimitALearnedPrefixIsLeftOutBeforeOneOfTheFile() {
        WatchedRanges watched = watched(
                "[{prefix: 203.0.113.0/24, origins: 1}]",
                IntStream.range(0, WatchedRanges.MAX_RANGES)
                        .mapToObj(ScopeTest::numbered)
                        .toArray(String[]::new));

        assertThat(watched.ranges()).hasSize(WatchedRanges.MAX_RANGES).contains(Prefix.parse("203.0.113.0/24"));
        assertThat(watched.problems())
                .singleElement()
                .asString()
                .contains("at most 10000", numbered(WatchedRanges.MAX_RANGES - 1));
    }

    @Test
    void aWatchedAsThatOriginatesAWholeTableIsFollowedUpToALimit() {
        Scope scope = new Scope();
        scope.watch(watched("[{asn: 64520}]"));
        IntStream.rangeClosed(0, Scope.MAX_ORIGINATED)
                .forEach(i -> scope.noteOrigin(Prefix.parse(numbered(i)), 64520L, 1));

        assertThat(scope.subscriptions()).hasSize(Scope.MAX_ORIGINATED + 2);
        assertThat(scope.follows(Prefix.parse(numbered(Scope.MAX_ORIGINATED)))).isFalse();
        assertThat(scope.problems()).singleElement().asString().contains("leaves out any more");
    }
}
