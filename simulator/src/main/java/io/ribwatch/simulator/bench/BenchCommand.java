package io.ribwatch.simulator.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.folder.Trees;
import io.ribwatch.command.input.InputFile;
import io.ribwatch.command.input.Progress;
import io.ribwatch.wire.bytes.MalformedException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "bench",
        description = "Runs a stack of its own under load, and prints how fast and how large it is.",
        sortOptions = false)
public final class BenchCommand implements Callable<Integer> {
    private static final int MAX_ROUTES = 2_000_000;
    private static final int MAX_PEERS = 200;

    /** Beside the table itself, what one route costs in prepared BMP. */
    private static final int BYTES_PER_ROUTE = 60;

    private static final Set<Benchmark.Part> NEED_ROLES = Set.of(Benchmark.Part.LEAK, Benchmark.Part.COST);

    @Option(names = "--routes", paramLabel = "N", description = "Routes of each peer.")
    private int routes = 1_000_000;

    @Option(names = "--peers", paramLabel = "N", description = "Peers that dump first, each on a router of its own.")
    private int peers = 8;

    @Option(names = "--grow-to", paramLabel = "N", description = "Peers after the second round of dumps.")
    private int growTo = 20;

    @Option(
            names = "--parts",
            paramLabel = "PART",
            split = ",",
            description = "What to measure after the first dumps: ${COMPLETION-CANDIDATES}.")
    private @Nullable List<Benchmark.Part> parts;

    @Option(names = "--no-network", description = "Runs without a network file, so that no peer has a role.")
    private boolean noNetwork;

    @Option(names = "--seed", paramLabel = "N", description = "Of the generated table.")
    private long seed = 1;

    @Option(
            names = "--mrt",
            paramLabel = "FILE",
            description = "Measures only the first dumps, with the UPDATEs of this MRT file.")
    private @Nullable Path mrt;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "A new folder for the stack, which is kept. By default a temporary one is removed.")
    private @Nullable Path data;

    @Option(
            names = "--database-url",
            paramLabel = "URL",
            description = "An empty database to use instead of the embedded one.")
    private @Nullable DatabaseUrl database;

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (routes < 1000 || routes > MAX_ROUTES || peers < 1 || Math.max(peers, growTo) > MAX_PEERS) {
            throw new Failure(
                    "--routes must be 1000 to " + MAX_ROUTES + ", and --peers and --grow-to 1 to " + MAX_PEERS);
        }
        if ((long) routes * (Math.max(peers, growTo) + 5) * BYTES_PER_ROUTE
                > Runtime.getRuntime().maxMemory()) {
            throw new Failure("that many routes do not fit in memory; use fewer, or raise -Xmx in JAVA_TOOL_OPTIONS");
        }
        if (data != null && Files.exists(data.resolve("run"))) {
            throw new Failure(data + " has held a stack before; name a new folder");
        }
        if (noNetwork && parts != null && parts.stream().anyMatch(NEED_ROLES::contains)) {
            throw new Failure("the parts leak and cost need the network file; leave out --no-network");
        }
        MrtTable table = mrt == null ? null : read(mrt);
        DataFolder folder = DataFolder.create(
                data != null
                        ? data
                        : Files.createTempDirectory(
                                "ribwatch-bench",
                                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxr-xr-x"))));
        try {
            run(folder, table);
        } catch (SQLException e) {
            throw new Failure("the benchmark's own SQL failed", e);
        }
        if (data == null) {
            Trees.delete(folder.path());
        }
        return 0;
    }

    private void run(DataFolder folder, @Nullable MrtTable table)
            throws IOException, InterruptedException, SQLException {
        Internet internet = new Internet(seed, routes);
        Path vrps = folder.path().resolve("vrps.csv");
        internet.writeVrps(vrps);
        Path alerts = Files.writeString(folder.path().resolve("alerts.yaml"), "{}\n");
        List<String> options = new ArrayList<>(List.of("--rpki", vrps.toString(), "--alerts", alerts.toString()));
        if (!noNetwork && table == null) {
            Path network = Roles.write(folder, Math.max(peers, growTo));
            options.addAll(List.of("--network", network.toString()));
        }
        if (database != null) {
            options.addAll(List.of("--database-url", database.libpq()));
        }
        Class<?> main = requireNonNull(spec).root().userObject().getClass();
        try (BenchStack stack = new BenchStack(main, folder, options)) {
            if (!stack.get("/routers").get("items").isEmpty()) {
                throw new Failure("the database has routers in it; the benchmark needs an empty one");
            }
            stack.await(
                    "the VRPs",
                    Duration.ofMillis(250),
                    () -> stack.get("/status").at("/rpki/vrps").asLong() > 0);
            JsonNode status = stack.get("/status");
            Report.row(
                    "Machine",
                    "%d cores, Java %s, TimescaleDB %s, %,d VRPs",
                    Runtime.getRuntime().availableProcessors(),
                    Runtime.version().feature(),
                    status.at("/database/timescaledb").asText(),
                    status.at("/rpki/vrps").asLong());
            Benchmark benchmark = new Benchmark(stack, internet, routes, peers);
            if (table == null) {
                benchmark.run(chosenParts(), growTo, alerts);
            } else {
                benchmark.runMrt(table);
            }
        }
    }

    private Set<Benchmark.Part> chosenParts() {
        Set<Benchmark.Part> chosen = new HashSet<>(parts == null ? EnumSet.allOf(Benchmark.Part.class) : parts);
        if (noNetwork) {
            chosen.removeAll(NEED_ROLES);
        }
        return chosen;
    }

    private static MrtTable read(Path file) throws InterruptedException {
        InputFile.requireReadable(file);
        try (Progress progress = Progress.of(file);
                InputStream in = InputFile.open(file, progress::reached)) {
            MrtTable table = MrtTable.read(in);
            if (table.size() == 0) {
                throw new Failure(
                        file + " has no UPDATE that leaves a route; use an MRT file of updates, not a table dump");
            }
            return table;
        } catch (IOException | MalformedException e) {
            throw new Failure("cannot read " + file + " as MRT", e);
        }
    }
}
