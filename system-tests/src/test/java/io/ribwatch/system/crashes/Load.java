package io.ribwatch.system.crashes;

import io.ribwatch.system.stack.Sizes;
import io.ribwatch.testing.Router;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A seeded load on several peers: a dump, then churn, in slices of about equal size. */
final class Load {
    static final int SLICES = 8;

    static final int ROUTES = Sizes.routes(100_000);

    private static final int PEERS = 8;
    private static final int PER_UPDATE = 5;
    private static final int UPDATES = ROUTES / PEERS / PER_UPDATE;

    private final List<BmpWriter> peers = IntStream.rangeClosed(1, PEERS)
            .mapToObj(n -> BmpWriter.peer("198.51.100." + n, 64500 + n))
            .toList();

    /** By peer and group of prefixes, the origin AS after the last slice; 0 if withdrawn. */
    private final long[][] origins = new long[PEERS][UPDATES];

    final List<byte[]> slices = new ArrayList<>();

    /** Routes announced and withdrawn from the start to the end of each slice. */
    final List<Long> routesSent = new ArrayList<>();

    Load() {
        Random random = new Random(7);
        long sent = 0;
        int dumpSlices = SLICES / 2;
        for (int slice = 0; slice < SLICES; slice++) {
            ByteWriter out = new ByteWriter();
            if (slice == 0) {
                peers.forEach(peer -> out.bytes(peer.up(Router.LOCAL_ASN)));
            }
            for (int n = slice * UPDATES / dumpSlices; n < (slice + 1) * UPDATES / dumpSlices; n++) {
                for (int peer = 0; peer < PEERS; peer++) {
                    boolean dump = slice < dumpSlices;
                    int group = dump ? n : random.nextInt(UPDATES);
                    origins[peer][group] = !dump && random.nextInt(3) == 0 ? 0 : 100_000 + random.nextInt(UPDATES);
                    out.bytes(update(peer, group));
                    sent += PER_UPDATE;
                }
            }
            if (slice == dumpSlices - 1) {
                endOfRib(out);
            }
            slices.add(out.toBytes());
            routesSent.add(sent);
        }
    }

    /** What a router sends when it reconnects after the last slice. */
    byte[] finalDump() {
        ByteWriter out = new ByteWriter();
        for (int peer = 0; peer < PEERS; peer++) {
            out.bytes(peers.get(peer).up(Router.LOCAL_ASN));
            for (int group = 0; group < UPDATES; group++) {
                out.bytes(origins[peer][group] == 0 ? new byte[0] : update(peer, group));
            }
        }
        endOfRib(out);
        return out.toBytes();
    }

    long finalRoutes() {
        return PER_UPDATE
                * Stream.of(origins)
                        .flatMapToLong(LongStream::of)
                        .filter(origin -> origin != 0)
                        .count();
    }

    private void endOfRib(ByteWriter out) {
        peers.forEach(peer -> out.bytes(peer.monitor(UpdateWriter.endOfRib(Family.IPV4_UNICAST))));
    }

    private byte[] update(int peer, int group) {
        String[] prefixes = IntStream.range(group * PER_UPDATE, (group + 1) * PER_UPDATE)
                .mapToObj(n -> (10 + (n >> 16)) + "." + ((n >> 8) & 255) + "." + (n & 255) + ".0/24")
                .toArray(String[]::new);
        return origins[peer][group] == 0
                ? peers.get(peer).monitor(new UpdateWriter().withdraw(prefixes).toBytes())
                : Router.announcement(peers.get(peer), origins[peer][group], prefixes);
    }
}
