package io.ribwatch.system.manual;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@OwnStack
@Tag("deployment")
class AlertRulesIT {
    @Test
    void promtoolAcceptsTheRulesAndPassesTheirCases() throws Exception {
        String promtool = Needs.program("promtool");
        assertThat(Programs.run(List.of(promtool, "check", "rules", "--lint-fatal", Rules.FILE.toString())))
                .contains("SUCCESS: " + alerts().size() + " rules found");
        assertThat(Programs.run(List.of(promtool, "test", "rules", Rules.CASES.toString())))
                .contains("SUCCESS");
    }

    @Test
    void everyAlertHasACaseThatFiresAndOneThatIsQuiet() throws IOException {
        Map<Boolean, List<String>> byFiring = Rules.read(Rules.CASES).findParents("alertname").stream()
                .collect(Collectors.partitioningBy(
                        (JsonNode check) -> check.has("exp_alerts"),
                        Collectors.mapping(check -> check.get("alertname").asText(), Collectors.toList())));
        assertThat(byFiring.get(true)).as("firing").hasSameElementsAs(alerts());
        assertThat(byFiring.get(false)).as("quiet").hasSameElementsAs(alerts());
    }

    @Test
    void theManualExplainsEveryAlert() throws IOException {
        assertThat(Page.rows("monitoring.md", "Alert"))
                .map(row -> row.value("Alert"))
                .containsExactlyElementsOf(alerts());
    }

    private static List<String> alerts() throws IOException {
        return Rules.read(Rules.FILE).findValuesAsText("alert");
    }
}
