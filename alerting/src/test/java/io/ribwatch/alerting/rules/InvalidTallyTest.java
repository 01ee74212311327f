package io.ribwatch.alerting.rules;

import static io.ribwatch.alerting.rules.TestSessions.ALPHA;
import static io.ribwatch.alerting.rules.TestSessions.CONFEDERATE;
import static io.ribwatch.alerting.rules.TestSessions.IBGP;
import static io.ribwatch.alerting.rules.TestSessions.IN_VRF;
import static io.ribwatch.alerting.rules.TestSessions.LOC_RIB;
import static io.ribwatch.alerting.rules.TestSessions.NORTH;
import static io.ribwatch.alerting.rules.TestSessions.OUTSIDE;
import static io.ribwatch.alerting.rules.TestSessions.UNNAMED;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.network.Network;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Every route here is invalid with the origin that is stored for it. */
class InvalidTallyTest {
    private Network network = TestSessions.network("""
            neighbors: {asn: 64501, name: North, role: provider}
            communities: {community: "64500:1:666", blackhole: true}
            """);
    private final List<InvalidTally.Route> routes = new ArrayList<>();
    private Set<Long> allowed = Set.of();

    private void holds(int peer, View view, String prefix, String path, String... communities) {
        AsPath parsed = AsPath.parse(path);
        routes.add(new InvalidTally.Route(
                network.session(peer).orElseThrow(),
                view,
                prefix,
                parsed.origin(peer == CONFEDERATE ? 65001L : 64500L),
                parsed,
                List.of(communities),
                "origin"));
    }

    private List<Condition> found(long minRoutes) {
        InvalidTally tally = new InvalidTally();
        tally.add(
                network,
                routes,
                (prefix, origin) -> allowed.contains(origin) ? Optional.empty() : Optional.of("origin"));
        return tally.conditions(minRoutes);
    }

    private Condition only() {
        assertThat(found(1)).hasSize(1);
        return found(1).get(0);
    }

    @Test
    void whatIsOursOrABlackholeOrPrivateIsQuietAndUsesUpNoExample() {
        holds(IBGP, View.IN_POST, "203.0.113.1/32", "");
        holds(LOC_RIB, View.LOC_RIB, "203.0.113.0/25", "");
        holds(LOC_RIB, View.LOC_RIB, "203.0.113.128/25", "64500");
        holds(CONFEDERATE, View.IN_PRE, "203.0.113.0/26", "(65002)");
        holds(ALPHA, View.IN_POST, "203.0.113.2/32", "64600", "65535:666");
        holds(IBGP, View.IN_POST, "203.0.113.3/32", "64600", "64500:1:666");
        holds(IN_VRF, View.IN_POST, "203.0.113.0/24", "64700");
        holds(OUTSIDE, View.IN_PRE, "203.0.113.0/24", "64600 64666");
        assertThat(found(1)).isEmpty();

        holds(UNNAMED, View.IN_POST, "203.0.114.0/24", "64502 64666");
        assertThat(only().summary())
                .isEqualTo("Router edge1 accepts 1 RPKI-invalid route: 203.0.114.0/24 with path 64502 64666"
                        + " from 198.51.100.8 (wrong origin); accepted by its import policy");
        assertThat(only().evidence().getJsonArray("examples")).hasSize(1);
        assertThat(found(2)).isEmpty();
    }

    @Test
    void aRouteCountsOnceAndReachesAsFarAsItsFurthestView() {
        holds(LOC_RIB, View.LOC_RIB, "203.0.113.0/24", "64501 64666");
        assertThat(only().summary()).endsWith("in the Loc-RIB (wrong origin); best on this router");

        holds(NORTH, View.IN_POST, "203.0.113.0/24", "64501 64666");
        holds(IBGP, View.IN_POST, "203.0.114.0/24", "64509 64666");
        assertThat(only().labels()).containsEntry("reach", "best");
        assertThat(only().summary())
                .contains("2 RPKI-invalid routes", "from North (AS64501, 198.51.100.1)")
                .endsWith("1 of them best on this router");
    }

    @Test
    void anOutsideRouteThatCameThroughTheConfederationCounts() {
        holds(CONFEDERATE, View.IN_PRE, "203.0.113.0/24", "(65002) 64666");
        assertThat(only().labels()).containsEntry("router", "member").containsEntry("reach", "received");
    }

    @Test
    void anExternalPeersEmptyPathIsJudgedWithThatPeersAs() {
        holds(ALPHA, View.IN_POST, "203.0.113.0/24", "");
        assertThat(only().evidence().getJsonArray("examples").getJsonObject(0).getLong("origin"))
                .isEqualTo(64600);

        allowed = Set.of(64600L);
        assertThat(found(1)).isEmpty();
    }

    @Test
    void aVrfThatCarriesTheInternetCounts() {
        network = TestSessions.network("internet_vrfs: ['64500:7']");
        holds(IN_VRF, View.IN_POST, "203.0.113.0/24", "64700");
        assertThat(only().evidence().getLong("routes")).isEqualTo(1);
    }
}
