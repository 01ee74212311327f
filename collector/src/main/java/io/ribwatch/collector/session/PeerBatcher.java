package io.ribwatch.collector.session;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.EndOfRib;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.events.v1.RoutesAnnounced;
import io.ribwatch.events.v1.RoutesWithdrawn;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.PeerHeader;
import io.ribwatch.wire.bmp.PeerKey;
import io.ribwatch.wire.bmp.PeerSession;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.Update;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects one peer's events into batches, each numbered and holding every attribute set it refers to once. */
final class PeerBatcher {
    private static final int FULL_BYTES = 256 << 10;

    /** Bounds the counters that a peer can create by naming ever new families. */
    private static final int MAX_UNDECODED_FAMILIES = 32;

    record Outcome(int routes, List<String> faults) {}

    private final PeerIdentity identity;
    private final PeerSession session;
    private final Map<ByteString, Integer> attributeIndexes = new HashMap<>();
    private final Map<String, Long> counters = new HashMap<>();
    private final Set<Family> undecodedFamilies = new HashSet<>();
    private PeerBatch.Builder batch = PeerBatch.newBuilder();
    private @Nullable IpAddress bgpId;
    private long asn;
    private long sequence;
    private int bytes;

    PeerBatcher(PeerKey key, @Nullable Boolean forcedPathIds) {
        identity = PeerIdentity.newBuilder()
                .setType(PeerKey.typeName(key.type()))
                .setDistinguisher(key.distinguisher().toString())
                .setAddress(key.address().toString())
                .build();
        session = new PeerSession(forcedPathIds);
    }

    Outcome add(BmpMessage.AboutPeer message, long now) {
        PeerHeader header = message.peer();
        asn = header.asn() != 0 ? header.asn() : asn;
        bgpId = header.bgpId().isZero() ? bgpId : header.bgpId();
        String fault = null;
        if (message instanceof BmpMessage.RouteMonitoring monitoring) {
            try {
                return addUpdate(monitoring, session.read(monitoring), now);
            } catch (MalformedException e) {
                fault = "the UPDATE is skipped: " + e.getMessage();
            }
        } else if (message instanceof BmpMessage.PeerUp up) {
            session.peerUp(up);
            append(event(header, now).setUp(SessionEvents.up(up)));
            fault = up.fault();
        } else if (message instanceof BmpMessage.PeerDown down) {
            session.peerDown();
            append(event(header, now).setDown(SessionEvents.down(down)));
        } else if (message instanceof BmpMessage.Statistics statistics) {
            append(event(header, now).setStatistics(SessionEvents.statistics(statistics)));
            count("skipped_statistics", statistics.skipped());
            count("skipped_statistics", (long) statistics.counters().size() - SessionEvents.MAX_STATISTICS);
        } else if (message instanceof BmpMessage.RouteMirroring) {
            count("mirrored", 1);
        } else if (message instanceof BmpMessage.Unreadable unreadable) {
            fault = "the message is skipped: " + unreadable.cause();
        }
        count("malformed", fault == null ? 0 : 1);
        return new Outcome(0, fault == null ? List.of() : List.of(fault));
    }

    private Outcome addUpdate(BmpMessage.RouteMonitoring message, Update update, long now) {
        PeerHeader header = message.peer();
        String view = header.view().toString();
        int routes = 0;
        for (Update.Withdrawal withdrawal : update.withdrawals()) {
            String family = withdrawal.family().toString();
            append(event(header, now)
                    .setWithdrawn(RoutesWithdrawn.newBuilder()
                            .setView(view)
                            .setFamily(family)
                            .addAllRoutes(RouteEvents.withdrawn(withdrawal, update))));
            count("withdrawn/" + family, withdrawal.routes().size());
            routes += withdrawal.routes().size();
        }
        for (Update.Announcement announcement : update.announcements()) {
            String family = announcement.family().toString();
            append(event(header, now)
                    .setAnnounced(RoutesAnnounced.newBuilder()
                            .setView(view)
                            .setFamily(family)
                            .setAttributeSet(attributeIndex(announcement, session.localAsn(header)))
                            .addAllRoutes(RouteEvents.announced(announcement, message.tlvs()))));
            count("announced/" + family, announcement.list().routes().size());
            routes += announcement.list().routes().size();
        }
        Family ended = update.endOfRib();
        if (ended != null) {
            append(event(header, now)
                    .setEndOfRib(EndOfRib.newBuilder().setView(view).setFamily(ended.toString())));
        }
        update.notDecoded().forEach(this::countNotDecoded);
        count("malformed", update.faults().isEmpty() ? 0 : 1);
        return new Outcome(routes, update.faults());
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

    private void count(String counter, long amount) {
        if (amount > 0) {
            counters.merge(counter, amount, Long::sum);
        }
    }

    private static PeerEvent.Builder event(PeerHeader header, long now) {
        return PeerEvent.newBuilder().setTimeMicros(now).setRouterTimeMicros(header.timeMicros());
    }

    private void append(PeerEvent.Builder event) {
        PeerEvent built = event.build();
        bytes += built.getSerializedSize();
        batch.addEvents(built);
    }

    boolean isFull() {
        return bytes >= FULL_BYTES;
    }

    /** Ends the batch and starts the next. */
    PeerBatch take() {
        PeerBatch taken = batch.setPeer(identity)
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
