package io.ribwatch.simulator.bench;

import io.ribwatch.command.net.BmpLink;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.command.net.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** The collector without a writer, beside another collector on the same machine and routes. */
final class CollectorAlone {
    private CollectorAlone() {}

    /** The writer is frozen meanwhile. A connection is closed when all but its last few megabytes are in Kafka. */
    static void measure(BenchStack stack, List<Dump> dumps) throws IOException, InterruptedException {
        stack.signal("rib-writer", "STOP");
        try {
            List<BmpLink> links =
                    Stream.generate(stack::connect).limit(dumps.size()).toList();
            double millis = Report.millis(() -> {
                Background.result(Load.send(links, dumps));
                links.forEach(BmpLink::finish);
            });
            double rate = 1000.0 * dumps.stream().mapToLong(Dump::routes).sum() / millis;
            OptionalDouble other = pmbmpd(stack, dumps.get(0));
            Report.row(
                    "Collector alone, into Kafka",
                    "%,.0f routes/s%s",
                    rate,
                    other.isEmpty()
                            ? "; pmbmpd is not installed"
                            : String.format(
                                    Locale.ROOT,
                                    ", %.1f times pmbmpd's %,.0f",
                                    rate / other.getAsDouble(),
                                    other.getAsDouble()));
        } finally {
            stack.signal("rib-writer", "CONT");
        }
    }

    /** Routes a second that pmacct's collector writes to its JSON log. Empty if it is not installed. */
    private static OptionalDouble pmbmpd(BenchStack stack, Dump dump) throws IOException {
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
                dump.sendTo(link);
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
