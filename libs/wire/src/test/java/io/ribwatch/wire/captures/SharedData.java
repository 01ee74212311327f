package io.ribwatch.wire.captures;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.wire.samples.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** The public captures, which lie beside the repository and not in it. */
final class SharedData {
    private SharedData() {}

    /** Skips the test if the captures are absent, or fails it if RIBWATCH_TEST_NO_SKIPS is set. */
    static Path file(String name) {
        Path data = Path.of(System.getProperty("ribwatch.root"), "..", "shared", "data")
                .normalize();
        if (!Files.isDirectory(data)) {
            String reason = "the public captures are not at " + data;
            if (System.getenv("RIBWATCH_TEST_NO_SKIPS") != null) {
                throw new AssertionError(reason);
            }
            Assumptions.abort(reason);
        }
        return data.resolve(name);
    }

    static JsonNode json(String name) throws IOException {
        return Wire.JSON.readTree(file(name).toFile());
    }
}
