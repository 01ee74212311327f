package io.ribwatch.api.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quarkus.test.junit.QuarkusTest;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Client;
import io.ribwatch.testing.Follower;
import io.ribwatch.testing.ServiceServers;
import java.net.http.WebSocketHandshakeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The API as it starts by default. */
@QuarkusTest
class LoopbackTest {
    @Test
    void servesThisMachineButNoOtherSite() throws Exception {
        Api api = ServiceServers.http();
        assertThat(Client.of(api).whoami()).isEqualTo("local operator open");
        assertThat(Client.of(api, "Origin", "http://127.0.0.1:" + api.port())
                        .status("DELETE", "/api/v1/routers/999999"))
                .isEqualTo(404);
        assertThat(Client.of(api, "Origin", "https://other.example").whoami()).isEqualTo("403");
        assertThat(Client.of(api, "Sec-Fetch-Site", "cross-site").status("POST", "/api/v1/rpki/accept"))
                .isEqualTo(403);
        assertThat(Client.of(api).exchange("127.0.0.1", "/api/v1/routers", "localhost.other.example"))
                .startsWith("HTTP/1.1 403");
        assertThatThrownBy(() -> new Follower(api, "", socket -> socket.header("Origin", "https://other.example")))
                .hasCauseInstanceOf(WebSocketHandshakeException.class);
    }

    @ParameterizedTest
    @CsvSource({
        "Authorization, Bearer rbw_guess",
        "Authorization, Basic YTpi",
        "Remote-User, root",
        "X-Forwarded-For, 192.0.2.1"
    })
    void badCredentialsAreWorseThanNone(String header, String value) throws Exception {
        assertThat(Client.of(ServiceServers.http(), header, value).whoami()).isEqualTo("401");
    }
}
