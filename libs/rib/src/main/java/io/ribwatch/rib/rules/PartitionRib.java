package io.ribwatch.rib.rules;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.events.v1.LiveConnection;
import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouterId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The routers, peers and tables of one partition of the BMP topic, and the only way in to the rules. It turns records
 * and the passing of time into a {@link Batch}, and changes as it does so: if that batch is not committed, this object
 * must be thrown away. It reads no clock: every time comes from a record or from the caller.
 */
public final class PartitionRib {
    private static final int SWEEPS_PER_BATCH = 16;

    private final Map<String, Router> routers = new LinkedHashMap<>();
    private final Timeouts timeouts;

    public PartitionRib(Collection<Router.Stored> storedRouters, Collection<StoredPeer> peers, Timeouts timeouts) {
        this.timeouts = timeouts;
        Map<RouterId, Router> byId = new HashMap<>();
        for (Router.Stored stored : storedRouters) {
            Router router = new Router(stored);
            byId.put(router.id, router);
            routers.put(stored.connection().getRouter().getKey(), router);
        }
        for (StoredPeer stored : peers) {
            Router router = requireNonNull(byId.get(stored.router()));
            router.peers.put(stored.identity(), new Peer(stored, router));
        }
    }

    public List<Router.Stored> routers() {
        return routers.values().stream().map(Router::stored).toList();
    }

    /**
     * Applies the records, and writes their routes to the store.
     *
     * @throws IllegalArgumentException or another unchecked exception if a record makes no sense
     */
    public void apply(List<BmpRecord> records, RibStore store, Batch batch) {
        List<RouteId> named = new ArrayList<>();
        List<RouteId> disputed = new ArrayList<>();
        for (BmpRecord record : records) {
            Peer peer = knownPeer(record);
            if (peer != null) {
                PeerBatches.collectRoutes(peer, record.getPeer(), named, disputed);
            }
        }
        batch.fetch(named, disputed, store);
        // Peers with these identities have stored routes, but were not known by them when the routes were fetched.
        Set<PeerIdentity> lookedUp = new HashSet<>();
        for (BmpRecord record : records) {
            RecordCheck.checkEnvelope(record);
            switch (record.getBodyCase()) {
                case PEER ->
                    ifAdmitted(
                            record,
                            store,
                            batch,
                            (router, station) -> applyPeer(router, station, record, store, batch, lookedUp));
                case OPENED ->
                    ifAdmitted(record, store, batch, (router, station) -> router.describe(record.getOpened(), batch));
                case CLOSED ->
                    ifAdmitted(
                            record,
                            store,
                            batch,
                            (router, station) ->
                                    router.close(station, record.getClosed(), record.getTimeMicros(), batch));
                case HEARTBEAT -> applyHeartbeat(record, store, batch);
                case RETIRED ->
                    Optional.ofNullable(routers.get(record.getRetired().getRouterKey()))
                            .ifPresent(router -> router.retire(record.getTimeMicros(), batch));
                case PEER_RETIRED ->
                    Optional.ofNullable(routers.get(record.getPeerRetired().getRouterKey()))
                            .ifPresent(router -> router.retirePeer(
                                    new PeerId(record.getPeerRetired().getPeerId()), record.getTimeMicros(), batch));
                case BODY_NOT_SET -> {}
            }
        }
        store.write(batch.routes.values());
        batch.discrepancies.write(store.discrepancies());
    }

    /**
     * Lets time pass.
     *
     * @param applied a time by which every record in Kafka has been applied
     * @param now the present, which is much later if the writer was held up
     * @param steady collectors have been able to reach Kafka, as far as the writer can tell
     */
    public void tick(long applied, long now, boolean steady, Batch batch) {
        routers.values().forEach(router -> router.tick(applied, now, steady, timeouts, batch));
    }

    public boolean needsSweep() {
        return tables().anyMatch(Table::needsSweep);
    }

    /** Takes the sweep about {@code rows} stored routes further. Within a batch it must come after {@link #apply}. */
    public void sweep(int rows, RibStore store, Batch batch) {
        AtomicInteger used = new AtomicInteger();
        for (Table table :
                tables().filter(Table::needsSweep).limit(SWEEPS_PER_BATCH).toList()) {
            if (used.get() < rows) {
                table.peer.at(0).step(batch, "", step -> used.addAndGet(table.sweep(step, store, rows)));
            }
        }
    }

    /**
     * Records are missing before the next one, and nobody knows whose.
     *
     * @param sentBefore all of them were; a connection that started later is whole, and is left open
     */
    public void loseRecords(String reason, long sentBefore, Batch batch) {
        routers.values().forEach(router -> router.missRecords(batch));
        batch.outgoing.redump(sentBefore, null, reason);
    }

    /** Passes over a record that can never be applied. {@code record} is null if it cannot even be parsed. */
    public void reject(@Nullable BmpRecord record, ByteString raw, String cause, long now, Batch batch) {
        DeadLetter.Builder letter = DeadLetter.newBuilder().setTimeMicros(now).setCause(cause);
        if (record != null) {
            letter.setRouter(record.getConnection().getRouter().getName())
                    .setRouterAddress(record.getConnection().getRouter().getAddress())
                    .setPeer(record.getPeer().getPeer().getAddress());
            Peer peer = knownPeer(record);
            Station station = peer == null
                    ? null
                    : peer.router.stations.find(record.getConnection().getId());
            if (peer != null
                    && station != null
                    && !peer.router.abandon(station, "a record of it cannot be applied", batch)) {
                peer.router.missRecords(peer, batch);
            }
        }
        batch.outgoing.deadLetter(letter, raw);
    }

    /**
     * How many of its peer's batches must be applied before this one: negative if it has been applied itself, and very
     * many if its connection or its peer is not the one known here.
     */
    public long batchesBefore(BmpRecord record) {
        Peer peer = knownPeer(record);
        return peer != null
                        && peer.router.isConnected()
                        && peer.isOn(record.getConnection())
                        && peer.isOn(peer.router.connection())
                ? peer.batchesBefore(record.getPeer())
                : Long.MAX_VALUE;
    }

    private Stream<Table> tables() {
        return routers.values().stream()
                .flatMap(router -> router.peers.values().stream())
                .flatMap(peer -> peer.tables.stream());
    }

    private @Nullable Peer knownPeer(BmpRecord record) {
        Router router = record.hasPeer()
                ? routers.get(record.getConnection().getRouter().getKey())
                : null;
        return router == null ? null : router.peers.get(QualifiedIdentity.of(record.getPeer()));
    }

    private void ifAdmitted(BmpRecord record, RibStore store, Batch batch, BiConsumer<Router, Station> action) {
        BmpConnection connection = record.getConnection();
        Router router = routers.computeIfAbsent(
                connection.getRouter().getKey(), key -> Router.connect(store.routerId(connection), record, batch));
        router.admit(record, batch).ifPresent(station -> action.accept(router, station));
    }

    private void applyPeer(
            Router router, Station station, BmpRecord record, RibStore store, Batch batch, Set<PeerIdentity> lookedUp) {
        Peer peer = router.peers.get(QualifiedIdentity.of(record.getPeer()));
        if (peer == null) {
            peer = new PeerLookup(router, station, store, batch).find(record.getPeer());
            if (peer == null) {
                return;
            }
            PeerIdentity identity = record.getPeer().getPeer();
            if (router.peers.values().stream()
                    .anyMatch(other -> other.identity().identity().equals(identity) && !other.tables.isEmpty())) {
                lookedUp.add(identity);
            }
        }
        if (lookedUp.contains(record.getPeer().getPeer())) {
            List<RouteId> named = new ArrayList<>();
            List<RouteId> disputed = new ArrayList<>();
            PeerBatches.collectRoutes(peer, record.getPeer(), named, disputed);
            batch.fetch(named, disputed, store);
        }
        new PeerBatches(peer, station, batch, store).apply(record.getPeer(), record.getTimeMicros());
    }

    private void applyHeartbeat(BmpRecord record, RibStore store, Batch batch) {
        long time = record.getTimeMicros();
        Map<Long, Router> byConnection = new HashMap<>();
        for (Router router : routers.values()) {
            router.stations.all().forEach(station -> byConnection.put(station.id(), router));
            router.stations.dismissed().forEach(id -> byConnection.put(id, router));
        }
        for (LiveConnection live : record.getHeartbeat().getConnectionsList()) {
            Router router = byConnection.getOrDefault(live.getId(), routers.get(live.getRouterKey()));
            if (router != null) {
                router.heartbeat(live, record.getHeartbeat().getCollector(), time, timeouts, store, batch);
            } else if (!live.getRouterKey().isEmpty()) {
                batch.outgoing.redump(time, live.getId(), "its start is not known");
            }
        }
    }
}
