package io.ribwatch.cli.config;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.CustomRule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.network.NetworkFile;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "check-config", description = "Checks an alert file or a network file, as the services would.")
public final class CheckConfigCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            arity = "1",
            description = "The alert file, or a network file, which is known by its keys.")
    private Path path = Path.of("");

    @Option(names = "--network", description = "It is a network file, whatever its keys.")
    private boolean network;

    @Override
    public Integer call() {
        ConfigFile file = new ConfigFile(path, network ? "network file" : "alert file");
        System.out.println(path + " is good. "
                + (network || file.parse(NetworkFile::isOne) ? summary(file.network()) : summary(file.alerts())));
        return 0;
    }

    private static String summary(AlertFile file) {
        return "Receivers: %s. Rules on: %d. Watched: %d."
                .formatted(
                        file.receivers().isEmpty() ? "none" : file.receivers(),
                        Stream.concat(
                                        file.rules().values().stream(),
                                        file.custom().stream().map(CustomRule::settings))
                                .filter(RuleSettings::enabled)
                                .count(),
                        file.watch().size());
    }

    public static String summary(NetworkFile file) {
        return "Our ASes: %s. Neighbours: %d, of which %d have a role. Communities: %d."
                .formatted(
                        file.asns().isEmpty() ? "those of the sessions" : file.asns(),
                        file.neighbors().size(),
                        file.neighbors().stream()
                                .filter(entry -> entry.role() != null)
                                .count(),
                        file.communities().size());
    }
}
