package io.ribwatch.cli.bench;

import static java.util.Objects.requireNonNull;

import io.ribwatch.cli.Failure;
import io.ribwatch.cli.input.InputFile;
import io.ribwatch.cli.input.Progress;
import io.ribwatch.cli.net.Endpoint;
import io.ribwatch.cli.replay.BmpLink;
import io.ribwatch.cli.stack.DataFolder;
import io.ribwatch.wire.bytes.MalformedException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "bench",
        description = "Measures how fast a running stack makes a table queryable. The routes stay in its database.",
        sortOptions = false)
public final class BenchCommand implements Callable<Integer> {
    private static final long POLL_MILLIS = 200;
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    @Option(
            names = "--mrt",
            paramLabel = "FILE",
            required = true,
            description = "An MRT file of UPDATEs; plain, gzip or bzip2.")
    private @Nullable Path mrt;

    @Option(names = "--peers", paramLabel = "N", description = "How many peers send those UPDATEs.")
    private int peers = 2;

    @Option(names = "--data", paramLabel = "DIR", description = "The data folder of a running stack.")
    private Path data = Path.of(DataFolder.DEFAULT);

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (peers < 1 || peers > Dump.MAX_PEERS) {
            throw new Failure("--peers must be between 1 and " + Dump.MAX_PEERS);
        }
        DataFolder folder = new DataFolder(data);
        Endpoint collector = Endpoint.parse(folder.published(DataFolder.BMP_ADDRESS));
        String router = "bench-"
                + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextInt());
        try (PeersApi api = new PeersApi(folder, router)) {
            api.get();
            measure(api, collector, router);
        }
        return 0;
    }

    private void measure(PeersApi api, Endpoint collector, String router) throws IOException, InterruptedException {
        Table table = read(requireNonNull(mrt));
        List<byte[]> dump = Dump.of(router, table, peers);
        long routes = table.size() * peers;
        System.out.printf(Locale.ROOT, "Sending %,d routes as router %s with %d peers%n", routes, router, peers);
        // The connection stays open to the end: closing it would make the tables stale.
        try (BmpLink link = BmpLink.open(collector, null)) {
            long start = System.nanoTime();
            dump.forEach(part -> link.send(part, 0, part.length));
            await(api, table);
            double seconds = (System.nanoTime() - start) / 1e9;
            System.out.printf(
                    Locale.ROOT, "%d routes queryable in %.2f s: %.0f routes/s%n", routes, seconds, routes / seconds);
            link.finish();
        }
    }

    private static Table read(Path file) throws InterruptedException {
        InputFile.requireReadable(file);
        try (Progress progress = Progress.of(file);
                InputStream in = InputFile.open(file, progress::advance)) {
            Table table = Table.read(in);
            if (table.size() == 0) {
                throw new Failure(
                        file + " has no UPDATE that leaves a route; use an MRT file of updates, not a table dump");
            }
            return table;
        } catch (IOException | MalformedException e) {
            throw new Failure("cannot read " + file + " as MRT", e);
        }
    }

    private void await(PeersApi api, Table table) throws InterruptedException {
        long routes = 0;
        long changed = System.nanoTime();
        while (true) {
            Arrival arrival = Arrival.of(api.get(), table.routes(), peers);
            if (arrival.complete()) {
                return;
            }
            if (arrival.routes() != routes) {
                routes = arrival.routes();
                changed = System.nanoTime();
            } else if (System.nanoTime() - changed > PATIENCE.toNanos()) {
                throw new Failure("the API has shown " + routes + " of " + table.size() * peers + " routes for "
                        + PATIENCE.toSeconds() + " seconds without every table being synced; see the logs in "
                        + new DataFolder(data).logs());
            }
            Thread.sleep(POLL_MILLIS);
        }
    }
}
