package io.ribwatch.cli.mrt;

import io.ribwatch.command.Failure;
import io.ribwatch.events.BatchDraft;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bmp.PeerKey;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The batches of one file's peers. They depend on the file alone, never on a clock, so that a resumed import gives
 * every batch the number that it had before.
 */
final class PeerDrafts {
    static final int MAX_PEERS = 10_000;

    private static final long MAX_HELD_BYTES = 16 << 20;

    private final Map<ImportedPeer, BatchDraft> drafts = new TreeMap<>();
    private final Consumer<PeerBatch> out;
    private long heldBytes;

    PeerDrafts(Consumer<PeerBatch> out) {
        this.out = out;
    }

    Set<ImportedPeer> peers() {
        return drafts.keySet();
    }

    void write(ImportedPeer peer, Consumer<BatchDraft> events) {
        BatchDraft draft = drafts.computeIfAbsent(
                peer,
                absent -> new BatchDraft(new PeerKey(0, new RouteDistinguisher(0), peer.address()), peer.speaker()));
        if (drafts.size() > MAX_PEERS) {
            throw new Failure("an imported router can have at most " + MAX_PEERS
                    + " peers, and a peer counts once for each table that is kept apart");
        }
        heldBytes -= draft.bytes();
        events.accept(draft);
        if (draft.isFull()) {
            send(peer, draft);
        }
        heldBytes += draft.bytes();
        if (heldBytes > MAX_HELD_BYTES) {
            flush();
        }
    }

    void flush() {
        drafts.forEach((peer, draft) -> {
            if (draft.bytes() > 0) {
                send(peer, draft);
            }
        });
        heldBytes = 0;
    }

    private void send(ImportedPeer peer, BatchDraft draft) {
        PeerBatch batch = draft.take();
        out.accept(batch.toBuilder().setPeer(peer.identity(batch.getPeer())).build());
    }
}
