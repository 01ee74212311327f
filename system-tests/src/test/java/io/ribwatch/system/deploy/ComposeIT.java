package io.ribwatch.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@OwnStack
@Tag("deployment")
class ComposeIT {
    private static final Path COMPOSE = Manifests.DEPLOY.resolve("compose");

    @TempDir
    Path secrets;

    @Test
    void everyContainerIsHardened() throws Exception {
        JsonNode services = model().get("services");
        assertThat(services.size()).isGreaterThan(Manifests.SERVICES.size());
        for (Map.Entry<String, JsonNode> entry : services.properties()) {
            String name = entry.getKey();
            JsonNode service = entry.getValue();
            assertThat(Api.line(service, "read_only", "cap_drop", "security_opt"))
                    .as(name)
                    .isEqualTo("true [\"ALL\"] [\"no-new-privileges:true\"]");
            assertThat(Api.line(service, "cap_add", "privileged", "network_mode", "pid", "devices"))
                    .as(name)
                    .isEqualTo("null null null null null");
            assertThat(service.path("user").asText()).as(name).matches("[1-9]\\d*:[1-9]\\d*");
            if (Manifests.SERVICES.contains(name)) {
                assertThat(service.at("/depends_on/kafka/condition").asText()).isEqualTo("service_started");
                assertThat(service.at("/tmpfs/0").asText()).startsWith("/tmp:exec,");
                assertThat(service.at("/healthcheck/test").toString())
                        .contains(":" + environment(service).get("QUARKUS_HTTP_PORT") + "/q/health/ready");
            }
            for (JsonNode volume : service.path("volumes")) {
                if (volume.get("type").asText().equals("bind")) {
                    assertThat(volume.path("read_only").asBoolean()).as(name).isTrue();
                    assertThat(Path.of(volume.get("source").asText())).startsWith(Manifests.DEPLOY);
                }
            }
            Rules.secretsAreFilesAndLinksAreVerified(name, environment(service), mounted(service));
            Rules.imageIsOursOrPinned(name, service.get("image").asText());
            Rules.heapFits(name, environment(service), service.get("mem_limit").asLong());
        }
    }

    @Test
    void onlyBmpAndTheUiArePublishedUnlessGrafanaIsAskedFor() throws Exception {
        JsonNode model = model();
        assertThat(published(model)).containsExactly("collector 192.0.2.10 5000 5000", "query-api 192.0.2.10 443 8080");
        for (String name : List.of("kafka", "timescaledb", "rib-writer", "prometheus")) {
            assertThat(model.at("/services/" + name + "/networks").properties())
                    .isNotEmpty()
                    .allMatch(network -> model.at("/networks/" + network.getKey() + "/internal")
                            .asBoolean());
        }
        assertThat(published(
                        model("--file", COMPOSE.resolve("publish-grafana.yaml").toString())))
                .hasSize(3)
                .contains("grafana 192.0.2.10 3000 3000");
    }

    @Test
    void theOutboundFilesGiveTheirSecretsToTheContainersThatConnectOut() throws Exception {
        JsonNode model = model(Stream.of("private-ca.yaml", "proxy.yaml", "peeringdb-key.yaml")
                .map(file -> "--file=" + COMPOSE.resolve(file))
                .toArray(String[]::new));
        for (Map.Entry<String, JsonNode> service : model.get("services").properties()) {
            Map<String, String> environment = environment(service.getValue());
            Rules.outboundFilesAreMounted(service.getKey(), environment, mounted(service.getValue()));
            Rules.secretsAreFilesAndLinksAreVerified(service.getKey(), environment, mounted(service.getValue()));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"RIBWATCH_SECRETS", "RIBWATCH_ROUTERS", "RIBWATCH_LISTEN", "RIBWATCH_HOST"})
    void nothingStartsWithout(String variable) throws Exception {
        Programs.Result result = Programs.attempt(config(variable));
        assertThat(result.status()).isNotZero();
        assertThat(result.output()).contains("required variable " + variable);
    }

    @Test
    void everySecretIsAFileThatTheScriptMakes() throws Exception {
        Secrets.make(secrets);
        assertThat(model().get("secrets").findValuesAsText("file"))
                .hasSameSizeAs(model().get("secrets").properties())
                .allMatch(file -> Path.of(file).startsWith(secrets) && Files.exists(Path.of(file)));
    }

    /** {@link TrialIT} runs the manifests' settings, and so these. */
    @Test
    void theSettingsAreThoseOfTheTrialOverlay() throws Exception {
        Manifests trial = Manifests.overlay("trial");
        JsonNode services = model().get("services");
        String apart = "DATABASE.*|QUARKUS_SHUTDOWN_DELAY"
                + "|RIBWATCH_(LOG_FORMAT|COLLECTOR_NAME|RPKI_SOURCES|ALERTING_EXTERNAL_URL)";
        List<String> names = new ArrayList<>(Manifests.SERVICES);
        names.addAll(List.of("migrate", "admin", "backup", "kafka", "timescaledb"));
        for (String name : names) {
            Map<String, String> here = environment(services.get(name));
            Map<String, String> there = trial.environment(name);
            List.of(here, there).forEach(settings -> settings.keySet().removeIf(key -> key.matches(apart)));
            here.replaceAll((key, value) -> value.replace("/run/secrets", "/secrets"));
            assertThat(here).as(name).isEqualTo(there);
            assertThat(services.get(name).get("image").asText())
                    .isEqualTo(trial.container(name).getImage());
        }
    }

    private JsonNode model(String... options) throws Exception {
        return Api.json(Programs.run(config("", options)));
    }

    private List<String> config(String without, String... options) {
        List<String> command = new ArrayList<>(List.of(
                "env",
                "RIBWATCH_SECRETS=" + secrets,
                "RIBWATCH_HOST=" + Secrets.HOST,
                "RIBWATCH_LISTEN=192.0.2.10",
                "RIBWATCH_ROUTERS=192.0.2.0/24"));
        command.removeIf(word -> word.startsWith(without + "="));
        command.addAll(List.of(Needs.program("docker-compose"), "--env-file=/dev/null", "--profile=commands"));
        command.addAll(List.of("--file", COMPOSE.resolve("compose.yaml").toString()));
        command.addAll(List.of(options));
        command.addAll(List.of("config", "--format=json"));
        return command;
    }

    private static List<String> published(JsonNode model) {
        List<String> ports = new ArrayList<>();
        for (Map.Entry<String, JsonNode> service : model.get("services").properties()) {
            service.getValue()
                    .path("ports")
                    .forEach(port ->
                            ports.add(service.getKey() + " " + Api.line(port, "host_ip", "published", "target")));
        }
        return ports;
    }

    private static List<String> mounted(JsonNode service) {
        return service.path("secrets")
                .valueStream()
                .map(secret -> secret.path("target")
                        .asText("/run/secrets/" + secret.get("source").asText()))
                .toList();
    }

    private static Map<String, String> environment(JsonNode service) {
        Map<String, String> environment = new TreeMap<>();
        service.path("environment")
                .properties()
                .forEach(variable ->
                        environment.put(variable.getKey(), variable.getValue().asText()));
        return environment;
    }
}
