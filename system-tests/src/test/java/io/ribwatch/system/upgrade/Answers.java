package io.ribwatch.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.TestDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a stack says of the {@link Network}, through the API, its exports and the OpenBMP views. */
final class Answers {
    private static final Pattern CSV_CELL = Pattern.compile("(?:^|,)(\"(?:[^\"]++|\"\")*+\"|[^,]*)");

    private static final String VIEWS = """
            SELECT viewname FROM pg_views WHERE schemaname = 'openbmp' AND NOT starts_with(viewname, 'ribwatch_')
                AND has_table_privilege('ribwatch_openbmp', format('%I.%I', schemaname, viewname), 'SELECT')
            """;

    private final Map<String, JsonNode> byQuestion = new LinkedHashMap<>();
    private final Api api;

    private Answers(Api api) {
        this.api = api;
    }

    Answers(TestStack stack, Network network) throws IOException, SQLException {
        this(stack.api);
        String period = "from=" + network.start + "&to=" + network.end;
        present();
        past(network, period);
        for (JsonNode router : api.list("/routers")) {
            lists("/routers/" + router.get("id") + "/events");
        }
        for (JsonNode peer : api.list("/peers")) {
            lists("/peers/" + peer.get("id") + "/events");
        }
        lists("/peers/" + api.only("/peers?router=families").get("id") + "/statistics", "/stats/churn?" + period);
        for (String noisiest : List.of("peers", "prefixes", "origins")) {
            documents("/stats/noisiest/" + noisiest + "?limit=1000&" + period);
        }
        exports(network.beforeFlaps);
        views(stack.database(), network.end);
    }

    /** Only the routes, their past and their attributes' digests, which need neither RPKI nor alerts nor an import. */
    static Answers aboutRoutes(TestStack stack, Network network) throws IOException, SQLException {
        Answers answers = new Answers(stack.api);
        answers.lists(
                "/routes",
                "/routes?as_path=_64520$",
                "/routes?community=64500:100",
                "/history",
                "/routes/diff?from=" + network.beforeFlaps + "&to=" + network.end);
        answers.moments(network);
        for (String view : List.of("base_attrs", "ip_rib", "ip_rib_log")) {
            ArrayNode rows = answers.add("openbmp." + view);
            stack.database()
                    .column("SELECT to_jsonb(v) FROM openbmp." + view + " v")
                    .forEach(row -> rows.add(Api.json(row)));
        }
        return answers;
    }

    private void present() {
        lists(
                "/routers",
                "/peers",
                "/routes",
                "/routes?router=archive",
                "/routes?prefix=10.0.7.9",
                "/routes?prefix=10.0.0.0/20&match=covered",
                "/routes?prefix=10.0.7.0/25&match=covering",
                "/routes?origin=64520",
                "/routes?as_path=_64520$",
                "/routes?community=64500:100",
                "/routes?community=64500:1:2",
                "/routes?route_target=64501:10",
                "/routes?rd=64501:1",
                "/routes?rpki=invalid",
                "/link-state/nodes",
                "/link-state/links",
                "/link-state/prefixes",
                "/prefixes",
                "/rpki/vrps",
                "/rpki/aspas",
                "/rpki/changes",
                "/rpki/invalids",
                "/alerts?name=wrong-origin",
                "/silences");
        documents("/asns/64510", "/stats/prefix-lengths", "/stats/path-lengths");
        // For a pair that is present, it is the time of the request.
        byQuestion.get("/prefixes").forEach(pair -> {
            if (pair.get("present").asBoolean()) {
                ((ObjectNode) pair).remove("last_seen");
            }
        });
    }

    private void past(Network network, String period) {
        lists(
                "/history",
                "/history?prefix=10.0.7.0/24",
                "/history?origin=64520",
                "/history?router=archive",
                "/routes?router=archive&at=" + network.importedAt.plusSeconds(30),
                "/routes/diff?from=" + network.beforeFlaps + "&to=" + network.end,
                "/rpki/vrps?at=" + network.beforeFlaps,
                "/stats/series?" + period);
        moments(network);
    }

    private void moments(Network network) {
        network.moments.forEach(moment -> lists("/routes?at=" + moment));
        // The release did not mark a route that was yet to be confirmed at such a moment, which was wrong.
        for (Instant moment : network.momentsAfterReconnect) {
            lists("/routes?at=" + moment);
            byQuestion.get("/routes?at=" + moment).forEach(route -> ((ObjectNode) route).remove("stale"));
        }
    }

    private void exports(Instant at) throws IOException {
        for (String list : List.of("/routes", "/history")) {
            ArrayNode objects = add(list + "?format=jsonl");
            download(list + "?format=jsonl").forEach(line -> objects.add(Api.json(line)));

            ArrayNode rows = add(list + "?format=csv");
            List<List<String>> cells = download(list + "?format=csv").stream()
                    .map(line -> CSV_CELL.matcher(line)
                            .results()
                            .map(cell -> cell.group(1))
                            .toList())
                    .toList();
            for (List<String> line : cells.subList(1, cells.size())) {
                ObjectNode row = rows.addObject();
                for (int column = 0; column < line.size(); column++) {
                    row.put(cells.get(0).get(column), line.get(column));
                }
            }
        }
        String mrt = "/routers/" + api.router("core").get("id") + "/mrt?at=" + at;
        try (InputStream file =
                api.request("/api/v1" + mrt).build().uri().toURL().openStream()) {
            byQuestion.put(mrt, TextNode.valueOf(HexFormat.of().formatHex(file.readAllBytes())));
        }
    }

    private void views(TestDatabase database, Instant end) throws SQLException {
        for (String view : database.column(VIEWS)) {
            // Two views go by the time of the query.
            String query = switch (view) {
                case "stats_ip_origins" -> "SELECT to_jsonb(v) - 'interval_time' FROM openbmp.stats_ip_origins v";
                case "stats_peer_rib" ->
                    "SELECT to_jsonb(v) FROM openbmp.stats_peer_rib v WHERE interval_time <= '" + end + "'";
                default -> "SELECT to_jsonb(v) FROM openbmp." + view + " v";
            };
            ArrayNode rows = add("openbmp." + view);
            database.column(query).forEach(row -> rows.add(Api.json(row)));
            String columns = """
                    SELECT jsonb_object_agg(attname, attnum || ' ' || format_type(atttypid, atttypmod))
                    FROM pg_attribute WHERE attrelid = 'openbmp.%s'::regclass
                    """.formatted(view);
            byQuestion.put(
                    "the columns of " + view, Api.json(database.column(columns).get(0)));
        }
    }

    private void lists(String... paths) {
        for (String path : paths) {
            add(path).addAll(api.list(path));
        }
    }

    private void documents(String... paths) {
        for (String path : paths) {
            byQuestion.put(path, api.get(path));
        }
    }

    private List<String> download(String path) {
        HttpResponse<String> response = api.send("GET", "/api/v1" + path);
        assertThat(response.statusCode()).as(path).isEqualTo(200);
        return response.body().lines().toList();
    }

    private ArrayNode add(String question) {
        ArrayNode answer = Api.JSON.createArrayNode();
        byQuestion.put(question, answer);
        return answer;
    }

    JsonNode to(String question) {
        return byQuestion.get(question);
    }

    List<String> empty() {
        return byQuestion.keySet().stream()
                .filter(question -> byQuestion.get(question).isArray()
                        && byQuestion.get(question).isEmpty())
                .toList();
    }

    /** For each answer of the release that has changed, the first difference. An added field is none. */
    List<String> differencesFrom(Answers release) {
        List<String> differences = new ArrayList<>();
        release.byQuestion.forEach((question, expected) -> {
            JsonNode actual = byQuestion.getOrDefault(question, Api.JSON.missingNode());
            List<String> found = new ArrayList<>();
            if (question.startsWith("openbmp.") && !expected.isEmpty()) {
                compare(question, sorted(expected, expected.get(0)), sorted(actual, expected.get(0)), found);
            } else {
                compare(question, expected, actual, found);
            }
            found.stream().findFirst().ifPresent(differences::add);
        });
        return differences;
    }

    /** A view's rows have no order, so they get one by the columns that the release had. */
    private static JsonNode sorted(JsonNode rows, JsonNode released) {
        Map<JsonNode, String> keys = new LinkedHashMap<>();
        rows.forEach(row -> keys.put(
                row,
                released.propertyStream()
                        .map(column -> row.path(column.getKey()).toString())
                        .collect(Collectors.joining(" "))));
        return Api.JSON
                .createArrayNode()
                .addAll(rows.valueStream()
                        .sorted(Comparator.comparing(keys::get))
                        .toList());
    }

    private static void compare(String place, JsonNode expected, JsonNode actual, List<String> found) {
        if (expected.isObject() && actual.isObject()) {
            expected.forEachEntry((name, value) -> compare(place + " ." + name, value, actual.path(name), found));
        } else if (expected.isArray() && actual.isArray()) {
            if (expected.size() != actual.size()) {
                found.add(place + " had " + expected.size() + " items and has " + actual.size());
            }
            for (int i = 0; i < expected.size(); i++) {
                compare(place + " [" + i + "]", expected.get(i), actual.path(i), found);
            }
        } else if (!expected.equals(actual) && !isReworded(place, expected, actual)) {
            found.add(place + " was " + expected + " and is " + (actual.isMissingNode() ? "gone" : actual));
        }
    }

    /** The summary of an alert that still fires follows its rule, and gains the route's reach after its first sentence. */
    private static boolean isReworded(String place, JsonNode expected, JsonNode actual) {
        return place.matches("/alerts.* \\.summary")
                && actual.asText().startsWith(expected.asText().split("\\. ", 2)[0] + "; ");
    }
}
