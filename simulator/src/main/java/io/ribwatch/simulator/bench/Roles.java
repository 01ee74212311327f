package io.ribwatch.simulator.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.Failure;
import io.ribwatch.command.folder.DataFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The benchmark's network file. Of every eight peers one is a customer, one a peer, and the others are providers. */
final class Roles {
    static final int CYCLE = 8;

    private Roles() {}

    /** The generator draws prefixes from the whole address space, and some of its origins are reserved numbers. */
    static Path write(DataFolder folder, int peers) throws IOException {
        return Files.writeString(
                file(folder),
                """
                bogons: {except: [0.0.0.0/0, "2000::/3", AS64496-AS131071]}
                neighbors:
                - {asn: %d, name: Upstream, role: provider}
                """.formatted(Leaks.PROVIDER.header().asn())
                        + IntStream.concat(IntStream.range(0, peers), RuleCost.peers())
                                .mapToObj(Roles::entry)
                                .collect(Collectors.joining()));
    }

    private static String entry(int peer) {
        String role = switch (peer % CYCLE) {
            case 1 -> "customer";
            case 2 -> "peer";
            default -> "provider";
        };
        return "- {asn: " + Internet.peer(peer).header().asn() + ", name: Neighbour " + peer + ", role: " + role
                + ", max_prefixes: 5000000}\n";
    }

    /** Does some work while the network file is empty, and puts it back. */
    static <T> T without(BenchStack stack, Supplier<T> work) throws IOException {
        String text = Files.readString(file(stack.folder));
        replace(stack, "{}", false);
        T result = work.get();
        replace(stack, text, true);
        return result;
    }

    private static void replace(BenchStack stack, String text, boolean hasRoles) throws IOException {
        DataFolder.write(file(stack.folder), text, "rw-r--r--");
        stack.await(
                "the network file",
                Duration.ofMillis(100),
                () -> stack.get("/network").path("neighbors").isEmpty() != hasRoles);
    }

    private static Path file(DataFolder folder) {
        return folder.path().resolve("network.yaml");
    }

    /** The generated routes are no offence, so a rule that fires for them has done other work than was to be measured. */
    static void requireQuiet(BenchStack stack) {
        for (String rule : List.of("import-leak", "bogon", "prefix-limit")) {
            JsonNode alerts = stack.get("/alerts?name=" + rule).get("items");
            if (!alerts.isEmpty()) {
                throw new Failure("the generated routes raised " + rule + ", so no figure counts: "
                        + alerts.get(0).path("summary").asText());
            }
        }
    }
}
