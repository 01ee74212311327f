package io.ribwatch.wire.samples;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bmp.BmpFramer;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpReader;
import io.ribwatch.wire.bmp.PeerHeader;
import io.ribwatch.wire.bmp.PeerKey;
import io.ribwatch.wire.bmp.PeerSession;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.nlri.NlriList;
import io.ribwatch.wire.update.Update;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Reads a BMP stream as a collector would, and keeps what it saw. */
public final class Station {
    public record Route(
            PeerKey peer, View view, Family family, long pathId, RouteDistinguisher rd, Prefix prefix, String key) {}

    public final List<BmpMessage> messages = new ArrayList<>();
    public final List<Update> updates = new ArrayList<>();
    public final List<String> faults = new ArrayList<>();
    public final List<List<String>> pathStatus = new ArrayList<>();
    public final Map<String, Integer> messageCounts = new TreeMap<>();
    public final Map<String, Integer> announced = new TreeMap<>();
    public final Map<String, Integer> withdrawn = new TreeMap<>();
    public final Set<Route> held = new HashSet<>();

    private final BmpFramer framer = new BmpFramer(1 << 20);
    private final Map<PeerKey, PeerSession> sessions = new HashMap<>();

    public Station feed(byte[]... chunks) throws MalformedException {
        for (byte[] bytes : chunks) {
            ByteBuffer chunk = ByteBuffer.wrap(bytes);
            for (byte[] raw = framer.next(chunk); raw != null; raw = framer.next(chunk)) {
                messageCounts.merge(BmpMessage.typeName(BmpReader.type(raw)), 1, Integer::sum);
                BmpMessage message = BmpReader.read(raw);
                while (message != null) {
                    accept(message);
                    message = message instanceof BmpMessage.AboutPeer aboutPeer ? aboutPeer.next() : null;
                }
            }
        }
        return this;
    }

    public int pendingBytes() {
        return framer.pendingBytes();
    }

    private void accept(BmpMessage message) throws MalformedException {
        messages.add(message);
        if (message instanceof BmpMessage.PeerUp up) {
            session(up).peerUp(up);
            Optional.ofNullable(up.fault()).ifPresent(faults::add);
        } else if (message instanceof BmpMessage.PeerDown down) {
            session(down).peerDown();
            held.removeIf(route -> route.peer.equals(down.peer().key()));
        } else if (message instanceof BmpMessage.Unreadable unreadable) {
            faults.add(unreadable.cause());
        } else if (message instanceof BmpMessage.RouteMonitoring monitoring) {
            apply(monitoring, session(monitoring).read(monitoring));
        }
    }

    private PeerSession session(BmpMessage.AboutPeer message) {
        return sessions.computeIfAbsent(message.peer().key(), key -> new PeerSession(null));
    }

    private void apply(BmpMessage.RouteMonitoring message, Update update) {
        updates.add(update);
        faults.addAll(update.faults());
        for (Update.Withdrawal withdrawal : update.withdrawals()) {
            withdrawal
                    .routes()
                    .forEach(nlri -> held.remove(count(withdrawn, message.peer(), withdrawal.family(), nlri)));
        }
        for (Update.Announcement announcement : update.announcements()) {
            NlriList list = announcement.list();
            list.routes().forEach(nlri -> held.add(count(announced, message.peer(), announcement.family(), nlri)));
            list.positions()
                    .forEach(at -> pathStatus.add(message.tlvs().pathStatus(announcement.firstPosition() + at)));
        }
    }

    private static Route count(Map<String, Integer> counts, PeerHeader peer, Family family, Nlri nlri) {
        counts.merge(family.afi() + "/" + family.safi(), 1, Integer::sum);
        return new Route(peer.key(), peer.view(), family, nlri.pathId(), nlri.rd(), nlri.prefix(), nlri.key());
    }
}
