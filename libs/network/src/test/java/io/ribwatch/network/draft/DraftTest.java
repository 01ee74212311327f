package io.ribwatch.network.draft;

import static io.ribwatch.wire.bmp.View.IN_POST;
import static io.ribwatch.wire.bmp.View.IN_PRE;
import static io.ribwatch.wire.bmp.View.OUT_POST;
import static io.ribwatch.wire.bmp.View.OUT_PRE;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.network.Network;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.rpki.Role;
import io.ribwatch.rpki.RoleSettings;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DraftTest {
    private static final int FULL = 1_000_000;
    private static final String OURS = "192.0.2.0/24 64500";

    private final List<StoredPeer> peers = new ArrayList<>();
    private final List<Table> tables = new ArrayList<>();
    private final Map<Integer, List<Samples.Route>> routes = new HashMap<>();
    private final Map<Long, Role> settings = new HashMap<>();
    private final Draft.Hints hints = new Draft.Hints(new HashMap<>(), new HashMap<>());
    private String present = "{}";

    /** A session of edge1. The n-th has the address 198.51.100.n. */
    private final class Peer {
        private final int id = peers.size() + 1;
        private final Map<String, Object> session = new HashMap<>(Map.of("local_asn", 64500L));

        Peer(long asn) {
            this(asn, "global", "0:0");
        }

        Peer(long asn, String type, String distinguisher) {
            peers.add(new StoredPeer(
                    id,
                    new StoredPeer.Router(1, "Edge1", IpAddress.parse("192.0.2.1"), StoredPeer.Feed.BMP),
                    type,
                    distinguisher,
                    IpAddress.parse("198.51.100." + id),
                    asn,
                    "up",
                    session,
                    false));
        }

        Peer says(String key, Object value) {
            session.put(key, value);
            return this;
        }

        /** @param first each a prefix and a path */
        Peer has(View view, long size, String... first) {
            Table table = new Table(tables.size(), id, view, first[0].contains(":"), size, true);
            tables.add(table);
            routes.put(
                    table.id(),
                    Stream.of(first)
                            .map(text -> text.split(" ", 2))
                            .map(parts -> new Samples.Route(Prefix.parse(parts[0]), AsPath.parse(parts[1])))
                            .toList());
            return this;
        }
    }

    private static String[] internet(String path) {
        return IntStream.rangeClosed(1, Samples.ROUTES)
                .mapToObj(n -> "1.0." + n + ".0/24 " + path + " " + (100 + n))
                .toArray(String[]::new);
    }

    private Peer north() {
        return new Peer(64501).has(IN_PRE, FULL, internet("64501"));
    }

    private Draft draft() {
        Tables all = new Tables(new Network(NetworkFile.of(present), new RoleSettings(settings, null), peers), tables);
        Evidence evidence = new Evidence(all, read(all.toSample(), prefix -> true));
        Draft draft = new Draft(evidence, read(evidence.toProviders(), evidence.toLookUp()::contains), hints);
        assertThat(NetworkFile.of(draft.yaml())).isEqualTo(draft.file());
        return draft;
    }

    private Samples read(List<Table> some, Predicate<Prefix> wanted) {
        return new Samples(some.stream()
                .collect(Collectors.toMap(
                        Table::id,
                        table -> routes.get(table.id()).stream()
                                .filter(route -> wanted.test(route.prefix()))
                                .toList())));
    }

    private List<String> entries() {
        return draft().yaml()
                .lines()
                .filter(line -> line.startsWith("  - "))
                .map(line -> line.substring(5, line.length() - 1))
                .toList();
    }

    @Test
    void findsEachRoleOfAnIsp() {
        north().has(OUT_POST, 2, OURS, "10.3.0.0/16 64500 64603");
        new Peer(64502).has(IN_POST, 1, "0.0.0.0/0 64502");
        new Peer(64510).has(IN_PRE, 700_000, internet("64511"));
        new Peer(64520)
                .has(IN_PRE, 1, "10.20.0.0/16 64520")
                .has(OUT_PRE, FULL, OURS)
                .has(OUT_POST, 2, OURS);
        new Peer(64601).has(OUT_POST, FULL, internet("64500 64501"));
        new Peer(64602).has(OUT_POST, 1, "0.0.0.0/0 64500");
        new Peer(64603).has(IN_PRE, 1, "10.3.0.0/16 64603");
        new Peer(64500).has(IN_PRE, FULL, internet("64501"));
        assertThat(entries())
                .containsExactly(
                        "asn: 64501, role: provider",
                        "asn: 64502, role: provider",
                        "asn: 64510, role: route-server",
                        "asn: 64520, role: peer",
                        "asn: 64601, role: customer",
                        "asn: 64602, role: customer",
                        "asn: 64603, role: customer");
        assertThat(draft().yaml())
                .contains(
                        "\nasns: [64500]\n",
                        "# Edge1 198.51.100.1, provider: it sends a full table (1000000 IPv4 routes).");
    }

    @Test
    void withoutAViewThereIsNoRoleAndTheViewIsNamed() {
        north();
        new Peer(64520).has(IN_PRE, 1, "10.20.0.0/16 64520");
        new Peer(64521).has(OUT_POST, 1, OURS);
        new Peer(64522).has(IN_PRE, 1, "10.22.0.0/16 64522").has(OUT_POST, 1, OURS);
        new Peer(64523).has(IN_PRE, 2, "0.0.0.0/0 64523", "10.23.0.0/16 64523");
        assertThat(entries()).endsWith("asn: 64520", "asn: 64521", "asn: 64522", "asn: 64523");
        assertThat(draft().yaml())
                .containsSubsequence(
                        "out-post, which would show what we send it, is not monitored",
                        "neither in-pre nor in-post is monitored",
                        "no provider's out-post shows",
                        "in-post, which would show whether we accept it");
    }

    @Test
    void aLeakMakesNoWrongRole() {
        north().has(OUT_POST, 2, OURS, "1.0.1.0/24 64500 64520 101");
        new Peer(64502).has(IN_PRE, FULL, internet("64502")).has(OUT_POST, FULL, internet("64500 64501"));
        new Peer(64520).has(IN_PRE, 10, internet("64520")).has(OUT_POST, 1, OURS);
        new Peer(64601)
                .has(IN_PRE, FULL, "0.0.0.0/0 64601")
                .has(IN_POST, 1, "10.1.0.0/16 64601")
                .has(OUT_POST, 1, "0.0.0.0/0 64500");
        assertThat(entries())
                .containsExactly(
                        "asn: 64501, role: provider", "asn: 64502", "asn: 64520", "asn: 64601, role: customer");
    }

    @Test
    void anUnfinishedDumpMakesNoPeer() {
        north().has(OUT_POST, 1, OURS);
        new Peer(64502).has(OUT_POST, 1, OURS).has(IN_PRE, 5000, internet("64502"));
        Table dump = tables.remove(tables.size() - 1);
        tables.add(new Table(dump.id(), dump.peerId(), IN_PRE, false, 5000, false));
        assertThat(draft().yaml()).contains("still sending its tables; ask again later.\n  - {asn: 64502}");
    }

    @Test
    void theLargestTableIsFullOnlyIfAnotherAsSendsItToo() {
        new Peer(64501).has(IN_PRE, 2000, internet("64501"));
        new Peer(64601).has(OUT_POST, 2001, internet("64500 64501"));
        assertThat(entries()).containsExactly("asn: 64501", "asn: 64601");
        new Peer(64502).has(IN_PRE, 1990, internet("64502"));
        assertThat(entries())
                .containsExactly(
                        "asn: 64501, role: provider", "asn: 64502, role: provider", "asn: 64601, role: customer");
    }

    @Test
    void aFullTableInIpv6AloneMayBeALargePeer() {
        north();
        new Peer(64501).has(IN_PRE, 240_000, "2001:db8::/32 64501");
        new Peer(64520).has(IN_PRE, 200_000, internet("64520"));
        new Peer(64520).has(IN_PRE, 210_000, "2001:db8::/32 64520");
        assertThat(entries()).containsExactly("asn: 64501, role: provider", "asn: 64520");
    }

    @Test
    void sessionsGetEntriesOfTheirOwnOnlyWhereTheyDiffer() {
        north().has(OUT_POST, 1, OURS);
        new Peer(64501).has(IN_PRE, 1, "10.1.0.0/16 64501");
        new Peer(64502).has(IN_PRE, FULL, internet("64502"));
        new Peer(64502);
        assertThat(entries())
                .containsExactly(
                        "asn: 64501",
                        "asn: 64501, router: edge1, address: \"198.51.100.1\", role: provider",
                        "asn: 64502, role: provider");
    }

    @Test
    void keepsThePresentFileAndAppliedItDraftsItself() {
        present = """
                neighbors:
                  - {asn: 64501, name: North, role: peer, max_prefixes: 5, except: bogon}
                  - {asn: 64999, role: customer}
                  - {router: edge1, tags: {site: ams}}
                communities: {community: "64500:666", blackhole: true}
                """;
        hints.asNames().put(64501L, "NORTH-AS");
        north();
        new Peer(64601).says("received_capabilities", List.of("role customer"));
        new Peer(64602);
        settings.put(64602L, Role.PEER);
        assertThat(entries())
                .containsExactly(
                        "asn: 64501, name: North, role: peer, max_prefixes: 5, except: [bogon]",
                        "asn: 64999, role: customer",
                        "router: edge1, tags: {site: ams}",
                        "asn: 64601, router: edge1, address: \"198.51.100.2\", role: customer, tags: {site: ams}",
                        "asn: 64602, router: edge1, address: \"198.51.100.3\", role: peer, tags: {site: ams}",
                        "community: \"64500:666\", blackhole: true");
        Draft first = draft();
        assertThat(first.yaml()).containsSubsequence("the network file says", "RFC 9234", "ribwatch.rpki.roles");
        present = first.yaml();
        assertThat(draft().file()).isEqualTo(first.file());
    }

    @Test
    void namesFromOutsideStayTextAndALimitIsAComment() {
        hints.asNames().put(64501L, "North\"}\n  - {asn: 1");
        hints.limits().put(north().says("information", List.of("unused")).id, 500L);
        new Peer(64502).says("information", List.of("\0", "\uFFFD" + "x".repeat(200)));
        assertThat(draft().file().neighbors())
                .map(entry -> entry.name() + " " + entry.maxPrefixes())
                .containsExactly("North\"} - {asn: 1 null", "x".repeat(100) + " null");
        assertThat(draft().yaml()).contains("at its limit, max_prefixes: 500");
    }

    @Test
    void aConfederationsOwnAsComesFirstAndItsMembersAreNoNeighbours() {
        new Peer(64512).says("local_asn", 64513L).has(IN_PRE, FULL, internet("(64512 64514) 64501"));
        assertThat(draft().yaml()).contains("asns is left out. Ours are [64512, 64513, 64514]");
        north().says("local_asn", 65551L);
        assertThat(draft().file().asns()).containsExactly(65551L, 64512L, 64513L, 64514L);
        assertThat(entries()).containsExactly("asn: 64501, role: provider");
    }

    @Test
    void aVrfWithTheInternetIsAComment() {
        new Peer(64501, "rd", "64500:1")
                .says("table_names", List.of("inet\nx: y"))
                .has(IN_PRE, FULL, internet("64501"));
        new Peer(65001, "rd", "64500:2").has(IN_PRE, 1, "0.0.0.0/0 65001");
        assertThat(draft().file()).isEqualTo(NetworkFile.EMPTY);
        assertThat(draft().yaml()).contains("add \"64500:1\" to internet_vrfs").doesNotContain("64500:2");
        present = "internet_vrfs: \"64500:1\"";
        assertThat(entries()).containsExactly("asn: 64501, role: provider");
    }
}
