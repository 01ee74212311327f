package io.ribwatch.system.grafana;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A file of {@code deploy/grafana/dashboards}. */
record Dashboard(JsonNode json) {
    static final Path FOLDER = Needs.ROOT.resolve("deploy/grafana");
    static final String INFINITY = "yesoreyeram-infinity-datasource";
    static final String PROMETHEUS = "prometheus";

    /** What a panel or a variable asks of a data source. */
    record Query(String name, Dashboard dashboard, JsonNode json) {
        String text(String field) {
            return json.required(field).asText();
        }

        @Override
        public String toString() {
            return name;
        }
    }

    static List<Dashboard> all() throws IOException {
        List<Dashboard> all = new ArrayList<>();
        try (Stream<Path> files = Files.list(FOLDER.resolve("dashboards"))) {
            for (Path file : files.sorted().toList()) {
                all.add(new Dashboard(Api.json(Files.readString(file))));
            }
        }
        return all;
    }

    static List<Query> queries(String sourceType) throws IOException {
        return all().stream()
                .flatMap(dashboard -> dashboard.panels().flatMap(panel -> dashboard.targets(panel, sourceType)))
                .toList();
    }

    static List<Query> variableQueries(String sourceType) throws IOException {
        return all().stream()
                .flatMap(dashboard -> dashboard
                        .variables()
                        .filter(variable -> reads(variable, sourceType))
                        .map(variable -> new Query(
                                dashboard + ": " + variable.get("name").asText(), dashboard, variable)))
                .toList();
    }

    Stream<JsonNode> panels() {
        return json.required("panels").valueStream();
    }

    Stream<JsonNode> variables() {
        return json.requiredAt("/templating/list").valueStream();
    }

    private Stream<Query> targets(JsonNode panel, String sourceType) {
        return panel.required("targets")
                .valueStream()
                .filter(target -> reads(target, sourceType))
                .map(target -> new Query(
                        this + ": " + panel.get("title").asText() + " "
                                + target.get("refId").asText(),
                        this,
                        target));
    }

    private static boolean reads(JsonNode node, String sourceType) {
        return node.at("/datasource/type").asText().equals(sourceType);
    }

    @Override
    public String toString() {
        return json.required("uid").asText();
    }
}
