package io.ribwatch.system.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Compares docs/configuration.md with the code, in both directions. */
class ConfigurationIT {
    private static final String PAGE = "configuration.md";
    private static final Pattern VARIABLE = Pattern.compile("\\b(RIBWATCH_[A-Z0-9_]*[A-Z0-9])\\b");
    private static final Pattern PROPERTY = Pattern.compile(
            "(?:@ConfigProperty\\(\\s*name = \"|get(?:Optional|Config)?Values?\\(\\s*\"|\\$\\{)(ribwatch\\.[a-z.-]+)");

    @Test
    void theSettingsAndTheirDefaultsAreThoseOfTheMappings() throws IOException {
        Map<String, String> documented = Page.rows(PAGE, "Setting").stream()
                .collect(Collectors.toMap(row -> row.value("Variable"), row -> row.value("Default")));
        assertThat(documented).isNotEmpty().containsExactlyInAnyOrderEntriesOf(Mappings.defaults());
    }

    @Test
    void eachSettingStandsBesideItsVariableAndHasAMeaning() throws IOException {
        assertThat(Page.rows(PAGE, "Setting")).allSatisfy(row -> {
            assertThat(row.value("Variable")).endsWith("_" + Mappings.variable(row.value("Setting")));
            assertThat(row.cell("Meaning")).isNotBlank();
        });
    }

    @Test
    void theOtherVariablesAreThoseThatTheCodeNames() throws IOException {
        String code = Sources.text();
        Set<String> named = new TreeSet<>(Mappings.defaults().keySet());
        named.addAll(Sources.matches(VARIABLE, code));
        Sources.matches(PROPERTY, code).forEach(property -> named.add(Mappings.variable(property)));
        List<String> documented = Page.rows(PAGE, "Variable").stream()
                .flatMap(row -> Sources.matches(VARIABLE, row.cell("Variable")).stream())
                .toList();
        assertThat(documented).containsExactlyInAnyOrderElementsOf(named);
    }

    @Test
    void portsAndPoolsAreThoseOfEachService() throws IOException {
        List<Page.Row> rows = Page.rows(PAGE, "Service");
        assertThat(rows).map(row -> row.value("Service")).containsExactlyInAnyOrderElementsOf(Exposed.SERVICES);
        for (Page.Row row : rows) {
            Map<String, String> defaults =
                    defaults(row.value("Service") + "/src/main/resources/application.properties");
            for (String column : row.columns().subList(1, row.columns().size())) {
                assertThat(row.value(column))
                        .as("%s of %s", column, row.value("Service"))
                        .isEqualTo(defaults.getOrDefault(Page.code(column).get(0), Mappings.NO_DEFAULT));
            }
        }
    }

    @Test
    void theSharedDefaultsAreThoseOfTheServiceLibrary() throws IOException {
        Map<String, String> defaults =
                defaults("libs/service/src/main/resources/META-INF/microprofile-config.properties");
        assertThat(Page.rows(PAGE, "Variable"))
                .filteredOn(row -> defaults.containsKey(row.value("Variable")))
                .isNotEmpty()
                .allSatisfy(row -> assertThat(row.value("Default")).isEqualTo(defaults.get(row.value("Variable"))));
    }

    private static Map<String, String> defaults(String file) throws IOException {
        Properties properties = new Properties();
        try (Reader reader = Files.newBufferedReader(Needs.ROOT.resolve(file))) {
            properties.load(reader);
        }
        Map<String, String> defaults = new HashMap<>();
        properties
                .stringPropertyNames()
                .forEach(name -> defaults.put(Mappings.variable(name), properties.getProperty(name)));
        return defaults;
    }
}
