package io.ribwatch.simulator.demo;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.rpki.Vrp;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The RPKI export, the network file and the alert file that go with the simulated network. */
record DemoFiles(Path folder) {
    private static final ObjectMapper JSON = new ObjectMapper();

    Path rpki() {
        return folder.resolve("rpki.json");
    }

    Path alerts() {
        return folder.resolve("alerts.yaml");
    }

    Path network() {
        return folder.resolve("network.yaml");
    }

    void writeRpki(List<Vrp> roas, Map<Long, List<Long>> aspas) throws IOException {
        ObjectNode export = JSON.createObjectNode();
        export.putObject("metadata").put("generated", Instant.now().getEpochSecond());
        ArrayNode roaList = export.putArray("roas");
        roas.forEach(roa -> roaList.addObject()
                .put("asn", roa.asn())
                .put("prefix", roa.prefix().toString())
                .put("maxLength", roa.maxLength())
                .put("ta", roa.trustAnchor()));
        ArrayNode aspaList = export.putArray("aspas");
        aspas.forEach((customer, providers) ->
                aspaList.addObject().put("customer_asid", customer).putPOJO("providers", providers));
        DataFolder.write(rpki(), JSON.writeValueAsString(export), "rw-r--r--");
    }

    void writeNetwork(List<Neighbor> neighbors) throws IOException {
        DataFolder.write(
                network(),
                """
                # 'ribwatch up --demo' writes this file at every start.
                asns: [64500]
                neighbors:
                %s
                communities:
                  - {community: "%s", name: Blackhole, blackhole: true}
                  - {community: "64500:1", name: Our own}
                  - {community: "64500:100", name: From a provider}
                  - {community: "64500:150", name: From a peer}
                  - {community: "64500:200", name: From a customer}
                # The simulated Internet is made of reserved numbers. A real network needs none of these.
                bogons:
                  except: [10.0.0.0/8, 100.64.0.0/10, 198.18.0.0/15, 203.0.113.0/24, "2001:db8::/32", "3fff::/20",
                           AS64496-AS65534, AS4200000000-AS4294967294]""".formatted(
                                neighbors.stream().map(DemoFiles::entry).collect(Collectors.joining("\n")),
                                ImportPolicy.BLACKHOLE),
                "rw-r--r--");
    }

    private static String entry(Neighbor neighbor) {
        int largest =
                neighbor.sessions().stream().mapToInt(Session::routes).max().orElse(0);
        String treatment = switch (neighbor.relation()) {
            case TRANSIT -> "role: provider";
            case PEER -> "role: peer, max_prefixes: " + 500 * (1 + largest / 250);
            case CUSTOMER -> "role: customer, max_prefixes: 20";
            // The ISP announces nothing on these sessions, and uses none of their routes.
            case OUTSIDE_VIEW, INTERNAL -> "except: [export-leak, not-announced, bogon]";
        };
        String router = neighbor.router().name;
        return "  - {asn: " + neighbor.asn() + ", name: " + Registries.name(neighbor.asn()) + ", " + treatment
                + ", tags: {site: " + router.substring(router.indexOf('.') + 1) + "}}";
    }

    void writeAlerts(URI webhook, int speed) throws IOException {
        DataFolder.write(alerts(), String.format(Locale.ROOT, """
                # 'ribwatch up --demo' writes this file at every start. Its timers are far shorter than a real network needs.
                receivers:
                  - name: terminal
                    type: webhook
                    url: %s
                routing:
                  - receivers: [terminal]
                    group_wait: 1s
                    group_interval: 5s
                rules:
                  peer-down: {for: %ds}
                  peer-flap: {downs: 2, window: 10m}
                  rpki-invalid: {for: %ds}
                watch:
                  - own: true
                    upstreams: [64501, 64502, 64503]
                  - customers: true""", webhook, 10 / speed, 60 / speed), "rw-------");
    }
}
