package io.ribwatch.api.network;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.ServiceServers;
import io.ribwatch.testing.Wait;
import jakarta.inject.Inject;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class NetworkApiTest {
    private static final String PATH = "/api/v1/network";
    private static final String FILE = """
            asns: AS64500
            neighbors:
              - {asn: 64501, name: "Nörth & 100% ${HOME}", role: transit, except: [bogon]}
            """;

    @Inject
    StoredFile stored;

    private static HttpResponse<String> put(String type, byte[] body) {
        Api api = ServiceServers.http();
        return api.send(
                api.request(PATH).header("Content-Type", type).PUT(HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    private static HttpResponse<String> put(String body) {
        return put("application/yaml", body.getBytes(UTF_8));
    }

    private static String get(String path, String accept) {
        Api api = ServiceServers.http();
        HttpResponse<String> answer = api.send(api.request(path).header("Accept", accept));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        return answer.body();
    }

    private static long version() throws SQLException {
        return ServiceServers.database().number("SELECT version FROM network");
    }

    @AfterEach
    void forgetTheNetwork() {
        assertThat(put("{}").statusCode()).isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"application/yaml", "application/json", "text/plain", "application/x-www-form-urlencoded"})
    void takesAFileOfAnyContentType(String type) {
        assertThat(put(type, FILE.getBytes(UTF_8)).body()).isEqualTo("{\"changed\":true,\"warnings\":[]}");
        assertThat(ServiceServers.http().get("/network")).isEqualTo(Api.json("""
                {"asns": [64500],
                 "neighbors": [{"asn": 64501, "name": "Nörth & 100% ${HOME}", "role": "provider", "except": ["bogon"]}]}
                """));
    }

    @Test
    void theSameFileInAnotherFormIsNoChange() throws SQLException {
        long before = version();
        put(FILE);
        assertThat(get(PATH, "application/yaml")).startsWith("asns: [64500]\n");
        assertThat(put(get(PATH, "application/yaml")).body()).contains("\"changed\":false");
        assertThat(put(get(PATH, "*/*")).body()).contains("\"changed\":false");
        assertThat(put("text/plain", FILE.getBytes(UTF_16)).body()).contains("\"changed\":false");
        assertThat(version()).isEqualTo(before + 1);
    }

    @Test
    void aBadOrEmptyFileChangesNothing() throws SQLException {
        put(FILE);
        long before = version();
        HttpResponse<String> bad = put(FILE.replace("transit", "custmer"));
        assertThat(bad.statusCode()).isEqualTo(400);
        assertThat(bad.body()).contains("line 3: 'custmer' is unknown; did you mean 'customer'?");
        assertThat(put("").body()).contains("400", "the file is empty");
        assertThat(version()).isEqualTo(before);
    }

    @Test
    void aMountedFileIsAppliedWhenItChangesAndABadChangeIsRefused(@TempDir Path folder) throws IOException {
        Path path = Files.writeString(folder.resolve("network.yaml"), "asns: 64500");
        MountedFile mounted = new MountedFile(path, stored);
        assertThat(mounted.call().getStatus()).isEqualTo(HealthCheckResponse.Status.DOWN);
        awaitApplied(mounted, "{\"asns\": [64500]}");
        assertThat(mounted.call().getStatus()).isEqualTo(HealthCheckResponse.Status.UP);

        Files.writeString(path, "asns: sixty");
        Wait.until(() -> {
            mounted.applyIfChanged();
            assertThat(mounted.problem().orElse("")).contains("line 1: 'sixty' is not an AS number");
        });
        assertThat(get(PATH, "*/*")).contains("64500");

        Files.writeString(path, "asns: [64501]");
        awaitApplied(mounted, "{\"asns\": [64501]}");
        assertThat(mounted.problem()).isEmpty();
    }

    private static void awaitApplied(MountedFile mounted, String json) {
        Wait.until(() -> {
            mounted.applyIfChanged();
            assertThat(get(PATH, "*/*")).isEqualTo(json);
        });
    }

    @Test
    void listsTheWatchedPrefixesThatHaveASource() throws SQLException {
        ServiceServers.database().execute("""
                INSERT INTO watched_prefix (watch, prefix, seen_at, origins, source, reason, seen_by, announced_to) VALUES
                    ('own', '10.0.0.0/16', now(), '{64500}', 'own', 'we announce it', 2, 3),
                    ('10.0.0.0/16', '10.0.0.0/16', now(), '{64500,4200000000}', 'file', '', 0, 0),
                    ('customers', '10.0.1.1/32', now(), '{64600}', 'customer', '', 1, 0),
                    ('AS64510', '10.0.2.0/24', now(), '{}', NULL, '', 0, 0),
                    ('AS64510', '2001:db8::/32', now(), '{64510}', 'asn', '', 1, 0)
                """);
        Api api = ServiceServers.http();
        assertThat(api.fields("/watches?limit=1", "prefix", "origins", "source", "seen_by", "announced_to"))
                .containsExactly(
                        "10.0.0.0/16 [64500,4200000000] file 0 0",
                        "10.0.0.0/16 [64500] own 2 3",
                        "10.0.1.1/32 [64600] customer 1 0",
                        "2001:db8::/32 [64510] asn 1 0");
        assertThat(api.fields("/watches?prefix=10.0.2.9", "source")).containsExactly("file", "own");
        assertThat(api.fields("/watches?prefix=10.0.1.1", "source")).containsExactly("customer");
        assertThat(api.fields("/watches?prefix=10.0.0.0/8&match=covered", "source"))
                .hasSize(3);
        assertThat(api.list("/watches?prefix=10.0.0.0/8")).isEmpty();
        assertThat(get("/api/v1/watches?format=csv", "*/*").lines())
                .hasSize(5)
                .anyMatch(line -> line.contains("we announce it"));
    }
}
