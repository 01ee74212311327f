package io.ribwatch.simulator.bench;

import io.ribwatch.command.net.BmpLink;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** A quiet router that announces one route at a time, and times how long it takes to show. */
final class Probe implements AutoCloseable {
    static final String ROUTER = "bench-probe";

    private static final Duration POLL = Duration.ofMillis(10);
    private static final BmpWriter PEER = BmpWriter.peer("198.19.0.1", 64_497);
    private static final int WATCHED = 10_000;

    private final BenchStack stack;
    private final BmpLink link;
    private int sent;

    Probe(BenchStack stack) {
        this.stack = stack;
        link = stack.connect();
        send(Dump.opening(ROUTER, PEER)
                .bytes(PEER.monitor(UpdateWriter.endOfRib(Family.IPV4_UNICAST)))
                .toBytes());
    }

    /** Milliseconds from the BMP message to the route in the API, once and then for as long as the condition holds. */
    List<Double> visibility(Duration pause, BooleanSupplier goOn) {
        List<Double> millis = new ArrayList<>();
        do {
            sent++;
            String prefix = "240." + (sent >> 8) + "." + (sent & 255) + ".0/24";
            millis.add(Report.millis(() -> {
                announce(prefix, 64_498);
                stack.await(
                        prefix,
                        POLL,
                        () -> !stack.get("/routes?router=" + ROUTER + "&prefix=" + prefix)
                                .get("items")
                                .isEmpty());
            }));
            LockSupport.parkNanos(pause.toNanos());
        } while (goOn.getAsBoolean());
        return millis;
    }

    /** Milliseconds from a hijack's BMP message to its webhook, with up to 10,000 of the table's prefixes watched. */
    List<Double> hijacks(Internet internet, Path alertFile, int count) throws IOException {
        List<Internet.Group> watched = internet.groups().stream()
                .filter(group -> !group.prefixes().get(0).address().v6())
                .limit(WATCHED)
                .toList();
        String watches = watched.stream()
                .map(group -> "- {prefix: " + group.prefixes().get(0) + ", origins: " + group.origin()
                        + ", max_length: 32}\n")
                .collect(Collectors.joining("", "watch:\n", ""));
        try (Webhook webhook = new Webhook(stack, alertFile, "alertname: wrong-origin", watches)) {
            List<Double> millis = new ArrayList<>();
            // The first one only shows that the file has been loaded.
            for (Internet.Group victim : watched.subList(0, Math.min(watched.size(), count + 1))) {
                String prefix = victim.prefixes().get(0).toString();
                webhook.clear();
                long start = System.nanoTime();
                announce(prefix, 64_666);
                millis.add(webhook.await(
                                "the webhook", sent -> sent.body().toString().contains(prefix + " from AS64666"))
                        .millisAfter(start));
                LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
            }
            return millis.subList(1, millis.size());
        }
    }

    private void announce(String prefix, long origin) {
        send(PEER.monitor(UpdateWriter.path(PEER.header().asn(), origin)
                .announce("198.19.0.1", prefix)
                .toBytes()));
    }

    private void send(byte[] bytes) {
        link.send(bytes, 0, bytes.length);
    }

    @Override
    public void close() throws IOException {
        link.close();
    }
}
