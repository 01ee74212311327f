package io.ribwatch.cli.mrt;

import io.ribwatch.command.Failure;
import io.ribwatch.events.BatchDraft;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bmp.PeerKey;
import io.ribwatch.wire.net.IpAddress;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The batches of one file's peers. They depend on the file alone, never on a clock, so that a resumed import gives
 * every batch the number that it had before.
 */
final class PeerDrafts {
    private static final int MAX_PEERS = 10_000;
    private static final long MAX_HELD_BYTES = 16 << 20;

    private final Map<IpAddress, BatchDraft> drafts = new TreeMap<>();
    private final Consumer<PeerBatch> out;
    private long heldBytes;

    PeerDrafts(Consumer<PeerBatch> out) {
        this.out = out;
    }

    Set<IpAddress> peers() {
        return drafts.keySet();
    }

    void write(IpAddress peer, Consumer<BatchDraft> events) {
        BatchDraft draft = drafts.computeIfAbsent(
                peer, address -> new BatchDraft(new PeerKey(0, new RouteDistinguisher(0), address)));
        if (drafts.size() > MAX_PEERS) {
            throw new Failure("an imported router can have at most " + MAX_PEERS + " peers");
        }
        heldBytes -= draft.bytes();
        events.accept(draft);
        if (draft.isFull()) {
            out.accept(draft.take());
        }
        heldBytes += draft.bytes();
        if (heldBytes > MAX_HELD_BYTES) {
            flush();
        }
    }

    void flush() {
        drafts.values().stream().filter(draft -> draft.bytes() > 0).forEach(draft -> out.accept(draft.take()));
        heldBytes = 0;
    }
}
