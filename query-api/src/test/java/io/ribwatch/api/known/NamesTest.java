package io.ribwatch.api.known;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import io.ribwatch.api.whois.WhoisClient;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.StateChanged;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Follower;
import io.ribwatch.testing.ServiceServers;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@QuarkusTest
class NamesTest {
    private Api api;
    private StoredRib rib;
    private long north;
    private long alpha;
    private long locRib;

    @AfterEach
    void clear() throws SQLException {
        rib.close();
    }

    @BeforeEach
    void store() throws SQLException {
        api = ServiceServers.http();
        rib = new StoredRib();
        long edge = rib.router("edge");
        north = rib.peer(edge, "198.51.100.1", 64501, 64500);
        alpha = rib.peer(edge, "198.51.100.9", 64600, 64500);
        locRib = rib.peer(edge, "0.0.0.0", 64500, 64500);
        rib.route(north, "203.0.113.0/24", "64501 64502 64510", "64500:100 64500:7");
        rib.route(alpha, "192.0.2.0/24", "64600", "");
        rib.route(locRib, "203.0.113.0/24", "64501 64502 64510", "");
        rib.roa("192.0.0.0/2", 64999);
        rib.apply("""
                neighbors:
                  - {asn: 64501, name: North, role: transit, tags: {site: ams}}
                  - {asn: 64600, name: Alpha, role: customer, tags: {site: fra, Sales-Team: "a:b"}}
                communities: [{community: "64500:100", name: From transit}]
                """);
    }

    @Test
    void peersHaveNamesRolesAndTags() {
        assertThat(api.fields("/peers?router=edge", "name", "role", "tags"))
                .containsExactly(
                        "North provider {\"site\":\"ams\"}",
                        "Alpha customer {\"sales_team\":\"a:b\",\"site\":\"fra\"}",
                        "Loc-RIB null {}");
        assertThat(api.get("/peers/" + alpha).get("name").asText()).isEqualTo("Alpha");
    }

    @ParameterizedTest
    @CsvSource({
        "asn=AS64600, Alpha",
        "role=transit, North",
        "tag=site:ams, North",
        "tag=site, North Alpha",
        "tag=Sales-Team:a:b, Alpha",
        "role=customer&tag=site:ams, ''",
        "role=peer, ''"
    })
    void peersAreFiltered(String filter, String names) {
        assertThat(String.join(" ", api.fields("/peers?" + filter, "name"))).isEqualTo(names);
    }

    @ParameterizedTest
    @CsvSource({"role=boss, role", "tag=a/b:c, tag", "tag=site:, tag", "peer_asn=north, peer_asn"})
    void aBadFilterIsNamed(String filter, String parameter) {
        assertThat(api.expect(400, "/routes?" + filter).get("parameter").asText())
                .isEqualTo(parameter);
    }

    @ParameterizedTest
    @CsvSource({
        "/routes?, ''",
        "/history?, ''",
        "/routes/diff?from=-1h&, ''",
        "/stats/churn?, ''",
        "/stats/noisiest/peers?, ''",
        "/rpki/summary?from=-1h&, ''",
        "/rpki/what-if?prefix=192.0.0.0/2&asn=64999&action=remove&max_length=24&, ''",
        "/prefixes?, /peers/0",
        "/rpki/invalids?, /tables/0"
    })
    void rowsNameTheirPeerAndTakeTheFilters(String list, String table) {
        for (String filter : List.of("role=customer", "tag=site:fra", "peer_asn=64600")) {
            assertThat(api.get(list + filter).get("items"))
                    .as(filter)
                    .map(item -> Api.line(item.at(table), "peer_name", "peer_role"))
                    .containsExactly("Alpha customer");
        }
        assertThat(api.get(list + "role=peer").get("items")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "/stats/prefix-lengths?, /routes",
        "/stats/path-lengths?, /routes",
        "/stats/noisiest/origins?, /counted",
        "/stats/noisiest/prefixes?, /counted",
        "/stats/series?from=now&, /items/0/routes",
        "/asns/64600?, /prefix_count"
    })
    void sumsTakeTheFilters(String path, String sum) {
        assertThat(api.get(path + "role=customer").at(sum).asInt(-1)).isEqualTo(1);
        assertThat(api.get(path + "role=peer").at(sum).asInt(-1)).isZero();
    }

    @Test
    void anMrtExportTakesTheFilters() {
        String path = "/api/v1/routers/" + api.router("edge").get("id") + "/mrt?";
        assertThat(Stream.of("", "role=customer", "peer_asn=64501", "peer=198.51.100.1", "tag=site")
                        .map(filter -> api.send("GET", path + filter)
                                .headers()
                                .firstValue("Ribwatch-Contents")
                                .orElseThrow()
                                .replaceAll("\\D*(\\d).*", "$1")))
                .containsExactly("2", "1", "1", "1", "2");
    }

    @Test
    void theStreamNamesPeersAndTakesTheFilters() throws SQLException {
        try (Follower customers = new Follower(api, "role=customer");
                Follower byAsn = new Follower(api, "peer_asn=64600");
                Follower byTag = new Follower(api, "tag=site")) {
            Change down = Change.newBuilder()
                    .setPeer(StateChanged.newBuilder().setState("down"))
                    .build();
            StoredRib.publish(
                    rib.announcement(locRib, "203.0.113.0/24"),
                    rib.announcement(north, "203.0.113.0/24").toBuilder()
                            .addChanges(0, down)
                            .build(),
                    rib.announcement(alpha, "192.0.2.0/24").toBuilder()
                            .addChanges(0, down)
                            .build());
            customers.awaitRoutes("announce 192.0.2.0/24");
            byAsn.awaitRoutes("announce 192.0.2.0/24");
            byTag.awaitRoutes("announce 203.0.113.0/24", "announce 192.0.2.0/24");
            for (String type : List.of("peer", "route")) {
                assertThat(customers.of(type))
                        .map(message -> Api.line(message, "peer_name", "peer_role"))
                        .containsExactly("Alpha customer");
            }
        }
    }

    @Test
    void routesHaveTheNamesOfTheirCommunities() {
        assertThat(api.fields("/routes?prefix=203.0.113.0/24", "peer", "peer_name", "community_names"))
                .containsExactly("198.51.100.1 North {\"64500:100\":\"From transit\"}", "0.0.0.0 Loc-RIB {}");
    }

    @Test
    void newColumnsFollowThoseOfTheRelease() {
        assertThat(csv("/routes?role=customer").get(0))
                .startsWith("router,peer,peer_asn,view,")
                .endsWith(",peer_name,peer_role,community_names,other");
        assertThat(csv("/routes?role=customer").get(1)).endsWith(",Alpha,customer,{},");
        assertThat(csv("/history?role=customer").get(0))
                .endsWith(",peer_name,peer_role,before.community_names,after.community_names,other");
        assertThat(csv("/peers?role=customer").get(0)).startsWith("id,router,").endsWith(",name,tags,other");
    }

    private List<String> csv(String list) {
        return api.send("GET", "/api/v1" + list + "&format=csv").body().lines().toList();
    }

    @Test
    void theFilesRoleWinsOverTheSettingsAndDecidesAspa() throws SQLException {
        rib.execute("""
                INSERT INTO neighbor_role VALUES (64501, 'customer');
                INSERT INTO aspa VALUES (now(), 'infinity', 64510, '{64502}'), (now(), 'infinity', 64502, '{0}')
                """);
        assertThat(api.fields("/routes?prefix=203.0.113.0/24", "peer_role", "aspa"))
                .containsExactly("provider valid", "null valid");
        rib.apply("{}");
        assertThat(api.fields("/routes?prefix=203.0.113.0/24", "peer_role", "aspa"))
                .containsExactly("customer invalid", "null invalid");
    }

    @Test
    void theDefaultRoleIsShownAndFilteredBy() throws SQLException {
        rib.apply("neighbors: [{asn: 64501, role: provider}]");
        rib.execute("INSERT INTO neighbor_role VALUES (NULL, 'peer')");
        assertThat(api.fields("/peers?role=peer", "address", "role")).containsExactly("198.51.100.9 peer");
    }

    @Test
    void aChangeOfAPeerShowsAtOnce() throws SQLException {
        assertThat(api.fields("/peers?role=customer", "name")).containsExactly("Alpha");
        rib.execute("UPDATE peer SET asn = 64601 WHERE id = %d", alpha);
        assertThat(api.list("/peers?role=customer")).isEmpty();
        rib.execute(
                "UPDATE peer SET session = session || '{\"received_capabilities\": [\"role customer\"]}' WHERE id = %d",
                alpha);
        assertThat(api.fields("/peers?role=customer", "asn")).containsExactly("64601");
    }

    @Test
    void sentencesCallALocRibByItsName() throws SQLException {
        rib.execute("UPDATE peer SET records_lost = true WHERE id IN (%d, %d)", north, locRib);
        assertThat(api.get("/status").get("problems").toString())
                .contains("lost for router edge: North (AS64501, 198.51.100.1), the Loc-RIB. ");
        assertThat(api.send("DELETE", "/api/v1/peers/" + locRib).body()).contains("The Loc-RIB is up.");
    }

    @Test
    void whoisShowsNamesAndRoles() {
        assertThat(WhoisClient.ask("203.0.113.7 nor"))
                .contains(
                        "Peer: AS64501 [198.51.100.1] PeerName: North PeerRole: provider ",
                        "BgpCommunityNames: 64500:100 (From transit)")
                .doesNotContain("Loc-RIB");
        assertThat(WhoisClient.ask("203.0.113.7"))
                .contains("Peer: AS64500 [Loc-RIB] View:")
                .doesNotContain("0.0.0.0");
    }
}
