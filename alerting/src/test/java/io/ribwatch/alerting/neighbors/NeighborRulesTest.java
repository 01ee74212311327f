package io.ribwatch.alerting.neighbors;

import static io.ribwatch.alerting.isp.Isp.NETWORK;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alerting.isp.Isp;
import io.ribwatch.alerting.isp.Link;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bmp.View;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each story has its offence, its end, and a near miss. */
class NeighborRulesTest {

    private final Isp isp = new Isp(NETWORK, "routing: [{group_wait: 0s, group_interval: 0s}]");
    private final Link north = isp.session("edge1", 64501);
    private final Link south = isp.session("edge2", 64502);
    private final Link friend = isp.session("edge2", 64503);
    private final Link alpha = isp.session("edge1", 64505);

    private static List<String> table(int routes) {
        return IntStream.range(0, routes)
                .mapToObj(n -> "40." + n / 256 + "." + n % 256 + ".0/24")
                .toList();
    }

    @Test
    void oneProvidersRoutesGoToAnother() {
        south.gets("20.0.0.0/16", "64500")
                .gets("30.0.0.0/16", "64500 64505 300")
                .gets("41.0.0.0/16", "64500 64502 400");
        alpha.gets("40.0.0.0/16", "64500 64501 400");
        south.gets("21.0.0.0/16", "64500 64501 64500");
        assertThat(isp.firing()).isEmpty();

        south.gets("40.0.0.0/16", "64500 64500 64501 400").gets("2a00::/32", "64503");
        assertThat(isp.pass(Duration.ofMillis(500)).told()).containsExactly("firing critical export-leak South");
        assertThat(isp.only().summary)
                .isEqualTo(
                        "edge2 leaks 2 routes from North (AS64501) and Friend (AS64503) to South (AS64502, 198.19.0.2),"
                                + " such as 40.0.0.0/16 with path 64500 64500 64501 400; best on 1 router");

        south.loses("40.0.0.0/16");
        assertThat(isp.after(Duration.ofHours(1)).only().evidence.getLong("routes"))
                .isEqualTo(1);
        south.gets("2a00::/32", "64500 64505");
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void aLeakThatWasTheTablesOnlyRouteEndsAtOnce() {
        // The tables are read anew once a second. Each round has the withdrawal in another quarter of it.
        for (int round = 0; round < 4; round++) {
            south.gets("40.0.0.0/16", "64500 64501 400");
            assertThat(isp.firing()).hasSize(1);
            isp.pass(Duration.ofMillis(500));
            south.loses("40.0.0.0/16");
            assertThat(isp.after(Duration.ofMillis(250)).alerts()).isEmpty();
        }
    }

    @Test
    void aWholeTableIsOneAlertThatEndsWithItsLastRoute() {
        List<String> table = table(9000);
        table.forEach(prefix -> south.gets(prefix, "64500 64501 400"));
        assertThat(isp.only().evidence.getLong("routes")).isEqualTo(9000);
        assertThat(isp.restart().only().evidence.getLong("routes")).isEqualTo(9000);

        table.subList(0, 8999).forEach(south::loses);
        assertThat(isp.only().summary).contains("leaks 1 route ", table.get(8999));
        assertThat(isp.told()).containsExactly("firing critical export-leak South");
        south.loses(table.get(8999));
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void aLeakToManyNeighborsIsCountedForEach() {
        List<Link> peers = IntStream.range(0, 40)
                .mapToObj(n -> isp.session("edge3", 64503))
                .toList();
        peers.forEach(peer -> table(1000).forEach(prefix -> peer.gets(prefix, "64500 64501 400")));
        assertThat(isp.settle().alerts()).hasSize(40).allMatch(alert -> alert.summary.contains("leaks 1000 routes"));
        peers.forEach(peer -> table(1000).forEach(peer::loses));
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void manyBogonsAndChurnDoNotKeepALeakOpen() {
        table(1500).forEach(prefix -> friend.has(prefix, "64503 65001"));
        friend.has("50.0.0.0/16", "64503 64501 400");
        assertThat(isp.firing()).hasSize(2);
        friend.withdraws("50.0.0.0/16");
        IntStream.range(0, 8).forEach(n -> {
            friend.has("51.0.0.0/16", "64503 " + (400 + n));
            isp.after(Duration.ofMillis(250));
        });
        assertThat(isp.alerts()).singleElement().matches(alert -> alert.summary.contains("1500 bogon routes"));
    }

    @Test
    void aLeakFromBeforeTheStartOrTheNetworkFileIsFound() {
        south.gets("40.0.0.0/16", "64500 64501 400");
        assertThat(isp.restart().firing()).containsExactly("critical export-leak South");
        assertThat(isp.apply("{}").firing()).isEmpty();
        assertThat(isp.apply(NETWORK).firing()).containsExactly("critical export-leak South");
    }

    @Test
    void aReconnectEndsNothingAndAPeerDownDoes() {
        south.gets("40.0.0.0/16", "64500 64501 400");
        isp.settle();
        Stream.of(TableState.STALE, TableState.SYNCING, TableState.SYNCED).forEach(state -> {
            south.becomes(state);
            isp.settle();
        });
        assertThat(isp.told()).hasSize(1);
        south.becomes(TableState.DOWN);
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void aRouteServerLeavesItsAsOutOfThePath() {
        south.gets("40.0.0.0/16", "64500 700").gets("41.0.0.0/16", "64500 700");
        isp.pass(Duration.ofSeconds(1));
        isp.session("edge1", 64504).has("40.0.0.0/16", "700").has("41.0.0.0/16", "700");
        isp.session("edge1", 65010).has("41.0.0.0/16", "65010 700");
        assertThat(isp.only().summary).startsWith("edge2 leaks 1 route from IX (AS64504) to South");
    }

    @Test
    void aCustomerThatIsAtTheExchangeToo() {
        isp.session("edge1", 64504).has("30.0.0.0/16", "64505");
        south.gets("30.0.0.0/16", "64500 64505");
        assertThat(isp.firing())
                .as("its own session is reported a little later")
                .isEmpty();
        alpha.has("30.0.0.0/16", "64505");
        assertThat(isp.pass(Duration.ofMinutes(2)).told()).isEmpty();

        alpha.withdraws("30.0.0.0/16");
        assertThat(isp.pass(Duration.ofMinutes(2)).firing()).containsExactly("critical export-leak South");
        alpha.has("30.0.0.0/16", "64505");
        assertThat(isp.pass(Duration.ofMinutes(1)).firing()).isEmpty();
    }

    @Test
    void theNeighborsOwnRouterShowsWhatWeAnnounce() {
        isp.apply(NETWORK.replace("64502, name: South", "64507, name: East"));
        isp.session("edge3", 64507, View.IN_PRE);
        Link theirs = isp.link("east", StoredPeer.Feed.BMP, "global", "0:0", Isp.OURS, 64507L, View.IN_PRE);
        theirs.has("20.0.0.0/16", "64507 64500");
        assertThat(isp.firing()).isEmpty();
        theirs.has("40.0.0.0/16", "64507 64500 64501 400");
        assertThat(isp.only().summary).startsWith("edge3 leaks 1 route from North (AS64501) to East");
    }

    @Test
    void aCustomerOrPeerSendsOneOfOurProviders() {
        north.has("40.0.0.0/16", "64501 64502 400");
        alpha.has("30.0.0.0/16", "64505 300").isRefused("41.0.0.0/16", "64505 64502 400");
        assertThat(isp.firing()).isEmpty();

        alpha.has("40.0.0.0/16", "64505 64502 400");
        friend.has("40.0.0.0/16", "64503 64501 400");
        assertThat(isp.firing()).containsExactly("critical import-leak Friend", "critical import-leak Alpha");
        assertThat(isp.alerts().get(1).summary)
                .isEqualTo(
                        "edge1 accepts 1 leaked route from Alpha (AS64505, 198.19.0.4): 40.0.0.0/16"
                                + " with path 64505 64502 400, where our provider South (AS64502) is in the path; accepted on 1 router");

        alpha.isRefused("40.0.0.0/16", "64505 64502 400");
        assertThat(isp.apply(NETWORK.replace("role: peer", "role: peer, except: import-leak"))
                        .firing())
                .isEmpty();
    }

    @Test
    void onlyToCustomer() {
        friend.onlyToCustomer(64503).has("40.0.0.0/16", "64503 400");
        north.onlyToCustomer(400).has("40.0.0.0/16", "64501 400");
        assertThat(isp.firing()).isEmpty();
        friend.onlyToCustomer(400).has("40.0.0.0/16", "64503 400");
        alpha.onlyToCustomer(64505).has("30.0.0.0/16", "64505");
        assertThat(isp.firing()).containsExactly("critical import-leak Friend", "critical import-leak Alpha");
        friend.withdraws("40.0.0.0/16");
        alpha.has("30.0.0.0/16", "64505");
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void anAspaRulesOutAPathThatWeHaveAccepted() {
        alpha.has("30.0.0.0/16", "64505 300");
        assertThat(isp.aspa(300, 64505L).firing()).isEmpty();
        assertThat(isp.aspa(300, 999L).only().summary).contains("AS64505 is no provider of AS300");
        assertThat(isp.aspa(300, 999L, 64505L).firing()).isEmpty();
    }

    @Test
    void withoutInPostALeakIsCriticalOnlyOnceItIsBest() {
        Link locRib = isp.locRib("edge3");
        isp.session("edge3", 64506, View.IN_PRE).has("40.0.0.0/16", "64506 64501 400");
        assertThat(isp.firing()).as("it has no rival, so it was rejected").isEmpty();
        locRib.has("40.0.0.0/16", "64501 400");
        assertThat(isp.pass(Duration.ofSeconds(70)).firing()).containsExactly("warning import-leak Beta");
        locRib.has("40.0.0.0/16", "64506 64501 400");
        assertThat(isp.pass(Duration.ofSeconds(70)).firing()).containsExactly("critical import-leak Beta");
    }

    @ParameterizedTest
    @CsvSource({
        "10.1.0.0/16, 64505, the prefix is for special use",
        "fd00::/48, 64505, the prefix is for special use",
        "30.0.0.0/16, 64505 65001, AS65001 is for special use",
        "0.0.0.0/0, 64505, it is a default route",
        "30.0.0.0/25, 64505, the prefix is too long",
        "2a00::/49, 64505, the prefix is too long"
    })
    void bogons(String prefix, String path, String why) {
        alpha.isRefused(prefix, path);
        assertThat(isp.firing()).isEmpty();
        alpha.has(prefix, path);
        south.gets(prefix, "64500 " + path);
        assertThat(isp.firing()).containsExactly("warning bogon South", "warning bogon Alpha");
        assertThat(isp.alerts()).allMatch(alert -> alert.summary.contains(why));
        alpha.withdraws(prefix);
        south.loses(prefix);
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void aBogonLateInALargeDumpIsFoundWhenTheDumpHasEnded() {
        Link full = isp.session("edge3", 64501, View.IN_POST).becomes(TableState.SYNCING);
        table(21_000).forEach(prefix -> full.has(prefix, "64501 400"));
        isp.settle();
        full.has("10.0.0.0/8", "64501 400");
        alpha.has("41.0.0.0/16", "64505 64502 400");
        assertThat(isp.firing()).containsExactly("critical import-leak Alpha");
        full.becomes(TableState.SYNCED);
        assertThat(isp.firing()).contains("warning bogon North");
    }

    @Test
    void whatOnlyLooksLikeABogon() {
        north.has("0.0.0.0/0", "64501").has("::/0", "64501").has("2a00::/48", "64501 64510");
        alpha.gets("0.0.0.0/0", "64500").tagged("64500:666").has("30.0.0.1/32", "64505");
        isp.session("edge1", 65010).has("31.0.0.0/24", "65010");
        isp.session("edge1", Isp.OURS).has("10.0.0.1/32", "");
        isp.session("edge1", 64510).has("10.0.0.0/8", "64510");
        isp.vrfSession("edge1", "64500:7", 64505).has("10.0.0.0/8", "64505");
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void aPrefixOfOursGoesToNoProviderAnyMore() {
        Stream.of(north, south, friend)
                .forEach(link -> link.gets("20.0.0.0/16", "64500")
                        .gets("20.0.1.0/24", "64500")
                        .gets("30.0.0.0/16", "64500 64505"));
        isp.settle();
        Stream.of(north, south).forEach(link -> link.loses("20.0.1.0/24").loses("30.0.0.0/16"));
        north.loses("20.0.0.0/16");
        assertThat(isp.firing()).as("one provider and the cover are left").isEmpty();

        isp.after(Duration.ofHours(1)).settle();
        south.loses("20.0.0.0/16");
        assertThat(isp.only().summary)
                .isEqualTo(
                        "edge2 has stopped announcing 1 prefix of ours to South (AS64502, 198.19.0.2), and no other provider gets it: 20.0.0.0/16");
        assertThat(isp.restart().settle().told()).containsExactly("firing critical not-announced South");
        north.gets("20.0.0.0/16", "64500");
        assertThat(isp.firing()).isEmpty();
    }

    @Test
    void aResetOfTheOnlyProviderIsNotThisRulesToTell() {
        north.gets("20.0.0.0/16", "64500").gets("21.0.0.0/16", "64500");
        isp.settle();
        north.loses("20.0.0.0/16");
        isp.pass(Duration.ofSeconds(1));
        north.becomes(TableState.DOWN);
        isp.settle();
        north.becomes(TableState.SYNCING).gets("20.0.0.0/16", "64500");
        assertThat(isp.settle().told()).isEmpty();
        north.becomes(TableState.SYNCED);
        assertThat(isp.only().summary).endsWith("it: 21.0.0.0/16");
    }

    @Test
    void aCustomerWhosePrivateAsWeStripIsNotUs() {
        Link customer = isp.session("edge1", 65010);
        north.gets("31.0.0.0/24", "64500");
        isp.pass(Duration.ofMillis(500));
        customer.has("31.0.0.0/24", "65010");
        isp.settle();
        customer.withdraws("31.0.0.0/24");
        isp.settle();
        north.loses("31.0.0.0/24");
        assertThat(isp.settle().told()).isEmpty();
    }

    @Test
    void aMissingViewIsNamedWithWhatItLeavesUnprotected() {
        assertThat(isp.problems()).isEmpty();
        isp.session("edge3", 64501, View.IN_POST, View.OUT_PRE);
        isp.session("edge3", 64506, View.IN_PRE);
        isp.session("edge3", 64505, View.OUT_POST);
        assertThat(isp.problems())
                .satisfiesExactly(
                        problem -> assertThat(problem)
                                .contains("export-leak", "North (AS64501, 198.19.0.5) on edge3", "out-post"),
                        problem -> assertThat(problem).contains("not-announced", "North", "out-post"),
                        problem -> assertThat(problem).contains("import-leak and bogon", "Alpha"),
                        problem -> assertThat(problem).contains("only warns", "Beta", "in-post"));
    }
}
