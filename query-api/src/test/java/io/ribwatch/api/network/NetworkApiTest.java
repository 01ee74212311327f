package io.ribwatch.api.network;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.ServiceServers;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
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

    private static HttpResponse<String> put(String type, byte[] body) {
        Api api = ServiceServers.http();
        return api.send(api.request(PATH).header("Content-Type", type).PUT(HttpRequest.BodyPublishers.ofByteArray(body)));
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
}
