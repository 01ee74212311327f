package io.ribwatch.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.quarkus.test.junit.QuarkusTest;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.ServiceServers;
import java.io.IOException;
import org.junit.jupiter.api.Test;

@QuarkusTest
class OpenApiTest {
    @Test
    void theCheckedInDocumentIsTheOneThatTheCodeMakes() throws IOException {
        YAMLMapper yaml = new YAMLMapper();
        JsonNode served =
                yaml.readTree(ServiceServers.http().send("GET", "/q/openapi").body());
        JsonNode checkedIn =
                yaml.readTree(Needs.ROOT.resolve("docs/openapi.yaml").toFile());
        assertThat(served.path("paths")).isNotEmpty();
        assertThat(checkedIn)
                .withFailMessage("docs/openapi.yaml differs from the code. Regenerate it with .ci/openapi")
                .isEqualTo(served);
    }
}
