package io.ribwatch.alerting.watch;

import static io.ribwatch.alerting.isp.Isp.NETWORK;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alerting.isp.Isp;
import io.ribwatch.alerting.isp.Link;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bmp.View;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each story has its offence, its end, and a near miss. */
class WatchesTest {

    private static final String AT_ONCE =
            "routing: [{group_wait: 0s, group_interval: 0s}]\nrules: {bogon: {enabled: false}}\n";

    private Isp isp;
    private Link north;
    private Link alpha;
    private Link locRib;

    private void watching(String watches, View... views) {
        isp = new Isp(NETWORK, AT_ONCE + "watch: [" + watches + "]");
        north = isp.session("edge1", 64501, views);
        alpha = isp.session("edge1", 64505, views);
        locRib = isp.locRib("edge1");
    }

    @Test
    void ourOwnAsIsProtectedByWhatWeHold() {
        watching("{asn: 64500}", View.IN_PRE);
        locRib.has("20.0.0.0/16", "")
                .has("20.0.1.0/24", "")
                .has("20.9.0.1/32", "")
                .has("0.0.0.0/0", "");
        assertThat(isp.firing()).isEmpty();
        assertThat(isp.memory.listed()).containsExactly("20.0.0.0/16 asn AS64500");

        north.has("20.0.0.0/16", "64501 666").has("20.1.0.0/16", "64501 666");
        assertThat(isp.firing()).containsExactly("critical wrong-origin 20.0.0.0/16");
        north.withdraws("20.0.0.0/16");
        locRib.withdraws("20.0.1.0/24").withdraws("20.9.0.1/32");
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void ownIsWhatWeOriginateAndAnnounce() {
        watching("{own: true}");
        locRib.has("20.0.0.0/16", "").has("20.0.1.0/24", "").has("20.7.0.0/16", "");
        north.gets("20.0.0.0/16", "64500").gets("30.0.0.0/16", "64500 64505");
        assertThat(isp.firing()).isEmpty();
        assertThat(isp.memory.listed()).containsExactly("20.0.0.0/16 own AS64500");

        north.has("20.0.1.0/24", "64501 666 64500");
        assertThat(isp.firing())
                .as("we hold it, but never announced it")
                .containsExactly("critical more-specific 20.0.1.0/24");
        north.withdraws("20.0.1.0/24");
        locRib.has("20.0.2.0/24", "");
        north.gets("20.0.2.0/24", "64500").has("20.0.2.0/24", "64501 64500");
        assertThat(isp.firing()).as("our own comes back").isEmpty();
    }

    @Test
    void oneWatchedAsAnnouncesAnothersPrefix() {
        watching("{asn: 100}, {asn: 200}");
        isp.roa("21.0.0.0/16", 16, 100).roa("22.0.0.0/16", 16, 100).roa("22.0.0.0/16", 16, 200);
        List<String> prefixes = List.of("20.0.0.0/16", "21.0.0.0/16", "22.0.0.0/16");
        prefixes.forEach(prefix -> north.has(prefix, "64501 100"));
        Link south = isp.settle().session("edge1", 64502);

        prefixes.forEach(prefix -> south.has(prefix, "64502 200"));
        assertThat(isp.firing())
                .containsExactly("critical wrong-origin 20.0.0.0/16", "critical wrong-origin 21.0.0.0/16");
        prefixes.forEach(south::withdraws);
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void aNewMoreSpecificNeedsMoreThanItsOrigin() {
        watching("{asn: 64505}");
        isp.roa("20.0.3.0/24", 24, 64505);
        north.has("20.0.0.0/16", "64501 64505").has("20.0.9.0/24", "64501 64505");
        isp.settle();

        alpha.has("20.0.2.0/24", "64505");
        Stream.of("20.0.1.0/24", "20.0.2.0/24", "20.0.3.0/24").forEach(prefix -> north.has(prefix, "64501 666 64505"));
        assertThat(isp.firing()).containsExactly("critical more-specific 20.0.1.0/24");

        Runnable dump = north.reset();
        north.becomes(TableState.SYNCING);
        dump.run();
        north.becomes(TableState.SYNCED);
        assertThat(isp.restart().firing())
                .as("a dump does not vouch for it")
                .containsExactly("critical more-specific 20.0.1.0/24");
        Stream.of("20.0.1.0/24", "20.0.3.0/24").forEach(north::withdraws);
        assertThat(isp.firing()).isEmpty();
        assertThat(isp.told()).noneMatch(line -> line.contains("prefix-lost"));
    }

    @Test
    void aMoreSpecificLaterInTheFirstDumpIsNotNew() {
        watching("{asn: 100}");
        north.becomes(TableState.SYNCING).has("20.0.0.0/16", "64501 100");
        isp.settle();
        north.has("20.0.1.0/24", "64501 100").has("20.0.2.0/24", "64501 666");
        assertThat(isp.firing()).containsExactly("critical more-specific 20.0.2.0/24");
    }

    @Test
    void aDefaultClaimsNothing() {
        watching("{asn: 64501}, {customers: true}, {prefix: '::/0', origins: 64501}");
        isp.memory.fromFirstRelease(isp.file().watch().get(0), "0.0.0.0/0", isp.now());
        isp.restart();
        north.has("0.0.0.0/0", "64501")
                .has("128.0.0.0/1", "64501")
                .has("::/0", "64501")
                .has("20.0.0.0/16", "64501");
        alpha.has("0.0.0.0/0", "64505");
        isp.settle();
        north.has("130.0.0.0/16", "64501 100").has("2a00::/32", "64501 100").has("20.0.1.0/24", "64501 100");
        assertThat(isp.firing()).containsExactly("critical more-specific 20.0.1.0/24");
    }

    @Test
    void onlyExternalSightingsKeepAPrefixFromBeingLost() {
        watching("{prefix: 20.0.0.0/16, origins: 64500}");
        Link south = isp.session("edge1", 64502);
        locRib.has("20.0.0.0/16", "");
        isp.session("edge1", Isp.OURS).has("20.0.0.0/16", "");
        isp.vrfSession("edge1", "64500:7", 65001).has("20.0.0.0/16", "65001 64500");
        assertThat(isp.firing()).as("no neighbour has ever had it").isEmpty();
        north.has("20.0.0.0/16", "64501 64500");
        south.has("20.0.0.0/16", "64502 64500");
        isp.settle();

        north.withdraws("20.0.0.0/16");
        assertThat(isp.firing()).isEmpty();
        south.becomes(TableState.DOWN);
        assertThat(isp.firing()).containsExactly("critical prefix-lost 20.0.0.0/16");
        north.has("20.0.0.0/16", "64501 64500");
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void whatTheFirstReleaseKnewFromALocRibIsNotLostByTheUpgrade() {
        watching("{prefix: 20.0.0.0/16, origins: 100}");
        isp.memory.fromFirstRelease(isp.file().watch().get(0), "20.0.0.0/16", isp.now());
        locRib.has("20.0.0.0/16", "64502 100");
        assertThat(isp.restart().firing()).isEmpty();
        locRib.withdraws("20.0.0.0/16");
        assertThat(isp.firing()).containsExactly("critical prefix-lost 20.0.0.0/16");
    }

    @Test
    void theSessionDecidesWhatIsInternal() {
        watching("{prefix: 20.0.0.0/16, origins: 64500}");
        Link internal = isp.session("edge1", Isp.OURS);
        internal.has("20.0.0.0/16", "").has("20.0.1.0/24", "64500 64500").has("20.0.2.0/24", "(65002)");
        assertThat(isp.firing()).isEmpty();

        north.has("20.0.0.0/16", "").has("20.0.3.0/24", "64500");
        internal.has("20.0.4.0/24", "64500 64501 64500");
        assertThat(isp.firing())
                .containsExactlyInAnyOrder(
                        "critical wrong-origin 20.0.0.0/16",
                        "critical more-specific 20.0.3.0/24",
                        "critical more-specific 20.0.4.0/24");
        assertThat(isp.alerts().get(0).summary).contains("from AS64501", "with an empty path");
        north.withdraws("20.0.0.0/16").withdraws("20.0.3.0/24");
        internal.withdraws("20.0.4.0/24");
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void ourAsInFrontIsNoUpstream() {
        watching("{prefix: 20.0.0.0/16, origins: 100, upstreams: 64501}");
        north.has("20.0.0.0/16", "64500 64501 100");
        assertThat(isp.firing()).isEmpty();
        north.has("20.0.0.0/16", "64500 64501 64500 100");
        assertThat(isp.only().summary).contains("comes through AS64500", "with path 64500 64501 64500 100");
    }

    @Test
    void ourAggregateInAConfederationHasTheConfederationsAs() {
        isp = new Isp("asns: [64500, 65001]", "watch: [{prefix: 20.0.0.0/16, origins: 64500}, {own: true}]");
        isp.roa("20.0.0.0/16", 16, 64500).roa("21.0.0.0/16", 16, 100);
        isp.link("edge1", StoredPeer.Feed.BMP, "global", "0:0", 65002, 65001L, View.IN_PRE)
                .has("20.0.0.0/16", "(65002)")
                .has("21.0.0.0/16", "(65002)");
        assertThat(isp.only().summary).startsWith("21.0.0.0/16 from AS64500 is RPKI-invalid");
    }

    @Test
    void aPrivateVrfMayReuseAWatchedPrefix() {
        watching("{prefix: 20.0.0.0/16, origins: 100}");
        isp.vrfSession("edge1", "64500:7", 65001).has("20.0.0.0/16", "65001");
        assertThat(isp.firing()).isEmpty();
        assertThat(isp.apply("internet_vrfs: '64500:7'").firing()).containsExactly("critical wrong-origin 20.0.0.0/16");
        assertThat(isp.apply("internet_vrfs: '64500:1'").firing()).isEmpty();
    }

    @Test
    void aBlackholeIsNoHijackUnlessAStrangerSendsIt() {
        watching("{prefix: 20.0.0.0/16, origins: 64505}");
        isp.roa("20.0.0.0/16", 16, 64505);
        alpha.tagged("65535:666")
                .has("20.0.0.1/32", "64505")
                .tagged("64500:666")
                .has("20.0.0.2/32", "64505");
        locRib.has("20.0.0.2/32", "64505");
        isp.session("edge1", 64510).tagged("65535:666").has("20.0.0.3/32", "64510");
        assertThat(isp.firing()).isEmpty();

        north.tagged("65535:666")
                .has("20.0.0.4/32", "64501 666")
                .tagged("65535:666")
                .has("20.0.5.0/24", "64501 666");
        assertThat(isp.firing())
                .containsExactly("critical more-specific 20.0.0.4/32", "critical more-specific 20.0.5.0/24");
    }

    @Test
    void customersAreProtectedAndTheirWithdrawalIsAWarning() {
        watching("{customers: true}");
        alpha.has("30.0.0.0/16", "64505").has("31.0.0.0/16", "64505 300").isRefused("32.0.0.0/16", "64505");
        isp.settle();
        alpha.has("30.0.1.0/24", "64505").has("30.0.2.0/24", "64505 300");
        assertThat(isp.firing()).isEmpty();
        assertThat(isp.memory.listed())
                .containsExactly(
                        "30.0.0.0/16 customer AS64505",
                        "30.0.1.0/24 customer AS64505",
                        "30.0.2.0/24 customer AS300",
                        "31.0.0.0/16 customer AS300");

        Link beta = isp.session("edge1", 64506).has("30.0.0.0/16", "64506").has("30.0.3.0/24", "64506");
        assertThat(isp.firing())
                .containsExactly("critical wrong-origin 30.0.0.0/16", "critical more-specific 30.0.3.0/24");
        beta.becomes(TableState.DOWN);
        alpha.withdraws("31.0.0.0/16").withdraws("30.0.1.0/24");
        assertThat(isp.firing()).containsExactly("warning prefix-lost 31.0.0.0/16");
        assertThat(isp.only().labels()).containsEntry("role", "customer").containsEntry("neighbor", "Alpha");
        assertThat(isp.after(Duration.ofDays(8)).firing()).as("it is forgotten").isEmpty();
    }

    @Test
    void aCustomerMayUseAPartOfOurSpaceButNotTakeOurPrefix() {
        watching("{own: true}");
        north.gets("20.0.0.0/16", "64500");
        isp.settle();
        alpha.has("20.0.1.0/24", "64505");
        north.has("20.0.1.0/24", "64501 64505");
        assertThat(isp.firing()).isEmpty();
        isp.session("edge1", 65010).has("20.0.0.0/16", "65010");
        assertThat(isp.firing()).containsExactly("critical wrong-origin 20.0.0.0/16");
    }

    @Test
    void aCustomersOwnSessionMayReportLast() {
        watching("{own: true}");
        north.gets("20.0.0.0/16", "64500");
        isp.settle();
        locRib.has("20.0.1.0/24", "64505").has("20.0.2.0/24", "64506");
        isp.pass(Duration.ofSeconds(2));
        alpha.has("20.0.1.0/24", "64505");
        assertThat(isp.settle().told())
                .as("the session with AS64506 is not monitored")
                .isEmpty();

        north.has("20.0.3.0/24", "64501 666 64505");
        assertThat(isp.firing()).containsExactly("critical more-specific 20.0.3.0/24");
    }

    @Test
    void aMoreSpecificWithALikelyHarmlessCauseIsAWarning() {
        watching("{own: true, customers: true}");
        north.becomes(TableState.SYNCING)
                .gets("20.0.0.0/16", "64500")
                .has("30.0.1.0/24", "64501 300")
                .becomes(TableState.SYNCED);
        alpha.has("30.0.0.0/16", "64505");
        isp.settle();
        alpha.has("20.0.1.0/28", "64505");
        assertThat(isp.firing())
                .containsExactly("warning more-specific 30.0.1.0/24", "warning more-specific 20.0.1.0/28");
    }

    @Test
    void aCustomerThatIsDownVouchesForNothingAndOneThatAwaitsItsDumpMay() {
        watching("{own: true}");
        north.gets("20.0.0.0/16", "64500");
        alpha.becomes(TableState.DOWN);
        isp.settle().session("edge1", 64506, View.OUT_PRE);
        north.becomes(TableState.SYNCING).has("20.0.1.0/24", "64501 64505").has("20.0.2.0/24", "64501 64506");
        assertThat(isp.firing()).containsExactly("critical more-specific 20.0.1.0/24");
        north.becomes(TableState.SYNCED);
        assertThat(isp.firing()).hasSize(2);
    }

    @Test
    void ourOwnPrefixThatCameBackForAMomentPagesNobody() {
        watching("{own: true}");
        locRib.has("20.0.0.0/16", "");
        north.gets("20.0.0.0/16", "64500").has("20.0.0.0/16", "64501 64502 64500");
        isp.settle();
        north.withdraws("20.0.0.0/16");
        assertThat(isp.firing()).containsExactly("warning prefix-lost 20.0.0.0/16");
        assertThat(isp.after(Duration.ofHours(2)).firing()).isEmpty();
    }

    @Test
    void aReconnectDoesNotHandOurPrefixToAPrivateAs() {
        watching("{own: true}");
        north.gets("20.0.0.0/16", "64500");
        Link customer =
                isp.settle().after(Duration.ofHours(2)).session("edge1", 65010).has("20.0.0.0/16", "65010");
        isp.settle();
        Stream.of(north, customer).forEach(link -> link.becomes(TableState.SYNCING));
        assertThat(isp.firing()).containsExactly("critical wrong-origin 20.0.0.0/16");
    }

    @Test
    void aHijackFromOutsideReachesOurRoutersAndLeavesThemAgain() {
        isp = new Isp(NETWORK, AT_ONCE + "outside: {min_peers: 2}\nwatch: [{prefix: 20.0.0.0/16, origins: 64500}]");
        isp.outsidePeer(3333).has("20.0.0.0/16", "3333 666");
        Link second = isp.outsidePeer(4444).has("20.0.0.0/16", "4444 666");
        assertThat(isp.only().label("router")).isEqualTo("rrc00");
        north = isp.session("edge1", 64501).has("20.0.0.0/16", "64501 666");
        assertThat(isp.only().labels()).containsEntry("router", "edge1").containsEntry("role", "provider");
        north.withdraws("20.0.0.0/16");
        assertThat(isp.firing()).hasSize(1);
        second.withdraws("20.0.0.0/16");
        assertThat(isp.firing()).as("one outside peer is too few").isEmpty();
    }

    @Test
    void whatACustomerLeaksIsNotTheirs() {
        watching("{customers: true}");
        alpha.has("40.0.0.0/16", "64505 64502 400");
        isp.settle();
        assertThat(isp.memory.listed()).isEmpty();
    }

    @Test
    void reachIsTheFurthestThatARouteGotAndItsGrowthIsSent() {
        watching("{prefix: 20.0.0.0/16, origins: 100}");
        north.isRefused("20.0.0.0/16", "64501 666");
        assertThat(isp.only().summary).contains("; rejected everywhere. edge1 has it from North (AS64501, 198.19.0.1)");
        assertThat(isp.only().labels()).containsEntry("neighbor", "North").containsEntry("tag_site", "ams");
        north.has("20.0.0.0/16", "64501 666");
        assertThat(isp.only().summary).contains("; accepted on 1 router.");
        locRib.has("20.0.0.0/16", "64501 666");
        isp.locRib("core").has("20.0.0.0/16", "64501 666");
        assertThat(isp.only().summary).contains("; best on 2 routers.");
        north.withdraws("20.0.0.0/16");
        assertThat(isp.only().summary).contains("edge1 has it in the Loc-RIB").doesNotContain("0.0.0.0 ");

        assertThat(isp.sent)
                .extracting(body -> body.getJsonObject("commonLabels").getString("reach"))
                .containsExactly("rejected", "accepted", "best");
    }

    @Test
    void withNoLaterViewARouteIsOnlyReceived() {
        watching("{prefix: 20.0.0.0/16, origins: 100}");
        isp.session("edge2", 64502, View.IN_PRE).has("20.0.0.0/16", "64502 666");
        assertThat(isp.only().label("reach")).isEqualTo("received");
    }

    @Test
    void theViewFromOutsideNeedsEnoughPeers() {
        isp = new Isp("{}", "outside: {min_peers: 2}\nwatch: [{prefix: 20.0.0.0/16, origins: 64500}]");
        Link first = isp.outsidePeer(3333).has("20.0.0.0/16", "3333 666");
        Link second = isp.outsidePeer(4444).has("20.0.0.0/16", "4444 64500");
        assertThat(isp.firing()).isEmpty();
        second.has("20.0.0.0/16", "4444 666");
        assertThat(isp.only().label("reach")).isEqualTo("outside");
        first.becomes(TableState.STALE);
        second.withdraws("20.0.0.0/16");
        assertThat(isp.firing()).hasSize(1);
        first.withdraws("20.0.0.0/16");
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void aHijackThatIsGoneBeforeAnybodyLooksIsStillTold() {
        watching("{prefix: 20.0.0.0/16, origins: 100}");
        north.has("20.0.1.0/24", "64501 666").withdraws("20.0.1.0/24");
        assertThat(isp.settle().told())
                .containsExactly(
                        "firing critical more-specific 20.0.1.0/24", "resolved critical more-specific 20.0.1.0/24");
    }

    @Test
    void aWatchThatProtectsNothingIsAProblem() {
        watching("{asn: 100}, {own: true, customers: true}");
        assertThat(isp.problems()).hasSize(3).allMatch(problem -> problem.contains("protects nothing"));
        north.has("40.0.0.0/16", "64501 100").gets("20.0.0.0/16", "64500");
        alpha.has("30.0.0.0/16", "64505");
        assertThat(isp.problems()).isEmpty();
    }
}
