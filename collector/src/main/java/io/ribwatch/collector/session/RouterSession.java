package io.ribwatch.collector.session;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.ConnectionClosed;
import io.ribwatch.events.v1.ConnectionOpened;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpReader;
import io.ribwatch.wire.bmp.PeerKey;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One BMP connection, from messages to events. It knows nothing of sockets or Kafka, and is used by one thread at a
 * time.
 */
public final class RouterSession {
    private static final int MAX_NAME = 255;
    private static final int MAX_TEXT = 4096;
    private static final int MAX_INFORMATION = 16;
    private static final int MAX_FAULTS = 16;

    /**
     * @param pathIds for a router's name or address, whether its routes carry path IDs; null to work it out
     */
    public record Rules(
            String collector, boolean identifyByName, int maxPeers, Function<String, @Nullable Boolean> pathIds) {}

    private final Rules rules;
    private final IpAddress source;
    private final long connectionId;
    private final EventSink sink;
    private final boolean overBgp;
    private final RouterPeers peers = new RouterPeers();
    private final Set<PeerBatcher> unflushed = new LinkedHashSet<>();
    private final Map<String, Long> messages = new HashMap<>();
    private @Nullable BmpConnection connection;
    private @Nullable RemovedNeighbors removedNeighbors;
    private @Nullable String termination;
    private long routes;

    public RouterSession(Rules rules, IpAddress source, long connectionId, EventSink sink) {
        this(rules, source, connectionId, sink, false);
    }

    /** For a BGP session that is told of in BMP. */
    public static RouterSession overBgp(Rules rules, IpAddress source, long connectionId, EventSink sink) {
        return new RouterSession(rules, source, connectionId, sink, true);
    }

    private RouterSession(Rules rules, IpAddress source, long connectionId, EventSink sink, boolean overBgp) {
        this.overBgp = overBgp;
        this.rules = rules;
        this.source = source;
        this.connectionId = connectionId;
        this.sink = sink;
    }

    /** Takes one framed message, received at {@code now}. */
    public void accept(byte[] raw, long now) {
        count(BmpMessage.typeName(BmpReader.type(raw)));
        BmpMessage message;
        try {
            message = BmpReader.read(raw);
        } catch (MalformedException e) {
            count("malformed");
            deadLetter(null, e.getMessage(), raw, now);
            return;
        }
        if (message instanceof BmpMessage.Initiation initiation) {
            open(initiation, now);
        } else if (message instanceof BmpMessage.Termination end) {
            termination = cut(end.reason(), MAX_TEXT);
        } else if (message instanceof BmpMessage.AboutPeer aboutPeer) {
            accept(aboutPeer, raw, now);
        }
    }

    private void accept(BmpMessage.AboutPeer message, byte[] raw, long now) {
        BmpConnection open = connection != null ? connection : open(new BmpMessage.Initiation("", "", List.of()), now);
        PeerKey key = message.peer().key();
        List<PeerBatcher> meant = peers.meantBy(message);
        if (meant.size() > 1) {
            meant.forEach(peer -> peer.mayHaveMissed(message, peers.hasDumpBegun()));
            unflushed.addAll(meant);
            deadLetter(
                    key,
                    "the message is skipped: " + meant.size()
                            + " peers have this link-local address, and its AS and BGP ID do not say which it is about",
                    raw,
                    now);
        } else if (meant.isEmpty() && peers.size() >= rules.maxPeers) {
            count("over_peer_limit");
            sink.peerRefused();
            deadLetter(
                    key,
                    "the router has more than " + rules.maxPeers
                            + " peers, so this one is ignored; raise ribwatch.collector.max-peers-per-router",
                    raw,
                    now);
        } else {
            PeerBatcher peer = meant.isEmpty() ? newPeer(open, message) : meant.get(0);
            List<String> faults = add(peer, message, now);
            if (!faults.isEmpty()) {
                deadLetter(key, String.join(". ", faults), raw, now);
            }
            if (removedNeighbors != null) {
                removedNeighbors.observe(peer, message).forEach((removed, down) -> add(removed, down, now));
            }
        }
    }

    private PeerBatcher newPeer(BmpConnection open, BmpMessage.AboutPeer first) {
        PeerBatcher peer = new PeerBatcher(first, forcedPathIds(open));
        peers.add(first, peer);
        return peer;
    }

    /** The overrides are for faults of a router's BMP. A BGP session has what the collector itself has negotiated. */
    private @Nullable Boolean forcedPathIds(BmpConnection open) {
        if (overBgp) {
            return null;
        }
        Boolean byName = rules.pathIds.apply(open.getRouter().getName());
        return byName != null ? byName : rules.pathIds.apply(source.toString());
    }

    /** Returns what was malformed. A batch may end between two UPDATEs of a message, so no record outgrows Kafka's. */
    private List<String> add(PeerBatcher peer, BmpMessage.AboutPeer message, long now) {
        List<String> faults = new ArrayList<>(0);
        for (BmpMessage.AboutPeer part = message; part != null; part = part.next()) {
            PeerBatcher.Outcome outcome = peer.add(part, now);
            routes += outcome.routes();
            if (faults.size() < MAX_FAULTS) {
                faults.addAll(outcome.faults());
            }
            if (peer.isFull()) {
                unflushed.remove(peer);
                publish(peer, now);
            } else {
                unflushed.add(peer);
            }
        }
        return faults;
    }

    /** The first usable message fixes who the router is. A later Initiation changes only its description. */
    private BmpConnection open(BmpMessage.Initiation initiation, long now) {
        if (connection == null) {
            String name = cut(initiation.name(), MAX_NAME);
            connection = BmpConnection.newBuilder()
                    .setId(connectionId)
                    .setStartedMicros(now)
                    .setCollector(rules.collector)
                    .setPartitions(sink.partitions())
                    .setRouter(RouterIdentity.newBuilder()
                            .setKey(routerKey(name))
                            .setName(name.isEmpty() ? source.toString() : name)
                            .setAddress(source.toString()))
                    .build();
            removedNeighbors = RemovedNeighbors.appliesTo(initiation.description()) ? new RemovedNeighbors() : null;
        }
        ConnectionOpened.Builder opened =
                ConnectionOpened.newBuilder().setDescription(cut(initiation.description(), MAX_TEXT));
        initiation.messages().stream()
                .limit(MAX_INFORMATION)
                .forEach(text -> opened.addInformation(cut(text, MAX_TEXT)));
        BmpConnection open = connection;
        sink.aboutRouter(record(now).setOpened(opened));
        return open;
    }

    /** A router's BGP session and its BMP tell of different peers, so they must never pass for one router's two connections. */
    private String routerKey(String name) {
        if (overBgp) {
            return "bgp " + source + "/" + name;
        }
        return (rules.identifyByName && !name.isEmpty() ? "" : source.toString()) + "/" + name;
    }

    /** About the size of what {@link #flush} would publish. */
    public long unflushedBytes() {
        return unflushed.stream().mapToLong(PeerBatcher::bytes).sum();
    }

    /** Publishes every batch that holds anything. */
    public void flush(long now) {
        List<PeerBatcher> due = List.copyOf(unflushed);
        unflushed.clear();
        due.forEach(peer -> publish(peer, now));
    }

    /** Publishes what is left, then the end of the connection. */
    public void close(String reason, long now) {
        if (connection != null) {
            flush(now);
            sink.aboutRouter(record(now)
                    .setClosed(ConnectionClosed.newBuilder().setReason(reason).putAllMessages(messages)));
        }
    }

    /** Null until a message has said, or failed to say, who the router is. */
    public @Nullable BmpConnection connection() {
        return connection;
    }

    /** The reason in the router's Termination, if it sent one. */
    public @Nullable String termination() {
        return termination;
    }

    public Map<String, Long> messages() {
        return Map.copyOf(messages);
    }

    /** Routes announced and withdrawn so far. */
    public long routes() {
        return routes;
    }

    private void publish(PeerBatcher peer, long now) {
        sink.aboutPeer(record(now).setPeer(peer.take()).build());
    }

    private BmpRecord.Builder record(long now) {
        return BmpRecord.newBuilder().setTimeMicros(now).setConnection(requireNonNull(connection));
    }

    private void count(String kind) {
        messages.merge(kind, 1L, Long::sum);
    }

    private void deadLetter(@Nullable PeerKey peer, String cause, byte[] raw, long now) {
        sink.deadLetter(DeadLetter.newBuilder()
                .setTimeMicros(now)
                .setService("collector")
                .setCause(cause)
                .setRouter(
                        connection == null
                                ? source.toString()
                                : connection.getRouter().getName())
                .setRouterAddress(source.toString())
                .setPeer(peer == null ? "" : peer.address().toString())
                .setRaw(ByteString.copyFrom(raw))
                .build());
    }

    /** Cuts between characters, never within one. */
    static String cut(String text, int characters) {
        return text.codePointCount(0, text.length()) <= characters
                ? text
                : text.substring(0, text.offsetByCodePoints(0, characters));
    }
}
