package io.ribwatch.model;

import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.TableState;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.Outgoing;
import io.ribwatch.rib.rules.PartitionRib;
import io.ribwatch.rib.rules.Timeouts;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A writer with its storage, and what a reader finds there of one router. Keys are those of {@link Model}. */
interface StoredRib {
    Timeouts TIMEOUTS = new Timeouts(
            Micros.of(Model.QUIET),
            Micros.of(Model.MAX_DUMP),
            Micros.of(Model.HEARTBEAT),
            Micros.of(Model.EXPIRY),
            Micros.of(Model.PEER_EXPIRY));

    PartitionRib rules(int partition);

    /** Returns the Kafka records that the commit causes. */
    List<Outgoing.Message> commit(int partition, Batch batch, List<BmpRecord> records, int sweepRows);

    /** Forgets all that is not stored, as a writer that takes the partition over. */
    void restart(int partition);

    /** @param at null for the present */
    Map<String, Model.Route> routes(Instant at);

    /** @param at null for the present */
    Map<String, TableState> tableStates(Instant at);

    Map<String, Long> sizes();

    Map<String, PeerState> peerStates();

    /** Of a peer that is stored. */
    PeerId peerId(String address);

    Map<String, List<String>> history();

    /** The rows that are stored about connections that are behind. */
    long discrepancyCount();
}
