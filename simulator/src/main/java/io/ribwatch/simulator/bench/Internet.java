package io.ribwatch.simulator.bench;

import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A seeded, Internet-shaped table: 82% IPv4, about 6 prefixes to an attribute set, paths of about 4.5 hops and about 4
 * communities. Every peer has the same prefixes, with paths of its own and in an order of its own.
 */
final class Internet {
    private static final int[] V4_LENGTHS = {
        24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 24, 23, 23, 22, 22, 22, 21, 20, 19
    };
    private static final int[] V6_LENGTHS = {48, 48, 48, 48, 48, 44, 40, 36, 32, 32};
    private static final int ROUTES_PER_ORIGIN = 13;
    private static final int TRANSIT_ASES = 3000;
    private static final int FIRST_ORIGIN = 100_000;

    /** Prefixes of one origin and IP version that travel together. */
    record Group(int number, long origin, List<Prefix> prefixes) {}

    private final long seed;
    private final List<Group> groups = new ArrayList<>();
    private final int routes;

    Internet(long seed, int routes) {
        this.seed = seed;
        this.routes = routes;
        SplittableRandom random = new SplittableRandom(seed);
        Set<Prefix> taken = new HashSet<>();
        while (taken.size() < routes) {
            boolean v6 = random.nextInt(100) >= 82;
            int size = Math.min(1 + random.nextInt(11), routes - taken.size());
            List<Prefix> prefixes = Stream.generate(() -> prefix(random, v6))
                    .filter(taken::add)
                    .limit(size)
                    .toList();
            groups.add(new Group(
                    groups.size(), FIRST_ORIGIN + random.nextLong(1L + routes / ROUTES_PER_ORIGIN), prefixes));
        }
    }

    private Internet(long seed, List<Group> groups) {
        this.seed = seed;
        this.groups.addAll(groups);
        routes = groups.stream().mapToInt(group -> group.prefixes.size()).sum();
    }

    /** About one in {@code divisor} of the routes, with the origins that the VRPs expect. */
    Internet fraction(int divisor) {
        return new Internet(seed, groups.subList(0, groups.size() / divisor));
    }

    /** 224.0.0.0 and up is left for probes. */
    private static Prefix prefix(SplittableRandom random, boolean v6) {
        return v6
                ? new Prefix(
                        new IpAddress(true, 0x2000L << 48 | random.nextLong(1L << 60), 0),
                        V6_LENGTHS[random.nextInt(V6_LENGTHS.length)])
                : new Prefix(
                        new IpAddress(false, random.nextLong(1L << 24, 224L << 24) << 32, 0),
                        V4_LENGTHS[random.nextInt(V4_LENGTHS.length)]);
    }

    int routes() {
        return routes;
    }

    List<Group> groups() {
        return groups;
    }

    static String router(int peer) {
        return "bench-" + peer;
    }

    static BmpWriter peer(int peer) {
        return BmpWriter.peer("198.18." + peer / 250 + "." + (1 + peer % 250), 60_000L + peer);
    }

    /** @param version 0 in the dump. Each other gives another path */
    long[] path(int peer, Group group, int version) {
        SplittableRandom random = random(peer, group);
        long[] path =
                random.longs(3 + random.nextInt(4), 1000, 1000 + TRANSIT_ASES).toArray();
        path[0] = peer(peer).header().asn();
        path[1] += (long) version * TRANSIT_ASES;
        path[path.length - 1] = group.origin;
        return path;
    }

    byte[] update(int peer, BmpWriter writer, Group group, int version) {
        return update(peer, writer, group, path(peer, group, version));
    }

    /** A route that came from {@code peer}, as it goes out on another session. */
    byte[] passedOn(int peer, BmpWriter writer, Group group) {
        return update(
                peer,
                writer,
                group,
                LongStream.concat(LongStream.of(Dump.LOCAL_ASN), LongStream.of(path(peer, group, 0)))
                        .toArray());
    }

    private byte[] update(int peer, BmpWriter writer, Group group, long[] path) {
        SplittableRandom random = random(peer, group).split();
        ByteWriter communities = new ByteWriter();
        for (int left = 1 + random.nextInt(7); left > 0; left--) {
            communities.u16((int) path[random.nextInt(path.length - 1)]).u16(random.nextInt(100));
        }
        ByteWriter nlri = new ByteWriter();
        group.prefixes.forEach(prefix -> nlri.u8(prefix.length()).bytes(prefix.significantBytes()));
        UpdateWriter update = UpdateWriter.path(path).attribute(AttributeType.COMMUNITIES, communities.toBytes());
        if (group.prefixes.get(0).address().v6()) {
            update.reach(
                    Family.IPV6_UNICAST, new IpAddress(true, 0x20010db8L << 32, 1L + peer).toBytes(), nlri.toBytes());
        } else {
            update.attribute(
                            AttributeType.NEXT_HOP,
                            writer.header().key().address().toBytes())
                    .nlri(nlri.toBytes());
        }
        return writer.monitor(update.toBytes());
    }

    List<Group> shuffled(int peer) {
        List<Group> order = new ArrayList<>(groups);
        Collections.shuffle(order, new Random(seed + peer));
        return order;
    }

    /** Whether {@link #writeVrps} makes the group's routes valid. */
    static boolean hasMatchingRoa(Group group) {
        return hasRoa(group) && roaAsn(group) == group.origin;
    }

    private static boolean hasRoa(Group group) {
        return group.number % 10 < 7;
    }

    private static long roaAsn(Group group) {
        return group.number % 71 == 0 ? 64_999 : group.origin;
    }

    /** As a CSV export: ROAs for seven groups in ten, of which one in fifty names another AS. */
    void writeVrps(Path file) throws IOException {
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("ASN,IP Prefix,Max Length,Trust Anchor\n");
            for (Group group : groups) {
                for (Prefix prefix : hasRoa(group) ? group.prefixes : List.<Prefix>of()) {
                    out.write("AS" + roaAsn(group) + "," + prefix + "," + prefix.length() + ",bench\n");
                }
            }
        }
    }

    private SplittableRandom random(int peer, Group group) {
        return new SplittableRandom(seed * 1_000_003 + ((long) peer << 32) + group.number);
    }
}
