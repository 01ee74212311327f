package io.ribwatch.system.deploy;

import io.ribwatch.testing.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The instructions of each stage of {@code deploy/images/Dockerfile}. */
record Dockerfile(Map<String, List<String>> stages) {
    static Dockerfile read() throws IOException {
        Map<String, List<String>> stages = new LinkedHashMap<>();
        List<String> stage = new ArrayList<>();
        String text = Files.readString(Manifests.DEPLOY.resolve("images/Dockerfile"));
        for (String line : text.replace("\\\n", "").lines().toList()) {
            if (line.startsWith("FROM ")) {
                stage = new ArrayList<>();
                stages.put(line.substring(line.lastIndexOf(' ') + 1), stage);
            }
            stage.add(line);
        }
        return new Dockerfile(stages);
    }

    /** What follows each such instruction in a stage. */
    List<String> arguments(String stage, String instruction) {
        return stages.get(stage).stream()
                .filter(line -> line.startsWith(instruction + " "))
                .map(line -> line.substring(instruction.length() + 1))
                .toList();
    }

    List<String> entrypoint(String stage) throws IOException {
        return List.of(Api.JSON.readValue(arguments(stage, "ENTRYPOINT").get(0), String[].class));
    }
}
