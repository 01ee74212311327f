package io.ribwatch.simulator.bench;

import io.ribwatch.command.net.BmpLink;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.command.net.Ports;
import io.ribwatch.schema.Jdbc;
import io.ribwatch.wire.net.Prefix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What Ribwatch is compared with, on the same machine and routes. */
final class Baselines {
    private static final int BATCH = 20_000;
    private static final int UPSERT_ROUTES = 1_160_000;

    private Baselines() {}

    /** Routes a second into one narrow table with one B-tree, on one connection, in sorted batches that are ready beforehand. */
    static double bareUpsert(BenchStack stack, Internet internet) throws IOException, SQLException {
        List<Prefix> prefixes = internet.shuffled(0).stream()
                .flatMap(group -> group.prefixes().stream())
                .limit(UPSERT_ROUTES / 2)
                .toList();
        List<String[]> batches = IntStream.range(0, (prefixes.size() + BATCH - 1) / BATCH)
                .mapToObj(n -> prefixes.subList(n * BATCH, Math.min(prefixes.size(), (n + 1) * BATCH)).stream()
                        .sorted()
                        .map(Prefix::toString)
                        .toArray(String[]::new))
                .toList();
        try (Jdbc sql = stack.database()) {
            // Written out, so that the figure stays a measure of the machine however Ribwatch stores its routes.
            sql.script("""
                    CREATE TABLE bare_upsert (since timestamptz NOT NULL, attributes uuid NOT NULL, table_id integer,
                        version integer NOT NULL, prefix inet, key bytea, detail jsonb, PRIMARY KEY (table_id, prefix, key))
                    """);
            String upsert = """
                    INSERT INTO bare_upsert (since, attributes, table_id, version, prefix, key)
                    SELECT now(), '00000000-0000-0000-0000-000000000001', ?, 1, prefix::inet, '' FROM unnest(?::text[]) prefix
                    ON CONFLICT (table_id, prefix, key) DO UPDATE SET since = excluded.since, attributes = excluded.attributes
                    """;
            try {
                long start = System.nanoTime();
                for (int table = 1; table <= 2; table++) {
                    for (String[] batch : batches) {
                        sql.update(upsert, table, batch);
                    }
                }
                return 2e9 * prefixes.size() / (System.nanoTime() - start);
            } finally {
                sql.script("DROP TABLE bare_upsert");
            }
        }
    }

    /** Routes a second that pmacct's collector writes to its JSON log. Empty if it is not installed. */
    static OptionalDouble pmbmpd(BenchStack stack, Dump dump) throws IOException {
        Optional<Path> program = Stream.of((System.getenv("PATH") + ":/usr/sbin").split(":", -1))
                .map(folder -> Path.of(folder, "pmbmpd"))
                .filter(Files::isExecutable)
                .findFirst();
        if (program.isEmpty()) {
            return OptionalDouble.empty();
        }
        Endpoint address = new Ports().freeOnLoopback();
        Path log = stack.folder.path().resolve("pmbmpd.json");
        Path config = Files.writeString(
                stack.folder.path().resolve("pmbmpd.conf"),
                "bmp_daemon_ip: " + address.host() + "\nbmp_daemon_port: " + address.port()
                        + "\nbmp_daemon_msglog_file: " + log + "\n");
        Process daemon = new ProcessBuilder(program.get().toString(), "-f", config.toString())
                .redirectErrorStream(true)
                .redirectOutput(stack.folder.logs().resolve("pmbmpd.log").toFile())
                .start();
        try {
            stack.await("pmbmpd to listen", Duration.ofMillis(100), () -> !daemon.isAlive() || address.accepts());
            BmpLink link = BmpLink.open(address, null);
            double millis = Report.millis(() -> {
                link.send(dump.bytes(), 0, dump.bytes().length);
                link.finish();
            });
            try (Stream<String> lines = Files.lines(log)) {
                return OptionalDouble.of(1000.0
                        * lines.filter(line -> line.contains("\"ip_prefix\"")).count()
                        / millis);
            }
        } finally {
            daemon.destroyForcibly().onExit().join();
            Files.deleteIfExists(log);
        }
    }
}
