package io.ribwatch.api.known;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import io.ribwatch.api.whois.WhoisClient;
import io.ribwatch.network.Network;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.rpki.RoleSettings;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Follower;
import io.ribwatch.testing.ServiceServers;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class ConfederationTest {
    private Api api;
    private StoredRib rib;
    private long member;

    @AfterEach
    void clear() throws SQLException {
        rib.close();
    }

    @BeforeEach
    void store() throws SQLException {
        api = ServiceServers.http();
        rib = new StoredRib();
        long core = rib.router("core");
        member = rib.peer(core, "10.0.0.2", 65002, 65001);
        long provider = rib.peer(core, "198.51.100.1", 64501, 65001);
        long locRib = rib.peer(core, "0.0.0.0", 65001, 65001);
        rib.route(member, "192.0.2.0/24", "(65002)", "64500:1");
        rib.route(locRib, "192.0.2.0/24", "", "");
        // Somebody else's private AS has the number of a member.
        rib.route(provider, "192.0.2.0/24", "64501 65001", "");
        // Its ROA names the member, which the Internet never sees.
        rib.route(member, "198.51.100.0/24", "[65002,65003]", "");
        rib.route(member, "203.0.113.0/24", "(65002) 64510 65001", "");
        rib.route(member, "203.0.114.0/24", "(65002) {64510,64511}", "");
        rib.roa("192.0.2.0/24", 64500);
        rib.roa("198.51.100.0/24", 65001);
        rib.checkPairs();
        rib.apply("asns: [64500, 65001, 65002]");
    }

    @Test
    void ourRoutesHaveTheConfederationsOrigin() throws SQLException {
        String routes = "/routes?prefix=192.0.2.0/24";
        assertThat(api.fields(routes, "origin_asn", "rpki"))
                .containsExactly("64500 valid", "64500 valid", "65001 invalid");
        assertThat(WhoisClient.ask("192.0.2.1 10.0.0.2")).contains("OriginAsn: AS64500 Rpki: valid");
        rib.apply("{}");
        assertThat(api.fields(routes, "origin_asn", "rpki")).containsOnly("65001 invalid");
    }

    @ParameterizedTest
    @CsvSource({
        "/routes?limit=1, ''",
        "/routes?limit=1&prefix=192.0.2.7, ''",
        "/routes?limit=1&at=now, ''",
        "/routes?limit=1&community=64500:1, ''",
        "/history?limit=1, after/",
        "/history?limit=1&prefix=192.0.2.0/24, after/",
        "/routes/diff?limit=100&from=-1m, after/"
    })
    void filtersChooseWhatIsShown(String list, String version) {
        String[] fields = {"peer", "prefix", version + "origin_asn", version + "rpki"};
        List<String> all = api.fields(list, fields);
        assertThat(all).contains("10.0.0.2 192.0.2.0/24 64500 valid");
        for (String filter : List.of(
                "origin=64500", "origin=65001", "origin=65002", "rpki=valid", "rpki=invalid", "rpki=not-found")) {
            String value = filter.substring(filter.indexOf('=') + 1);
            assertThat(api.fields(list + "&" + filter, fields))
                    .as(filter)
                    .isEqualTo(all.stream()
                            .filter(line -> List.of(line.split(" ", -1)).contains(value))
                            .toList());
        }
    }

    @Test
    void pairsHaveTheOriginThatRoutesShow() {
        String[] fields = {"prefix", "origin_asn", "rpki", "table_count"};
        assertThat(api.fields("/prefixes?limit=1", fields))
                .containsExactly(
                        "192.0.2.0/24 64500 valid 2",
                        "192.0.2.0/24 65001 invalid 1",
                        "198.51.100.0/24 64500 invalid 1",
                        "203.0.113.0/24 65001 not-found 1",
                        "203.0.114.0/24 null not-found 1");
        assertThat(api.fields("/prefixes?origin=64500", "prefix")).containsExactly("192.0.2.0/24", "198.51.100.0/24");
        assertThat(api.fields("/prefixes?multiple_origins=true", "origins"))
                .containsExactly("[64500,65001]", "[64500,65001]");
        assertThat(api.fields("/rpki/invalids?limit=1", "prefix", "origin_asn", "table_count"))
                .containsExactly("192.0.2.0/24 65001 1", "198.51.100.0/24 64500 1");
        assertThat(api.get("/asns/64500").get("prefixes"))
                .map(JsonNode::asText)
                .containsExactly("192.0.2.0/24", "198.51.100.0/24");
        assertThat(api.fields(
                        "/rpki/what-if?prefix=198.51.100.0/24&asn=64500", "origin_asn", "before/state", "after/state"))
                .containsExactly("64500 invalid valid");
        assertThat(api.get("/stats/noisiest/origins").get("items"))
                .map(item -> Api.line(item, "origin_asn", "announcements"))
                .containsExactly("64500 3", "65001 2", "null 1");
    }

    @Test
    void theStreamHasItToo() throws SQLException {
        try (Follower ours = new Follower(api, "origin=64500&rpki=valid")) {
            StoredRib.publish(rib.announcement(member, "203.0.113.0/24"), rib.announcement(member, "192.0.2.0/24"));
            ours.awaitRoutes("announce 192.0.2.0/24");
        }
    }

    /** The rule has three forms: for one session, for any in Java, and for any in SQL. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "(65002)",
                "[65002,65003]",
                "(65002 64499)",
                "65002",
                "(65002) 65002",
                "64499",
                "(65002) 64499",
                "64500",
                "64500 65002",
                "65002 64510",
                "(65002) 64510 65002",
                "65003",
                "(65002) 65003",
                "(65002) {64510}"
            })
    void searchesAgreeWithTheNetwork(String text) throws SQLException {
        String file = "{asns: [64500, 64499, 65001, 65002, 65003], neighbors: [{asn: 65003, role: customer}]}";
        StoredPeer.Router router = new StoredPeer.Router(1, "core", IpAddress.parse("192.0.2.1"), StoredPeer.Feed.BMP);
        Network network = new Network(
                NetworkFile.of(file),
                new RoleSettings(Map.of(), null),
                List.of(new StoredPeer(
                        1,
                        router,
                        "global",
                        "0:0",
                        IpAddress.parse("10.0.0.2"),
                        65002,
                        "up",
                        Map.of("local_asn", 65001),
                        false)));
        AsPath path = AsPath.parse(text);
        Long origin = network.origin(network.session(1).orElseThrow(), View.IN_PRE, path, path.origin(65001L));
        rib.apply(file);
        rib.route(member, "10.9.0.0/16", text, "");
        assertThat(api.fields("/routes?prefix=10.9.0.0/16", "origin_asn")).containsExactly(String.valueOf(origin));
        assertThat(api.fields("/prefixes?prefix=10.9.0.0/16", "origin_asn")).containsExactly(String.valueOf(origin));
    }
}
