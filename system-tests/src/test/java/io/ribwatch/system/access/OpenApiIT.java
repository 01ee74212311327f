package io.ribwatch.system.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class OpenApiIT {
    @Test
    void theCheckedInDocumentIsTheOneThatTheCodeMakes() throws IOException {
        Path built = Needs.ROOT.resolve("query-api/target/openapi/openapi.yaml");
        assertThat(Needs.ROOT.resolve("docs/openapi.yaml"))
                .as("docs/openapi.yaml differs from the code. Regenerate it with .ci/openapi")
                .hasSameTextualContentAs(built, UTF_8);
    }
}
