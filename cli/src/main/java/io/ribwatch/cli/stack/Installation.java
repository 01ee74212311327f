package io.ribwatch.cli.stack;

import io.ribwatch.cli.Failure;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The built project, found from the command's own jar at {@code cli/target/ribwatch.jar}. */
public record Installation(Path cliJar) {
    public static Installation locate() throws IOException {
        try {
            URI jar = Installation.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI();
            return new Installation(Path.of(jar).toRealPath());
        } catch (URISyntaxException e) {
            throw new Failure("cannot tell where Ribwatch is installed", e);
        }
    }

    Path jar(Service service) {
        Path jar = cliJar.resolve("../../..")
                .resolve(service.module())
                .resolve("target/quarkus-app/quarkus-run.jar")
                .normalize();
        if (!Files.isRegularFile(jar)) {
            throw new Failure(jar + " is missing; build it with './ribwatch up' or 'mvn package'");
        }
        return jar;
    }
}
