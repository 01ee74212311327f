package io.ribwatch.system.manual;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.yaml.snakeyaml.Yaml;

/** The Prometheus rules and their test cases. */
final class Rules {
    static final Path FILE = Needs.ROOT.resolve("deploy/prometheus/rules.yaml");
    static final Path CASES = FILE.resolveSibling("rules.test.yaml");

    private Rules() {}

    static JsonNode read(Path file) throws IOException {
        Object content = new Yaml().load(Files.readString(file));
        return Api.JSON.valueToTree(content);
    }
}
