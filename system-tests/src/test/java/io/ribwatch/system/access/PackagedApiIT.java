package io.ribwatch.system.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.InProcess;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Client;
import io.ribwatch.testing.Wait;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What of access takes the command, or the API's own main method. The rest is tested in its module. */
class PackagedApiIT {
    private static String token(String... arguments) throws Exception {
        List<String> command = Programs.ribwatch("token");
        Stream.concat(
                        Stream.of(arguments),
                        Stream.of("--data", TestStack.shared().data.toString()))
                .forEach(command::add);
        return InProcess.run(command).strip();
    }

    @Test
    void theCommandsTokensWorkUntilTheyExpireOrAreRevoked() throws Exception {
        TestStack stack = TestStack.shared();
        Client expired = Client.bearer(stack.api, token("create", "brief", "--expires", "1s"));
        String leaked = token("create", "leaked", "--role", "operator");
        assertThat(Client.bearer(stack.api, leaked).whoami()).isEqualTo("leaked operator token");
        token("revoke", "leaked");
        Wait.until(() -> assertThat(Client.bearer(stack.api, leaked).whoami()).isEqualTo("401"));
        Wait.until(() -> assertThat(expired.whoami()).isEqualTo("401"));

        assertThat(token("list"))
                .containsPattern("brief +viewer +expired")
                .containsPattern("leaked +operator +revoked")
                .doesNotContain("rbw_");
        assertThat(stack.database().column("SELECT t::text FROM api_token t")).noneMatch(row -> row.contains(leaked));
        assertThat(stack.log("query-api")).doesNotContain(leaked);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/api/v1/routes?prefix=%zz", "/api/v1/%zz"})
    void aMalformedUrlIsExplained(String target) throws Exception {
        assertThat(Client.of(TestStack.shared().api).exchange("127.0.0.1", target, "localhost"))
                .startsWith("HTTP/1.1 400")
                .contains("application/problem+json", "%25");
    }
}
