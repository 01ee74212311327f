package io.ribwatch.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.ServiceServers;
import java.io.IOException;
import java.nio.file.Files;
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
