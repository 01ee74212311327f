package io.ribwatch.alerting.custom;

import static io.ribwatch.alerting.rules.TestSessions.CONFEDERATE;
import static io.ribwatch.alerting.rules.TestSessions.EDGE_DOWN;
import static io.ribwatch.alerting.rules.TestSessions.EDGE_DUMPING;
import static io.ribwatch.alerting.rules.TestSessions.NORTH;
import static io.ribwatch.alerting.rules.TestSessions.OUTSIDE;
import static io.ribwatch.alerting.rules.TestSessions.SETTLED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alerting.alerts.Alert;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.alerting.rules.Findings;
import io.ribwatch.alerting.rules.RouterStates;
import io.ribwatch.alerting.rules.TableSize;
import io.ribwatch.alerting.rules.TestSessions;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CustomCheckTest {
    private static final String DEFAULT =
            "{name: default-from-north, routes: {prefix: 0.0.0.0/0}, fewer_than: 1, severity: critical}";

    private final Network network = TestSessions.network("neighbors: {asn: 64501, name: North, role: provider}");
    private final Session north = network.session(NORTH).orElseThrow();
    private final AlertBook book = new AlertBook(List.of());
    private AlertFile file = file(DEFAULT);
    private CustomCheck check = new CustomCheck(file.custom().get(0));
    private List<String> problems = List.of();
    private long now = 1_000_000;

    private static AlertFile file(String rule) {
        try {
            return AlertFile.read(new ByteArrayInputStream(("custom: [" + rule + "]").getBytes(UTF_8)), Map.of());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void rule(String text) {
        file = file(text);
        check = new CustomCheck(file.custom().get(0));
    }

    private TableSize table(int peer, TableState state) {
        return new TableSize(network.session(peer).orElseThrow(), View.IN_POST, Family.IPV4_UNICAST, state, 0);
    }

    /** A second later North's table is in this state with so many fitting routes. Gives what fires. */
    private List<Alert> north(TableState state, int routes, RouterStates routers, TableSize... others) {
        List<RouteCount.Route> sample = IntStream.range(0, routes)
                .mapToObj(i -> new RouteCount.Route(
                        north,
                        View.IN_POST,
                        "10.0." + i + ".0/24",
                        AsPath.parse("64501"),
                        i == 4 ? Reach.BEST : Reach.ACCEPTED))
                .toList();
        return judge(
                new RouteCount(
                        routes,
                        state == TableState.STALE ? 0 : routes,
                        true,
                        sample,
                        Stream.concat(Stream.of(table(NORTH, state)), Stream.of(others))
                                .toList()),
                routers);
    }

    private List<Alert> judge(RouteCount count, RouterStates routers) {
        Findings findings = check.judge(network, count, routers);
        problems = findings.problems();
        now += 1_000_000;
        book.reconcile(alert -> true, findings.conditions(), file, now);
        return book.all().stream()
                .filter(alert -> alert.state().equals("firing"))
                .toList();
    }

    @Test
    void aWithdrawnDefaultPagesUntilItIsBack() {
        assertThat(north(TableState.SYNCED, 1, SETTLED)).isEmpty();
        Alert alert = north(TableState.SYNCED, 0, SETTLED).get(0);
        assertThat(alert.summary).isEqualTo("default-from-north: 0 routes with prefix=0.0.0.0/0, fewer than 1");
        assertThat(alert.labels())
                .containsAllEntriesOf(Map.of(
                        "alertname",
                        "default-from-north",
                        "severity",
                        "critical",
                        "neighbor",
                        "North",
                        "prefix",
                        "0.0.0.0/0"))
                .doesNotContainKey("reach");
        assertThat(north(TableState.SYNCED, 1, SETTLED)).isEmpty();
    }

    @Test
    void aPeerDownPagesWhileOtherTablesAreUnsettledAndThePeersDumpResolvesNothing() {
        TableSize stale = table(CONFEDERATE, TableState.STALE);
        north(TableState.SYNCED, 1, SETTLED, stale);
        assertThat(north(TableState.DOWN, 0, EDGE_DUMPING, stale))
                .singleElement()
                .matches(alert -> alert.label("router").isEmpty());
        assertThat(north(TableState.SYNCING, 0, EDGE_DUMPING, stale)).hasSize(1);
        assertThat(north(TableState.SYNCING, 1, EDGE_DUMPING, stale)).isEmpty();
    }

    @Test
    void aStartAndAFirstDumpPageOnlyIfTheyEndWithoutTheRoute() {
        RouteCount nothing = new RouteCount(0, 0, true, List.of(), List.of());
        assertThat(judge(nothing, EDGE_DUMPING)).isEmpty();
        assertThat(problems).isEmpty();
        assertThat(judge(nothing, SETTLED)).isEmpty();
        assertThat(problems).singleElement().asString().contains("default-from-north protects nothing");
        assertThat(north(TableState.SYNCING, 0, EDGE_DUMPING)).isEmpty();
        assertThat(north(TableState.STALE, 0, EDGE_DOWN)).isEmpty();
        assertThat(north(TableState.SYNCED, 0, EDGE_DUMPING)).isEmpty();
        assertThat(north(TableState.SYNCED, 0, SETTLED)).hasSize(1);
    }

    @Test
    void aRouterThatIsAwayUntilItsRoutesExpireAndThenReturnsPagesNobody() {
        north(TableState.SYNCED, 1, SETTLED);
        assertThat(north(TableState.STALE, 1, EDGE_DOWN)).isEmpty();
        assertThat(north(TableState.DOWN, 0, EDGE_DOWN)).isEmpty();
        assertThat(problems).singleElement().asString().contains("the tables of edge1 are out of date");
        assertThat(north(TableState.SYNCING, 0, EDGE_DUMPING)).isEmpty();
        assertThat(north(TableState.SYNCED, 1, SETTLED)).isEmpty();
        assertThat(book.all()).isEmpty();
    }

    @Test
    void tooManyRoutesWaitForTheRulesDelayAndShowTheFurthestFirst() {
        rule("{name: many, routes: {role: transit}, more_than: 4, for: 1s}");
        assertThat(north(TableState.SYNCING, 4, EDGE_DUMPING)).isEmpty();
        assertThat(north(TableState.SYNCING, 5, EDGE_DUMPING)).isEmpty();
        Alert alert = north(TableState.SYNCING, 5, EDGE_DUMPING).get(0);
        assertThat(alert.summary)
                .startsWith("many: 5 routes with role=transit, more than 4, such as 10.0.4.0/24 with path 64501"
                        + " from North (AS64501, 198.51.100.1), best on edge1; 10.0.0.0/24");
        assertThat(alert.labels()).containsEntry("reach", "best").containsEntry("severity", "warning");
        assertThat(north(TableState.SYNCED, 4, SETTLED)).isEmpty();
    }

    @Test
    void aRuleThatLeavesTheFileResolvesItsAlert() {
        Alert alert = north(TableState.SYNCED, 0, SETTLED).get(0);
        book.review(file, Set.of(), now);
        assertThat(alert.state()).isEqualTo("firing");
        book.review(file(DEFAULT.replace("north", "south")), Set.of(), now);
        assertThat(alert.state()).isEqualTo("resolved");
    }

    @Test
    void aReceivedRouteIsFollowedThroughTheLaterViews() {
        AsPath path = AsPath.parse("64501 64510");
        List<List<Long>> chosen = List.of(List.of(64501L, 64510L));
        assertThat(List.of(
                        new LaterViews(true, List.of(), chosen),
                        new LaterViews(false, List.of(), List.of(List.of(64502L, 64510L))),
                        new LaterViews(true, List.of(path), List.of()),
                        new LaterViews(true, List.of(AsPath.parse("64501 64501 64510")), chosen),
                        new LaterViews(false, List.of(), chosen)))
                .extracting(views -> views.reach(network, north, View.IN_PRE, path))
                .containsExactly(Reach.REJECTED, Reach.RECEIVED, Reach.ACCEPTED, Reach.BEST, Reach.BEST);
        assertThat(new LaterViews(false, List.of(), List.of())
                        .reach(network, network.session(OUTSIDE).orElseThrow(), View.IN_PRE, path))
                .isEqualTo(Reach.OUTSIDE);
    }
}
