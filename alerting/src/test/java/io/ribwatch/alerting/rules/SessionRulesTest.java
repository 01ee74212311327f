package io.ribwatch.alerting.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.ServiceDatabase;
import io.ribwatch.alerting.TestFiles;
import io.ribwatch.alerting.alerts.Alert;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Told;
import io.ribwatch.alerting.rib.CurrentNetwork;
import io.ribwatch.store.Sql;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Which losses of peers and routers page, on a real PostgreSQL and a clock that counts seconds. Router 1 has sessions with
 * router 2 (peer 1), and with another network (peer 2). Both rules wait 300 seconds.
 */
class SessionRulesTest {
    @RegisterExtension
    static final ServiceDatabase DATABASE = new ServiceDatabase();

    private final Sql sql = DATABASE.sql();
    private AlertBook book = new AlertBook(List.of());
    private AlertFile file = AlertFile.defaults();
    private int stuckPartition = -1;
    private int unheardRouter;

    @BeforeEach
    void twoRouters() throws SQLException {
        DATABASE.owner.execute("""
                TRUNCATE router, writer_partition, collector_clock CASCADE;
                INSERT INTO router (id, key, name, address, state, since, reason, collector) OVERRIDING SYSTEM VALUE
                SELECT n, n, 'edge' || n, ('10.0.0.' || n)::inet, 'up', from_micros(1), 'closed', 'c' FROM generate_series(1, 2) n;
                INSERT INTO peer (id, router_id, type, distinguisher, address, asn, bgp_id, state, since, last_down, partition, session)
                SELECT id, router, 'global', '0:0', address::inet, asn, bgp_id::inet, 'up', from_micros(1), 'hold timer', id % 2,
                    jsonb_build_object('local_asn', 64500, 'local_bgp_id', '1.1.1.' || router, 'local_address', '192.0.2.' || router)
                FROM (VALUES (1, 1, '192.0.2.2', 64500, '1.1.1.2'), (2, 1, '198.51.100.1', 64501, '9.9.9.9'),
                    (3, 2, '192.0.2.1', 64500, '1.1.1.1')) p (id, router, address, asn, bgp_id);
                INSERT INTO router_link (partition, router_id, connection_id, started_at, collector, is_primary, state)
                SELECT p, id, id, since, collector, p = id % 2, 'open' FROM router, generate_series(0, 1) p;
                INSERT INTO writer_partition (partition, topic_id, next_offset) VALUES (0, '', 0), (1, '', 0)
                """);
    }

    private static long micros(long second) {
        return (1_700_000_000 + second) * 1_000_000;
    }

    private static void set(String table, int id, String state, long second) throws SQLException {
        DATABASE.owner.execute("UPDATE %s SET state = '%s', since = from_micros(%d) WHERE id = %d"
                .formatted(table, state, micros(second), id));
    }

    /** What receivers may be told at a time when the writer keeps up. */
    private List<String> pagesAt(long second) throws SQLException {
        return pagesAt(second, second);
    }

    private List<String> pagesAt(long second, long applied) throws SQLException {
        DATABASE.owner.execute("""
                UPDATE writer_partition SET heard = heard
                    || (SELECT coalesce(jsonb_object_agg(id, %d), '{}') FROM router WHERE state = 'up' AND id <> %d)
                WHERE partition <> %d
                """.formatted(micros(applied), unheardRouter, stuckPartition));
        long now = micros(second);
        List<Condition> peers = RouterLosses.explain(
                sql, SessionRules.peerDown(sql, new CurrentNetwork().read(sql)), book.all(), file, now);
        book.reconcile(
                alert -> alert.rule == Rule.ROUTER_DOWN,
                RouterLosses.withLostSessions(SessionRules.routerDown(sql), peers),
                file,
                now);
        book.reconcile(alert -> alert.rule == Rule.PEER_DOWN, peers, file, now);
        book.review(file, SessionRules.downRouters(sql), now);
        List<Alert> sent = book.all().stream()
                .filter(alert -> alert.state().equals("firing") && !alert.suppressed)
                .toList();
        sent.forEach(alert -> alert.current().told().put("hook", Told.NOTHING.become(Told.State.FIRING)));
        return sent.stream()
                .map(alert -> alert.rule + " " + alert.label(alert.rule == Rule.PEER_DOWN ? "peer" : "router"))
                .toList();
    }

    @Test
    void aDeadRouterIsOnePageWhichComesWhenItsFirstSessionWouldHavePaged() throws SQLException {
        set("peer", 1, "down", 0);
        set("peer", 2, "down", 0);
        assertThat(pagesAt(1)).isEmpty();
        set("router", 2, "down", 150);
        assertThat(pagesAt(299)).isEmpty();

        assertThat(pagesAt(300)).containsExactlyInAnyOrder("router-down edge2", "peer-down 198.51.100.1");
        assertThat(book.all())
                .extracting(alert -> alert.summary)
                .contains(
                        "Router edge2 has lost its BMP connection: closed. BGP sessions with it are down too, on edge1");
        book = new AlertBook(book.all());
        assertThat(pagesAt(9000)).containsExactlyInAnyOrder("router-down edge2", "peer-down 198.51.100.1");
    }

    @Test
    void aSessionPagesOnlyIfItStaysDownAfterItsRouterIsBack() throws SQLException {
        set("peer", 1, "down", 0);
        set("router", 2, "down", 0);
        assertThat(pagesAt(300)).containsExactly("router-down edge2");
        set("router", 2, "up", 1000);

        assertThat(pagesAt(1299)).isEmpty();
        assertThat(pagesAt(1300)).containsExactly("peer-down 192.0.2.2");
    }

    @Test
    void theBgpIdDecidesWhoAPeerIsAndWithoutOneAnAddressDoes() throws SQLException {
        assertThat(isEdge2("address = '203.0.113.1', bgp_id = '1.1.1.2'")).isTrue();
        assertThat(isEdge2("address = '192.0.2.2', bgp_id = '1.1.1.3'")).isFalse();
        assertThat(isEdge2("address = '192.0.2.2', bgp_id = NULL")).isTrue();
        assertThat(isEdge2("address = '10.0.0.2', bgp_id = '0.0.0.0'")).isTrue();
        assertThat(isEdge2("address = '10.0.0.3', bgp_id = NULL")).isFalse();
        assertThat(isEdge2("address = '192.0.2.2', bgp_id = '1.1.1.2', asn = 64999"))
                .isFalse();
    }

    private boolean isEdge2(String peer) throws SQLException {
        DATABASE.owner.execute("UPDATE peer SET " + peer + " WHERE id = 1");
        set("peer", 1, "down", 0);
        set("router", 2, "down", 0);
        book = new AlertBook(List.of());
        return pagesAt(300).equals(List.of("router-down edge2"));
    }

    @Test
    void aSessionWithARouterWhoseBmpWasLostLongBeforeIsNews() throws SQLException {
        set("router", 2, "down", 0);
        set("peer", 1, "down", 3600);

        assertThat(pagesAt(3900)).containsExactly("router-down edge2", "peer-down 192.0.2.2");
    }

    @Test
    void aRouterDownThatIsLessUrgentStandsForNoPeer() throws SQLException {
        file = TestFiles.alertFile("rules: {router-down: {severity: warning}}");
        set("router", 2, "down", 0);
        set("peer", 1, "down", 0);

        assertThat(pagesAt(300)).containsExactly("router-down edge2", "peer-down 192.0.2.2");
    }

    @Test
    void aPeerDownThatHasBeenSentStaysAsItIs() throws SQLException {
        file = TestFiles.alertFile("rules: {peer-down: {for: 0s}}");
        set("peer", 1, "down", 0);
        assertThat(pagesAt(0)).containsExactly("peer-down 192.0.2.2");
        set("router", 2, "down", 10);

        assertThat(pagesAt(11)).containsExactly("peer-down 192.0.2.2");
    }

    @Test
    void aReturnThatWaitsForAFrozenWriterPagesNobodyAndALossThatLastedDoes() throws SQLException {
        set("peer", 2, "down", 0);
        set("router", 2, "down", 0);
        assertThat(pagesAt(1)).isEmpty();
        assertThat(pagesAt(600, 1)).isEmpty();
        assertThat(book.all()).extracting(Alert::state).containsExactly("pending", "pending");

        assertThat(pagesAt(601, 300)).containsExactly("router-down edge2", "peer-down 198.51.100.1");
    }

    @Test
    void aShortLossThatTheWriterFindsInItsBacklogPagesNobody() throws SQLException {
        set("peer", 2, "down", 0);
        assertThat(pagesAt(600, 5)).isEmpty();
        set("peer", 2, "up", 10);

        assertThat(pagesAt(601, 20)).isEmpty();
        assertThat(book.all()).isEmpty();
    }

    @Test
    void twoShortLossesWithAFreezeOfAlertingBetweenThemAreNotOneLongOne() throws SQLException {
        set("peer", 2, "down", 0);
        assertThat(pagesAt(1)).isEmpty();
        set("peer", 2, "down", 590);

        assertThat(pagesAt(600)).isEmpty();
        assertThat(book.all()).singleElement().matches(alert -> alert.startsAt == micros(590));
        assertThat(pagesAt(890)).containsExactly("peer-down 198.51.100.1");
    }

    @Test
    void onlyThePartitionThatKeepsARoutersStateCanHoldItsPageBack() throws SQLException {
        set("router", 2, "down", 0);
        assertThat(pagesAt(1)).isEmpty();
        stuckPartition = 0;
        assertThat(pagesAt(300)).isEmpty();
        stuckPartition = 1;

        assertThat(pagesAt(301)).containsExactly("router-down edge2");
    }

    @Test
    void aSessionWaitsForThePartitionThatWouldTellOfItsRoutersDeath() throws SQLException {
        set("peer", 1, "down", 0);
        assertThat(pagesAt(0)).isEmpty();
        stuckPartition = 0;
        assertThat(pagesAt(400)).isEmpty();
        stuckPartition = -1;
        set("router", 2, "down", 1);

        assertThat(pagesAt(401)).containsExactly("router-down edge2");
    }

    @Test
    void aSessionWaitsWhileItsRouterSeemsUpOnlyThroughADeadCollector() throws SQLException {
        assertThat(pagesAt(-40)).isEmpty();
        unheardRouter = 2;
        set("peer", 1, "down", 0);
        assertThat(pagesAt(300)).isEmpty();
        set("router", 2, "down", -40);

        assertThat(pagesAt(301)).containsExactly("router-down edge2");
    }

    @Test
    void aSessionWithARouterThatLivesPagesOnTime() throws SQLException {
        set("peer", 1, "down", 0);
        assertThat(pagesAt(299)).isEmpty();

        assertThat(pagesAt(300)).containsExactly("peer-down 192.0.2.2");
    }

    @Test
    void anotherCollectorsSlowClockHoldsNoPageBack() throws SQLException {
        DATABASE.owner.execute("""
                UPDATE router SET collector = 'slow' WHERE id = 1;
                INSERT INTO collector_clock VALUES ('slow', -1800000000)
                """);
        set("router", 2, "down", 0);
        assertThat(pagesAt(300, 299 - 1800)).isEmpty();

        assertThat(pagesAt(301, 300 - 1800)).containsExactly("router-down edge2");
    }

    @Test
    void aShortLossOfBmpDelaysASessionsPageByAMinuteAtMost() throws SQLException {
        set("peer", 1, "down", 0);
        set("router", 2, "down", 270);
        assertThat(pagesAt(271)).isEmpty();
        set("router", 2, "up", 280);
        assertThat(pagesAt(300)).isEmpty();

        assertThat(pagesAt(340)).containsExactly("peer-down 192.0.2.2");
    }

    @Test
    void theLossOfEveryRouterWaitsForNoHeartbeat() throws SQLException {
        assertThat(pagesAt(0)).isEmpty();
        set("router", 1, "down", 0);
        set("router", 2, "down", 0);

        assertThat(pagesAt(300)).containsExactlyInAnyOrder("router-down edge1", "router-down edge2");
    }
}
