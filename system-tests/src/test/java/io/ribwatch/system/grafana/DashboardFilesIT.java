package io.ribwatch.system.grafana;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.OwnStack;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Grafana passes over a name that refers to nothing, so these tests follow each one. */
@OwnStack
@Tag("deployment")
class DashboardFilesIT {
    private static final String ALL = "io.ribwatch.system.grafana.Dashboard#all";
    private static final Pattern LINK = Pattern.compile("\"/d/([\\w-]+)\\?([^\"]*)");
    private static final Pattern LINKED_VARIABLE = Pattern.compile("var-(\\w+)=");

    @ParameterizedTest
    @MethodSource(ALL)
    void everyDataSourceIsProvisioned(Dashboard dashboard) throws IOException {
        String provisioned = Files.readString(Dashboard.FOLDER.resolve("provisioning/datasources/ribwatch.yaml"));
        assertThat(dashboard.json().findValues("datasource")).isNotEmpty().allSatisfy(source -> {
            assertThat(source.get("type").asText()).isIn(Dashboard.INFINITY, Dashboard.PROMETHEUS);
            assertThat(provisioned)
                    .containsIgnoringWhitespaces("uid: " + source.get("uid").asText() + " type: "
                            + source.get("type").asText());
        });
        assertThat(dashboard.panels().flatMap(panel -> panel.get("targets").valueStream()))
                .allMatch(target -> target.has("datasource"));
    }

    @ParameterizedTest
    @MethodSource(ALL)
    void overridesAndOrdersNameColumnsOfTheirPanel(Dashboard dashboard) {
        assertThat(dashboard.panels()).allSatisfy(panel -> {
            List<String> columns = panel.get("targets").findValuesAsText("text");
            assertThat(panel.findValues("matcher"))
                    .map(matcher -> matcher.get("options").asText())
                    .isSubsetOf(columns);
            for (JsonNode order : panel.findValues("indexByName")) {
                assertThat(order.fieldNames()).toIterable().containsExactlyElementsOf(columns);
            }
        });
    }

    @Test
    void linksLeadToDashboardsAndTheirVariables() throws IOException {
        Map<String, List<String>> variables = new HashMap<>();
        StringBuilder text = new StringBuilder();
        for (Dashboard dashboard : Dashboard.all()) {
            variables.put(
                    dashboard.toString(),
                    dashboard
                            .variables()
                            .map(variable -> variable.get("name").asText())
                            .toList());
            text.append(dashboard.json());
        }
        assertThat(LINK.matcher(text).results())
                .isNotEmpty()
                .allSatisfy(link -> assertThat(variables.get(link.group(1)))
                        .as(link.group())
                        .containsAll(LINKED_VARIABLE
                                .matcher(link.group(2))
                                .results()
                                .map(name -> name.group(1))
                                .toList()));
    }
}
