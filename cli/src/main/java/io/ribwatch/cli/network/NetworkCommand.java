package io.ribwatch.cli.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.cli.api.ApiOptions;
import io.ribwatch.cli.config.CheckConfigCommand;
import io.ribwatch.cli.config.ConfigFile;
import io.ribwatch.command.Failure;
import io.ribwatch.command.net.ApiClient;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.network.NetworkText;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "network", description = "Drafts, applies and shows the network file.")
public final class NetworkCommand {
    @Command(description = "Replaces the network file of a running Ribwatch.")
    void apply(
            @Parameters(paramLabel = "FILE", description = "YAML or JSON. - is standard input.") Path path,
            @Mixin ApiOptions options,
            @Option(names = "--json", description = "Prints the API's answer.") boolean json)
            throws IOException {
        NetworkFile file =
                new ConfigFile(path.toString().equals("-") ? Path.of("/dev/stdin") : path, "network file").network();
        ApiClient api = options.client();
        JsonNode answer;
        try {
            answer = api.put("/network", NetworkText.json(file));
        } catch (IOException e) {
            throw new Failure("cannot send the file to " + api.base(), e);
        }
        answer.path("warnings").forEach(warning -> System.err.println("ribwatch: " + warning.asText()));
        String outcome = answer.path("changed").asBoolean() ? "Applied. " : "Nothing has changed. ";
        System.out.println(json ? answer : outcome + CheckConfigCommand.summary(file));
    }

    @Command(description = "Prints a network file that is drafted from what the routers report.")
    void suggest(
            @Mixin ApiOptions options,
            @Option(names = "--json", description = "JSON, which lacks the reasons.") boolean json)
            throws IOException {
        print(options.client(), "/network/suggestion", json);
    }

    @Command(description = "Prints the network file that is in force.")
    void show(@Mixin ApiOptions options, @Option(names = "--json", description = "JSON in place of YAML.") boolean json)
            throws IOException {
        print(options.client(), "/network", json);
    }

    /** As UTF-8 whatever the locale, since it is read again as a file. */
    private static void print(ApiClient api, String path, boolean json) {
        try {
            String text = api.text(path, json ? "application/json" : "application/yaml");
            System.out.writeBytes((text.stripTrailing() + "\n").getBytes(UTF_8));
            System.out.flush();
        } catch (IOException e) {
            throw new Failure("cannot ask " + api.base(), e);
        }
    }
}
