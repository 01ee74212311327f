package io.ribwatch.alerting.outside;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.service.Cluster;
import io.ribwatch.testing.RisLive;
import io.ribwatch.wire.net.Prefix;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A client on a fake clock, and the records that it has for Kafka. */
abstract class ClientCase implements RecordSink {
    static final RisLive.Peer NORTH = new RisLive.Peer("rrc00.ripe.net", "192.0.2.1", 64496);
    static final RisLive.Peer SOUTH = new RisLive.Peer("rrc21", "2001:db8:0:0:0:0:0:2", 64497);
    static final String WATCH = "[{prefix: 10.1.0.0/16, origins: 64510}, {asn: 64520}]";

    final List<BmpRecord> records = new ArrayList<>();
    final Meters meters = new Meters(new SimpleMeterRegistry());
    CompletableFuture<Void> kafka = CompletableFuture.completedFuture(null);
    Instant now = Instant.parse("2026-01-01T00:00:00Z");
    RisClient client;

    private URI url;

    static AlertFile file(String text) {
        try {
            return AlertFile.read(new ByteArrayInputStream(text.getBytes(UTF_8)), Map.of());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static WatchedRanges watched(String watch, String... learned) {
        return WatchedRanges.of(
                file("watch: " + watch).watch(),
                Stream.of(learned).map(Prefix::parse).toList());
    }

    void start(URI at, Function<URI, RisSocket> sockets) {
        url = at;
        client = new RisClient(
                file("outside: {url: '" + url + "'}").outside().orElseThrow(), () -> now, sockets, this, meters);
        watch(WATCH);
        client.restore(new Inventory(Set.of(), Map.of(), List.of(), List.of()));
    }

    void watch(String watch, String... learned) {
        client.configure(file("outside: {url: '" + url + "'}").outside().orElseThrow(), watched(watch, learned));
    }

    @Override
    public Optional<Cluster.BmpTopic> topic() {
        return Optional.of(new Cluster.BmpTopic("topic", 4));
    }

    @Override
    public CompletableFuture<Void> send(int partition, String key, BmpRecord record) {
        assertThat(record.getConnection().getRouter().getOutside()).isTrue();
        records.add(record);
        return kafka;
    }

    @Override
    public CompletableFuture<Void> broadcast(BmpRecord.Builder record, String routerKey, int partitions) {
        records.add(record.build());
        return kafka;
    }

    /** Every record but the heartbeats, with a line for each event of a peer. */
    List<String> told() {
        List<String> lines = new ArrayList<>();
        for (BmpRecord record : records) {
            PeerBatch batch = record.getPeer();
            batch.getEventsList()
                    .forEach(event -> lines.add(batch.getPeer().getDistinguisher() + " " + line(batch, event)));
            if (record.hasOpened() || record.hasClosed()) {
                lines.add(
                        record.hasOpened()
                                ? "opened"
                                : "closed: " + record.getClosed().getReason());
            }
        }
        return lines;
    }

    private static String line(PeerBatch batch, PeerEvent event) {
        return switch (event.getBodyCase()) {
            case ANNOUNCED ->
                "+" + prefixes(event.getAnnounced().getRoutesList()) + " "
                        + batch.getAttributeSets(event.getAnnounced().getAttributeSet())
                                .getAsPath();
            case WITHDRAWN ->
                ("-" + prefixes(event.getWithdrawn().getRoutesList()) + " "
                                + event.getWithdrawn().getCause())
                        .strip();
            default -> event.getBodyCase().toString();
        };
    }

    private static String prefixes(List<RouteName> routes) {
        return routes.stream().map(RouteName::getPrefix).collect(Collectors.joining(","));
    }
}
