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

/** The RPKI export and the alert file that go with the simulated network. */
record DemoFiles(Path folder) {
    private static final ObjectMapper JSON = new ObjectMapper();

    Path rpki() {
        return folder.resolve("rpki.json");
    }

    Path alerts() {
        return folder.resolve("alerts.yaml");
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

    void writeAlerts(URI webhook, int speed) throws IOException {
        DataFolder.write(
                alerts(),
                String.format(Locale.ROOT, """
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
                  - prefix: %s
                    origins: [64500]
                    upstreams: [64501, 64502, 64503]
                  - prefix: %s
                    origins: [64500]""", webhook, 10 / speed, 60 / speed, Isp.WATCHED, Isp.WATCHED_V6),
                "rw-------");
    }
}
