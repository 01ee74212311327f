package io.ribwatch.alerting.watch;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.Watch;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.rpki.Peers;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** A router in AS 64500 that reports its paths with that AS in front. */
class WatchRulesTest {
    private static final long OURS = 64500;
    private static final int EXTERNAL = 1;
    private static final int INTERNAL = 2;
    private static final Peers PEERS = new Peers(List.of(
            new Peers.Stored(EXTERNAL, 1, "0:0", "global", 64501, Map.of("local_asn", OURS)),
            new Peers.Stored(INTERNAL, 1, "0:0", "global", OURS, Map.of("local_asn", OURS))));
    private static final Watchlist LIST = new Watchlist(
            List.of(
                    new Watch(Prefix.parse("10.1.0.0/16"), Set.of(64510L), 16, Set.of(64501L), null),
                    new Watch(null, Set.of(OURS), 0, Set.of(), null)),
            Set.of());

    @Test
    void ourAsAloneIsARouteFromWithin() {
        assertThat(judge(INTERNAL, "10.1.1.0/24", "64500")).isEmpty();
        assertThat(judge(INTERNAL, "10.1.0.0/16", "64500 64500")).isEmpty();
    }

    @Test
    void ourAsBehindAnotherCameFromOutside() {
        assertThat(judge(INTERNAL, "10.1.1.0/24", "64500 64501 64500"))
                .extracting(Condition::rule)
                .containsExactly(Rule.MORE_SPECIFIC);
    }

    @Test
    void anExternalPeerCannotHideAMoreSpecificBehindOurAs() {
        assertThat(judge(EXTERNAL, "10.1.1.0/24", "64500"))
                .extracting(Condition::rule)
                .containsExactly(Rule.MORE_SPECIFIC);
    }

    @Test
    void ourAsInFrontIsNoUpstream() {
        assertThat(judge(EXTERNAL, "10.1.0.0/16", "64500 64510")).isEmpty();
        assertThat(judge(EXTERNAL, "10.1.0.0/16", "64500 64501 64510")).isEmpty();
    }

    @Test
    void ourAsFurtherInsideIsAnUpstream() {
        assertThat(judge(EXTERNAL, "10.1.0.0/16", "64500 64501 64500 64510"))
                .singleElement()
                .extracting(Condition::summary)
                .asString()
                .contains("comes through AS64500", "with path 64500 64501 64500 64510");
    }

    @Test
    void aPrefixFromWithinIsNotLearned() {
        assertThat(learned("10.2.0.0/24", "64500")).isEmpty();
        assertThat(learned("10.2.0.0/24", "64500 64501 64500")).hasSize(1);
    }

    private static List<Condition> judge(int peer, String prefix, String path) {
        return WatchRules.judge(List.of(seen(peer, prefix, path)), LIST, PEERS, new RpkiFacts());
    }

    private static List<Watchlist.Established> learned(String prefix, String path) {
        List<Watchlist.Established> learned = new ArrayList<>();
        assertThat(WatchRules.lost(
                        Prefix.parse(prefix),
                        List.of(seen(INTERNAL, prefix, path)),
                        LIST,
                        PEERS,
                        new RpkiFacts(),
                        1,
                        learned::add))
                .isEmpty();
        return learned;
    }

    private static Sighting seen(int peer, String prefix, String text) {
        AsPath path = AsPath.parse(text);
        return new Sighting(
                Prefix.parse(prefix), path.origin(OURS), path, "edge1", peer, "198.51.100.1", View.IN_PRE, 0);
    }
}
