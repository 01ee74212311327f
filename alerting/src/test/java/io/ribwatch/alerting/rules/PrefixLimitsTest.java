package io.ribwatch.alerting.rules;

import static io.ribwatch.alerting.rules.TestSessions.ALPHA;
import static io.ribwatch.alerting.rules.TestSessions.EDGE_DOWN;
import static io.ribwatch.alerting.rules.TestSessions.EDGE_DUMPING;
import static io.ribwatch.alerting.rules.TestSessions.SETTLED;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.network.Network;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import java.util.List;
import org.junit.jupiter.api.Test;

class PrefixLimitsTest {
    private Network network =
            TestSessions.network("neighbors: {asn: 64600, name: Alpha, role: customer, max_prefixes: 100}");
    private final AlertBook book = new AlertBook(List.of());
    private List<String> problems = List.of();
    private long now = 1;

    private TableSize table(View view, Family family, TableState state, long routes) {
        return new TableSize(network.session(ALPHA).orElseThrow(), view, family, state, routes);
    }

    private TableSize accepted(TableState state, long routes) {
        return table(View.IN_POST, Family.IPV4_UNICAST, state, routes);
    }

    /** The summaries of what fires. */
    private List<String> with(RouterStates routers, TableSize... tables) {
        Findings findings = PrefixLimits.judge(network, List.of(tables), routers, 90);
        problems = findings.problems();
        book.reconcile(alert -> true, findings.conditions(), AlertFile.defaults(), now++);
        return book.all().stream()
                .filter(alert -> alert.state().equals("firing"))
                .map(alert -> alert.summary)
                .toList();
    }

    @Test
    void itFiresAtNineTenthsAndEndsBelow() {
        assertThat(with(SETTLED, accepted(TableState.SYNCED, 89))).isEmpty();
        assertThat(with(SETTLED, accepted(TableState.SYNCED, 90)))
                .containsExactly(
                        "Peer Alpha (AS64600, 198.51.100.2) of edge1 has 90 ipv4-unicast routes (90%) in in-post, of a limit of 100");
        assertThat(book.all().iterator().next().labels())
                .containsEntry("role", "customer")
                .containsEntry("severity", "warning");
        assertThat(with(SETTLED, accepted(TableState.SYNCED, 89))).isEmpty();
        assertThat(problems).isEmpty();
    }

    @Test
    void eachFamilyCountsByItselfAndAllAreOneAlert() {
        assertThat(with(
                        SETTLED,
                        accepted(TableState.SYNCED, 60),
                        table(View.IN_POST, Family.IPV6_UNICAST, TableState.SYNCED, 60)))
                .isEmpty();
        assertThat(with(
                        SETTLED,
                        accepted(TableState.SYNCED, 95),
                        table(View.IN_POST, Family.IPV6_UNICAST, TableState.SYNCED, 99)))
                .singleElement()
                .asString()
                .contains("99 ipv6-unicast routes (99%) and 95 ipv4-unicast");
    }

    @Test
    void rejectedRoutesCountOnlyWhereNothingElseIsMonitored() {
        TableSize received = table(View.IN_PRE, Family.IPV4_UNICAST, TableState.SYNCED, 500);
        assertThat(with(EDGE_DUMPING, received)).isEmpty();
        assertThat(with(SETTLED, received, accepted(TableState.SYNCED, 10))).isEmpty();
        assertThat(with(SETTLED, received))
                .singleElement()
                .asString()
                .contains("500 ipv4-unicast routes (500%) in in-pre");
    }

    @Test
    void aReconnectOrADumpResolvesNothingButAPeerDownDoes() {
        with(SETTLED, accepted(TableState.SYNCED, 95));
        assertThat(with(EDGE_DOWN, accepted(TableState.STALE, 95))).hasSize(1);
        assertThat(with(EDGE_DOWN, accepted(TableState.DOWN, 0))).hasSize(1);
        assertThat(with(EDGE_DUMPING, accepted(TableState.SYNCING, 3))).hasSize(1);
        assertThat(with(SETTLED, accepted(TableState.DOWN, 0))).isEmpty();
        assertThat(with(EDGE_DUMPING, accepted(TableState.SYNCING, 3))).isEmpty();
        assertThat(book.all()).hasSize(1);
    }

    @Test
    void withoutAnInboundViewTheStatusSaysSo() {
        TableSize sent = table(View.OUT_POST, Family.IPV4_UNICAST, TableState.SYNCED, 1000);
        assertThat(with(EDGE_DUMPING, sent)).isEmpty();
        assertThat(problems).isEmpty();
        assertThat(with(SETTLED, sent)).isEmpty();
        assertThat(problems)
                .singleElement()
                .asString()
                .contains("Alpha (AS64600, 198.51.100.2) on edge1: neither in-post nor in-pre");
    }

    @Test
    void anExceptedNeighbourIsLeftAlone() {
        network = TestSessions.network("neighbors: {asn: 64600, max_prefixes: 100, except: prefix-limit}");
        assertThat(with(SETTLED, accepted(TableState.SYNCED, 100))).isEmpty();
        with(SETTLED);
        assertThat(problems).isEmpty();
    }
}
