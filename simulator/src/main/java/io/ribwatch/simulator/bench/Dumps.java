package io.ribwatch.simulator.bench;

import io.ribwatch.command.Failure;
import io.ribwatch.command.folder.Trees;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.mrt.Bgp4mp;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** A folder of dumps. Each is on the disk before it is handed out, so that no clock runs while it is made or flushed. */
final class Dumps implements AutoCloseable {
    interface Content {
        void writeTo(Output out) throws IOException;
    }

    /** Takes a dump's messages, and counts the routes that they announce. */
    static final class Output {
        private final OutputStream stream;
        private long routes;

        private Output(OutputStream stream) {
            this.stream = stream;
        }

        void message(byte[] bytes) throws IOException {
            stream.write(bytes);
        }

        void announcement(Internet.Group group, byte[] update) throws IOException {
            message(update);
            routes += group.prefixes().size();
        }

        void endOfRib(BmpWriter peer) throws IOException {
            message(peer.monitor(UpdateWriter.endOfRib(Family.IPV4_UNICAST)));
            message(peer.monitor(UpdateWriter.endOfRib(Family.IPV6_UNICAST)));
        }

        /** A peer's Peer Up, these groups with their first paths, and End-of-RIB. */
        void session(Internet internet, int peer, List<Internet.Group> groups) throws IOException {
            BmpWriter writer = Internet.peer(peer);
            message(writer.up(Dump.LOCAL_ASN));
            for (Internet.Group group : groups) {
                announcement(group, internet.update(peer, writer, group, 0));
            }
            endOfRib(writer);
        }
    }

    private final Path folder;
    private final AtomicInteger files = new AtomicInteger();

    Dumps(Path folder) throws IOException {
        this.folder = Files.createDirectories(folder);
    }

    /** For each peer, what a router of its own sends when it connects. */
    List<Dump> tables(Internet internet, IntStream peers) {
        return peers.boxed().toList().parallelStream()
                .map(peer -> write(Internet.router(peer), out -> {
                    out.message(Dump.initiation(Internet.router(peer)));
                    out.session(internet, peer, internet.shuffled(peer));
                }))
                .toList();
    }

    Dump table(String router, MrtTable table) {
        BmpWriter peer =
                BmpWriter.peer("198.51.100.1", table.updates().get(0).peer().asn());
        BmpWriter twoOctet = peer.withTwoOctetAs();
        Dump written = write(router, out -> {
            out.message(Dump.opening(router, peer).toBytes());
            for (Bgp4mp.Message entry : table.updates()) {
                out.message((entry.twoOctetAs() ? twoOctet : peer).monitor(entry.update()));
            }
            for (Family family : table.routes().keySet()) {
                out.message(peer.monitor(UpdateWriter.endOfRib(family)));
            }
        });
        return new Dump(router, written.file(), table.size());
    }

    Dump write(String router, Content content) {
        Path file = folder.resolve(files.incrementAndGet() + "-" + router + ".bmp");
        try (FileOutputStream stream = new FileOutputStream(file.toFile())) {
            Output out = new Output(new BufferedOutputStream(stream, Dump.BUFFER_BYTES));
            content.writeTo(out);
            out.stream.flush();
            stream.getFD().sync();
            return new Dump(router, file, out.routes);
        } catch (IOException e) {
            throw new Failure("cannot write " + file, e);
        }
    }

    @Override
    public void close() throws IOException {
        Trees.delete(folder);
    }
}
