package io.ribwatch.api;

import java.nio.file.Files;
import io.ribwatch.testing.ServiceServers;
import io.quarkus.test.junit.QuarkusTest;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

@QuarkusTest
class OpenApiTest {
    @Test
    void theCheckedInDocumentIsTheOneThatTheCodeMakes() throws IOException {
        assertThat(Files.readString(Needs.ROOT.resolve("docs/openapi.yaml")))
                .as("docs/openapi.yaml differs from the code. Regenerate it with .ci/openapi")
                .isEqualTo(ServiceServers.http().send("GET", "/q/openapi").body());
    }
}
