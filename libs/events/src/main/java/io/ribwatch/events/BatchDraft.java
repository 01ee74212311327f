package io.ribwatch.events;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.events.v1.RoutesAnnounced;
import io.ribwatch.events.v1.RoutesWithdrawn;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.PeerKey;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.Update;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects one peer's events into batches, each numbered and holding every attribute set it refers to once. */
public final class BatchDraft {
    private static final int FULL_BYTES = 256 << 10;

    /** Bounds the counters that a peer can create by naming ever new families. */
    private static final int MAX_UNDECODED_FAMILIES = 32;

    private final PeerIdentity identity;
    private final String distinguisherBytes;
    private final String speaker;
    private final Map<ByteString, Integer> attributeIndexes = new HashMap<>();
    private final Map<String, Long> counters = new HashMap<>();
    private final Set<Family> undecodedFamilies = new HashSet<>();
    private PeerBatch.Builder batch = PeerBatch.newBuilder();
    private @Nullable IpAddress bgpId;
    private long asn;
    private long sequence;
    private int bytes;

    /** @param speaker what tells the peer from others with its link-local address; else empty */
    public BatchDraft(PeerKey key, String speaker) {
        this.speaker = speaker;
        distinguisherBytes = HexFormat.of().toHexDigits(key.distinguisher().value());
        identity = PeerIdentity.newBuilder()
                .setType(PeerKey.typeName(key.type()))
                .setDistinguisher(key.distinguisher().toString())
                .setAddress(key.address().toString())
                .build();
    }

    /** A zero leaves what is known. */
    public void describe(long peerAsn, IpAddress peerBgpId) {
        asn = peerAsn != 0 ? peerAsn : asn;
        bgpId = peerBgpId.isZero() ? bgpId : peerBgpId;
    }

    /**
     * Adds an UPDATE's withdrawals and announcements, and returns how many routes they name.
     *
     * @param localAsn the origin of a route with an empty path
     * @param pathStatus of the NLRI at a position in the UPDATE
     * @param event makes an event that has its times and no body
     */
    public int addRoutes(
            Update update,
            View view,
            @Nullable Long localAsn,
            IntFunction<List<String>> pathStatus,
            Supplier<PeerEvent.Builder> event) {
        int routes = 0;
        for (Update.Withdrawal withdrawal : update.withdrawals()) {
            String family = withdrawal.family().toString();
            append(event.get()
                    .setWithdrawn(RoutesWithdrawn.newBuilder()
                            .setView(view.toString())
                            .setFamily(family)
                            .addAllRoutes(RouteEvents.withdrawn(withdrawal, update))));
            count("withdrawn/" + family, withdrawal.routes().size());
            routes += withdrawal.routes().size();
        }
        for (Update.Announcement announcement : update.announcements()) {
            String family = announcement.family().toString();
            append(event.get()
                    .setAnnounced(RoutesAnnounced.newBuilder()
                            .setView(view.toString())
                            .setFamily(family)
                            .setAttributeSet(attributeIndex(announcement, localAsn))
                            .addAllRoutes(RouteEvents.announced(announcement, pathStatus))));
            count("announced/" + family, announcement.list().routes().size());
            routes += announcement.list().routes().size();
        }
        update.notDecoded().forEach(this::countNotDecoded);
        count("malformed", update.faults().isEmpty() ? 0 : 1);
        return routes;
    }

    private int attributeIndex(Update.Announcement announcement, @Nullable Long localAsn) {
        Long originAsn = announcement.attributes().asPath().origin(localAsn);
        return attributeIndexes.computeIfAbsent(RouteEvents.attributeId(announcement, originAsn), id -> {
            AttributeSet set = RouteEvents.attributeSet(id, announcement, originAsn);
            bytes += set.getSerializedSize();
            return batch.addAttributeSets(set).getAttributeSetsCount() - 1;
        });
    }

    private void countNotDecoded(Family family, int amount) {
        if (undecodedFamilies.size() < MAX_UNDECODED_FAMILIES) {
            undecodedFamilies.add(family);
        }
        count("not_decoded/" + (undecodedFamilies.contains(family) ? family : "other"), amount);
    }

    public void count(String counter, long amount) {
        if (amount > 0) {
            counters.merge(counter, amount, Long::sum);
        }
    }

    public void append(PeerEvent.Builder event) {
        PeerEvent built = event.build();
        bytes += built.getSerializedSize();
        batch.addEvents(built);
    }

    /** About the size of the batch so far. */
    public int bytes() {
        return bytes;
    }

    public boolean isFull() {
        return bytes >= FULL_BYTES;
    }

    /** Leaves a gap in the sequence, which tells the writer that something about the peer is missing. */
    public void markLoss() {
        sequence++;
    }

    /** Ends the batch and starts the next. */
    public PeerBatch take() {
        PeerBatch taken = batch.setPeer(identity)
                .setDistinguisherBytes(distinguisherBytes)
                .setSpeaker(speaker)
                .setSequence(++sequence)
                .setAsn((int) asn)
                .setBgpId(Objects.toString(bgpId, ""))
                .putAllCounters(counters)
                .build();
        batch = PeerBatch.newBuilder();
        attributeIndexes.clear();
        counters.clear();
        bytes = 0;
        return taken;
    }
}
