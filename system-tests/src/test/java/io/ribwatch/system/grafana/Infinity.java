package io.ribwatch.system.grafana;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Api;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Does with a query what the Infinity data source does. */
record Infinity(Api api, String token, String jq) {
    private static final Pattern COMBINE_VALUES = Pattern.compile("\\$__combineValues\\((\\w+=),,,([^,)]*)\\)");

    JsonNode request(JsonNode query, Selection selection) {
        assertThat(Api.line(query, "type", "source", "parser", "url_options"))
                .isEqualTo("json url jq-backend {\"method\":\"GET\"}");
        String url = COMBINE_VALUES
                .matcher(selection.interpolate(query.required("url").asText()))
                .replaceAll(macro ->
                        macro.group(2).equals("*") ? "" : Matcher.quoteReplacement(macro.group(1) + macro.group(2)));
        // Infinity parses the parameters and writes them again, which drops the gaps that the macros leave.
        url = url.replaceAll("([?&])&+", "$1");
        HttpResponse<String> response = api.send(api.request("/api/v1" + url)
                .header("Accept", "application/json;q=0.9,text/plain")
                .header("Authorization", "Bearer " + token));
        assertThat(response.statusCode()).as("%s: %s", url, response.body()).isEqualTo(200);
        return Api.json(response.body());
    }

    List<JsonNode> rows(JsonNode query, JsonNode response) throws IOException, InterruptedException {
        Path input = Files.createTempFile("ribwatch-test", ".json");
        try {
            Files.writeString(input, response.toString());
            JsonNode rows = Api.json(Programs.run(
                    List.of(jq, "-c", query.required("root_selector").asText(), input.toString())));
            assertThat(rows.isArray()).as("the root selector gives an array").isTrue();
            return rows.valueStream().toList();
        } finally {
            Files.delete(input);
        }
    }

    /** Without the rows that lack the column's field. */
    static List<JsonNode> cells(List<JsonNode> rows, JsonNode column) {
        String pointer = "/" + column.required("selector").asText().replace('.', '/');
        return rows.stream()
                .map(row -> row.at(pointer))
                .filter(cell -> !cell.isMissingNode())
                .toList();
    }
}
