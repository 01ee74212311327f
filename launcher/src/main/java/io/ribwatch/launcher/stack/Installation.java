package io.ribwatch.launcher.stack;

import io.ribwatch.command.Failure;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A built source tree or an unpacked release, found from the command's own jar: {@code cli/target/ribwatch.jar} in the
 * one, {@code cli/ribwatch.jar} in the other.
 */
public record Installation(Path cliJar) {
    /** @param command a class in that jar */
    public static Installation of(Class<?> command) throws IOException {
        try {
            URI jar =
                    command.getProtectionDomain().getCodeSource().getLocation().toURI();
            return new Installation(Path.of(jar).toRealPath());
        } catch (URISyntaxException e) {
            throw new Failure("cannot tell where Ribwatch is installed", e);
        }
    }

    Path jar(Service service) {
        boolean built = cliJar.resolve("..").normalize().endsWith("target");
        Path jar = cliJar.resolve(
                        (built ? "../../../%s/target/quarkus-app" : "../../services/%s").formatted(service.module()))
                .resolve("quarkus-run.jar")
                .normalize();
        if (!Files.isRegularFile(jar)) {
            throw new Failure(jar + " is missing; "
                    + (built ? "build it with './ribwatch up' or 'mvn package'" : "unpack the whole release archive"));
        }
        return jar;
    }
}
