package io.ribwatch.cli.alerts;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.CustomRule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.command.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "check-config", description = "Checks an alert file, as the alerting service would.")
public final class CheckConfigCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", arity = "1", description = "The alert file.")
    private Path path = Path.of("");

    /** The file's variables come from this process's environment. */
    public static AlertFile read(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            return AlertFile.read(in, System.getenv());
        } catch (FileSystemException e) {
            throw new Failure("cannot read the alert file", e);
        } catch (IOException e) {
            throw new Failure(path + ": " + e.getMessage());
        }
    }

    @Override
    public Integer call() {
        AlertFile file = read(path);
        System.out.printf(
                "%s is good. Receivers: %s. Rules on: %d. Watched: %d.%n",
                path,
                file.receivers().isEmpty() ? "none" : file.receivers(),
                Stream.concat(
                                file.rules().values().stream(),
                                file.custom().stream().map(CustomRule::settings))
                        .filter(RuleSettings::enabled)
                        .count(),
                file.watch().size());
        return 0;
    }
}
