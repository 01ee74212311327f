package io.ribwatch.cli.replay;

import io.ribwatch.cli.capture.Capture;
import io.ribwatch.command.Failure;
import io.ribwatch.command.input.InputFile;
import io.ribwatch.command.input.Progress;
import io.ribwatch.command.net.BmpLink;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.wire.bmp.BmpFramer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "replay", description = "Sends raw BMP streams or packet captures to a collector.", sortOptions = false)
public final class ReplayCommand implements Callable<Integer> {
    private static final int CHUNK_BYTES = 64 << 10;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            showDefaultValue = picocli.CommandLine.Help.Visibility.NEVER,
            description = "Raw BMP, pcap or pcapng; plain, gzip or bzip2.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--to", paramLabel = "HOST:PORT", description = "The collector.")
    private Endpoint collector = new Endpoint(Endpoint.LOOPBACK, 5000);

    @Option(
            names = "--from",
            paramLabel = "LOCAL-ADDRESS",
            description = "The address to connect from, which is part of a router's identity.")
    private @Nullable InetAddress from;

    @Option(names = "--hold", description = "Keep the connections open until interrupted, so that the routers stay up.")
    private boolean hold;

    @Override
    public Integer call() throws IOException, InterruptedException {
        files.forEach(InputFile::requireReadable);
        Sources sources = new Sources(Endpoint.resolve(collector.host()), from);
        try (Links links = new Links(collector, hold)) {
            for (Path file : files) {
                replay(file, links, sources).forEach(line -> System.out.println(file + ": " + line));
            }
            if (hold) {
                System.out.println("Holding the connections open. Ctrl-C closes them.");
                new CountDownLatch(1).await();
            }
        }
        return 0;
    }

    /** Returns what to tell the user, once the progress bar is gone. */
    private List<String> replay(Path file, Links links, Sources sources) throws InterruptedException {
        try (Progress progress = Progress.of(file);
                BufferedInputStream in = InputFile.open(file, progress::reached)) {
            byte[] start = InputFile.peek(in, BmpFramer.HEADER_BYTES);
            if (start.length == 0) {
                throw new Failure(file + " is empty");
            }
            if (Capture.isCapture(start)) {
                return CaptureReplay.send(in, links, sources);
            }
            if (start[0] != 3 && start[0] != 4) {
                throw new Failure(file + " is not BMP, pcap or pcapng: it starts with the bytes "
                        + HexFormat.of().formatHex(start));
            }
            return List.of("sent " + sendRaw(in, links) + " bytes to " + collector);
        } catch (IOException e) {
            throw new Failure("cannot replay " + file, e);
        }
    }

    private long sendRaw(InputStream in, Links links) throws IOException {
        BmpLink link = links.open(from);
        byte[] chunk = new byte[CHUNK_BYTES];
        long sent = 0;
        for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
            link.send(chunk, 0, count);
            sent += count;
        }
        links.end(link);
        return sent;
    }
}
