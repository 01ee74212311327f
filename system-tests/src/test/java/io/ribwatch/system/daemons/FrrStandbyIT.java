package io.ribwatch.system.daemons;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real FRR reports to two collectors, and loses each in turn while its neighbour's routes change. */
@Tag("daemon")
@OwnStack
class FrrStandbyIT {
    private static final String ROUTER = "frr-standby";
    private static final String NEIGHBOR = "127.0.20.2";
    private static final String INITIATIONS = "ribwatch_collector_messages_total{type=\"initiation\"";
    private static final int PREFIXES = 20;

    private static final String STATION = "bmp connect 127.0.0.1 port %d min-retry 100 max-retry 1000";
    private static final String CONFIGURATION = """
            hostname frr-standby
            router bgp 64500
             bgp router-id 192.0.2.1
             no bgp ebgp-requires-policy
             neighbor 127.0.20.2 remote-as 64501
             neighbor 127.0.20.2 passive
             neighbor 127.0.20.2 ebgp-multihop 2
             address-family ipv4 unicast
              neighbor 127.0.20.2 soft-reconfiguration inbound
             exit-address-family
             bmp targets ribwatch
              bmp monitor ipv4 unicast pre-policy
              bmp monitor ipv4 unicast post-policy
              bmp stats interval 1000
             exit
            """;

    /** By prefix, the origin that the neighbour announces. */
    private final Map<String, Integer> routes = new HashMap<>();

    /** By prefix, the origin after each change since the first dump, or "null". */
    private final Map<String, List<String>> changes = new TreeMap<>();

    private Api api;
    private Frr frr;
    private GoBgp neighbor;
    private int steps;

    @Test
    void eachCollectorIsLostInTurnWithNoGap(@TempDir Path folder) throws Exception {
        List.of("bgpd", "vtysh", "gobgpd").forEach(Needs::program);
        GoBgp.Speaker self = GoBgp.Speaker.at("127.0.20.1", 64500);
        try (TestStack stack = TestStack.partial(
                        ROUTER,
                        Map.of("RIBWATCH_COLLECTOR_NAME", "first", "RIBWATCH_WRITER_HEARTBEAT_TIMEOUT", "10s"));
                Sidecar second = Sidecar.launch(stack, "collector", Map.of("RIBWATCH_COLLECTOR_NAME", "second"));
                Frr router = Frr.start(folder, self, CONFIGURATION);
                GoBgp speaker =
                        GoBgp.start(folder, GoBgp.Speaker.at(NEIGHBOR, 64501), self, List.of("ipv4-unicast"), "")) {
            api = stack.api;
            frr = router;
            neighbor = speaker;
            Api first = new Api(URI.create(stack.published("collector.url")).getPort());
            dumpTo(stack.bmpPort);
            second.awaitReady();
            addStation(second.bmpPort());
            changeRoutesUntil("first", "second");

            stack.kill("collector");
            changeRoutesUntil("second", "first");
            assertThat(second.http().metric(INITIATIONS)).as("dumps").isEqualTo(1);

            ProcessHandle stopping = ProcessHandle.of(second.daemon().pid()).orElseThrow();
            stopping.destroy();
            changeRoutesUntil(shown -> !stopping.isAlive());
            second.run();
            changeRoutesUntil("first", "second");
            assertThat(first.metric(INITIATIONS)).as("dumps").isEqualTo(1);

            assertEachChangeIsInTheHistoryOnce();
            assertThat(stack.database().column("SELECT DISTINCT state FROM router_event"))
                    .containsExactly("up");
            assertThat(stack.database().column("SELECT state FROM peer_event")).containsExactly("up");
            assertThat(stack.database()
                            .column("SELECT string_agg(state, ' ' ORDER BY time) FROM table_event GROUP BY table_id"))
                    .hasSize(2)
                    .allMatch(states -> states.matches("(syncing )?synced( synced)*"));
        }
    }

    private void dumpTo(int port) throws Exception {
        neighbor.awaitEstablished();
        while (steps < PREFIXES) {
            changeARoute();
        }
        changes.clear();
        addStation(port);
        api.awaitTables(
                ROUTER,
                NEIGHBOR + " in-pre ipv4-unicast synced " + routes.size(),
                NEIGHBOR + " in-post ipv4-unicast synced " + routes.size());
    }

    private void addStation(int port) throws IOException, InterruptedException {
        frr.cli("configure terminal", "router bgp", "bmp targets ribwatch", STATION.formatted(port));
    }

    /** Each run of a collector adds to its name. */
    private void changeRoutesUntil(String inUse, String standby) {
        changeRoutesUntil(shown -> Api.line(shown, "collector", "standby/collector", "standby/state")
                .matches(inUse + "-\\w+ " + standby + "-\\w+ ready"));
    }

    /** Every prefix changes at least once. A fault is thrown as an exception, because the wait would retry an assertion. */
    private void changeRoutesUntil(Predicate<JsonNode> router) {
        int enough = steps + PREFIXES;
        Wait.until(() -> {
            changeARoute();
            changeARoute();
            JsonNode shown = api.router(ROUTER);
            if (!shown.get("state").asText().equals("up")
                    || api.fields("/routes", "stale").contains("true")) {
                throw new IllegalStateException("a gap: " + shown + " " + api.tables(ROUTER));
            }
            assertThat(router.test(shown)).as("%s", shown).isTrue();
            assertThat(steps).isGreaterThanOrEqualTo(enough);
        });
    }

    /**
     * FRR queues only the name of a route for its stations, and reads the route when each one's turn comes. So it merges changes
     * that follow closely, and differently for each station. Here a prefix rests while all the others change.
     */
    private void changeARoute() throws IOException, InterruptedException {
        String prefix = "10.20." + steps % PREFIXES + ".0/24";
        if (steps % 3 == 0 && routes.remove(prefix) != null) {
            neighbor.cli("global rib del " + prefix);
        } else {
            routes.put(prefix, 100_000 + steps);
            neighbor.cli("global rib add " + prefix + " nexthop 192.0.2.7 aspath " + routes.get(prefix));
        }
        changes.computeIfAbsent(prefix, absent -> new ArrayList<>()).add(String.valueOf(routes.get(prefix)));
        steps++;
    }

    private void assertEachChangeIsInTheHistoryOnce() {
        for (String view : List.of("in-pre", "in-post")) {
            Wait.until(() -> assertThat(api.fields("/routes?view=" + view, "prefix", "origin_asn", "stale"))
                    .containsExactlyInAnyOrderElementsOf(routes.entrySet().stream()
                            .map(route -> route.getKey() + " " + route.getValue() + " false")
                            .toList()));
            List<JsonNode> history = new ArrayList<>(api.list("/history?view=" + view));
            Collections.reverse(history);
            Map<String, List<String>> recorded = history.stream()
                    .collect(Collectors.groupingBy(
                            change -> change.get("prefix").asText(),
                            Collectors.mapping(change -> Api.line(change, "after/origin_asn"), Collectors.toList())));
            assertThat(recorded).as(view).isEqualTo(changes);
        }
    }
}
