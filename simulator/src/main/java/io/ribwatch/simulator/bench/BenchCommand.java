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
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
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

    /** What one route of the generated table costs. The dumps are in files. */
    private static final int HEAP_BYTES_PER_ROUTE = 300;

    private static final Set<Part> NEED_ROLES = Set.of(Part.LEAK, Part.COST);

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
    private @Nullable List<Part> parts;

    @Option(names = "--no-network", description = "Runs without a network file, so that no peer has a role.")
    private boolean noNetwork;

    @Option(
            names = "--against",
            paramLabel = "DIR",
            description = "Another release, built or unpacked, that takes the same dumps first.")
    private @Nullable Path against;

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
        if ((long) routes * HEAP_BYTES_PER_ROUTE > Runtime.getRuntime().maxMemory()) {
            throw new Failure("that many routes do not fit in memory; use fewer, or raise -Xmx in JAVA_TOOL_OPTIONS");
        }
        if (data != null && Files.exists(data.resolve("run"))) {
            throw new Failure(data + " has held a stack before; name a new folder");
        }
        if (noNetwork && parts != null && parts.stream().anyMatch(NEED_ROLES::contains)) {
            throw new Failure("the parts leak and cost need the network file; leave out --no-network");
        }
        if (against != null && !(Files.isRegularFile(script(against)) && Files.isExecutable(script(against)))) {
            throw new Failure(
                    against + " has no ribwatch script; --against needs a built checkout or an unpacked release");
        }
        MrtTable table = mrt == null ? null : read(mrt);
        Plan plan = table == null
                ? new Plan(routes, peers, growTo, chosenParts())
                : new Plan(Math.toIntExact(table.size()), peers, peers, Set.of());
        requireDisk(plan);
        DataFolder folder = DataFolder.create(
                data != null
                        ? data
                        : Files.createTempDirectory(
                                "ribwatch-bench",
                                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxr-xr-x"))));
        try (Dumps dumps = new Dumps(folder.path().resolve("dumps"))) {
            run(folder, plan, dumps, table);
        } catch (SQLException e) {
            throw new Failure("the benchmark's own SQL failed", e);
        }
        if (data == null) {
            Trees.delete(folder.path());
        }
        return 0;
    }

    private static Path script(Path release) {
        return release.toAbsolutePath().resolve("ribwatch");
    }

    /** Comes before the folder is made, so that a refused one can be named again. */
    private void requireDisk(Plan plan) throws IOException {
        Path place = (data != null ? data : Path.of(System.getProperty("java.io.tmpdir"))).toAbsolutePath();
        while (!Files.exists(place)) {
            place = requireNonNull(place.getParent());
        }
        plan.requireDisk(place.toString(), Files.getFileStore(place).getUsableSpace());
    }

    private void run(DataFolder folder, Plan plan, Dumps dumps, @Nullable MrtTable table)
            throws IOException, InterruptedException, SQLException {
        Internet internet = new Internet(seed, routes);
        Path vrps = folder.path().resolve("vrps.csv");
        internet.writeVrps(vrps);
        Path alerts = Files.writeString(folder.path().resolve("alerts.yaml"), "{}\n");
        List<String> options = new ArrayList<>(List.of("--rpki", vrps.toString(), "--alerts", alerts.toString()));
        List<Dump> firstDumps = table == null
                ? dumps.tables(internet, IntStream.range(0, peers))
                : IntStream.range(0, peers)
                        .mapToObj(peer -> dumps.table(Internet.router(peer), table))
                        .toList();
        // The other release gets only the options so far: the first has no --network, and the database must stay empty.
        OtherRelease other = against == null
                ? OtherRelease.NONE
                : OtherRelease.measure(script(against), folder.path().resolve("against"), options, firstDumps, plan);
        if (!noNetwork && table == null) {
            Path network = Roles.write(folder, Math.max(peers, growTo));
            options.addAll(List.of("--network", network.toString()));
        }
        if (database != null) {
            options.addAll(List.of("--database-url", database.libpq()));
        }
        Class<?> main = requireNonNull(spec).root().userObject().getClass();
        try (BenchStack stack = new BenchStack(BenchStack.ownCommand(main), folder, options);
                Routers routers = new Routers(stack)) {
            if (!stack.get("/routers").get("items").isEmpty()) {
                throw new Failure("the database has routers in it; the benchmark needs an empty one");
            }
            stack.awaitVrps();
            JsonNode status = stack.get("/status");
            Report.row(
                    "Machine",
                    "%d cores, Java %s, TimescaleDB %s, %,d VRPs",
                    Runtime.getRuntime().availableProcessors(),
                    Runtime.version().feature(),
                    status.at("/database/timescaledb").asText(),
                    status.at("/rpki/vrps").asLong());
            if (table == null) {
                new Benchmark(stack, internet, plan, dumps, routers).run(firstDumps, other, alerts);
            } else {
                Timed timed = routers.timedLoad(firstDumps);
                Stored stored = new Stored(stack);
                stored.requireRoutes(plan.firstRoutes());
                timed.report(FullTables.firstDumpsTitle(plan), other.firstDumps());
                stored.reportBytesPerRoute("Disk for a route", plan.firstRoutes());
            }
        }
    }

    private Set<Part> chosenParts() {
        Set<Part> chosen = new HashSet<>(parts == null ? EnumSet.allOf(Part.class) : parts);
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
