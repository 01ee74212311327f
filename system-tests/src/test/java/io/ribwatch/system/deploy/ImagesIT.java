package io.ribwatch.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@OwnStack
@Tag("deployment")
class ImagesIT {
    @Test
    void everyStageStartsFromAnotherOrFromADigest() throws IOException {
        Dockerfile file = Dockerfile.read();
        assertThat(file.stages().keySet())
                .map(stage -> file.arguments(stage, "FROM").get(0).replaceAll(" .*", ""))
                .isNotEmpty()
                .allMatch(base -> file.stages().containsKey(base) || base.matches(Rules.PINNED));
    }

    @ParameterizedTest
    @ValueSource(strings = {"jvm", "native", "cli"})
    void anImageRunsAsANumberedUserThatOwnsNoCode(String stage) throws IOException {
        Dockerfile file = Dockerfile.read();
        assertThat(file.arguments(stage, "USER")).containsExactly("10001:10001");
        assertThat(file.arguments(stage, "COPY")).isNotEmpty().noneMatch(copy -> copy.contains("--chown"));
        assertThat(file.arguments(stage, "ADD")).isEmpty();
        // With no shell in front, the program itself gets SIGTERM.
        assertThat(file.entrypoint(stage)).isNotEmpty().doesNotContain("sh");
    }

    @ParameterizedTest
    @ValueSource(strings = {"jvm", "cli"})
    void whatAnImageCopiesIsPackagedAndInTheBuildsContext(String stage) throws IOException {
        List<String> context = Files.readAllLines(Needs.ROOT.resolve(".dockerignore"));
        assertThat(context).contains("*");
        for (String copy : Dockerfile.read().arguments(stage, "COPY")) {
            String source = copy.split(" ", -1)[1].replaceAll("/$", "");
            assertThat(context).contains("!" + source.replace("${SERVICE}", "*"));
            Manifests.SERVICES.forEach(service -> assertThat(Needs.ROOT.resolve(source.replace("${SERVICE}", service)))
                    .exists());
        }
    }

    @Test
    void theScriptBuildsTheImagesThatTheManifestsName() throws Exception {
        String calls = Programs.run(List.of(
                "env", "DOCKER=echo", Manifests.DEPLOY.resolve("images/build").toString()));
        Manifests manifests = Manifests.overlay("existing");
        assertThat(calls.lines().map(call -> call.replaceAll(".* --tag (\\S+) .*", "$1")))
                .containsExactlyInAnyOrderElementsOf(manifests.pods().keySet().stream()
                        .map(pod -> manifests.container(pod).getImage())
                        .distinct()
                        .toList());
    }
}
