package io.ribwatch.collector.bgp;

import io.ribwatch.collector.session.EventSink;
import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.wire.bgp.BgpNeighbor;
import io.ribwatch.wire.bgp.Notification;
import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bmp.BmpFramer;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A session on a fake clock, with what it sends to the router and what is published of it. */
final class FakeCollector implements BgpSession.Listener, EventSink {
    static final IpAddress ROUTER = IpAddress.parse("192.0.2.1");

    /** With every router in {@code add-path-never}, which must not bear on a BGP session. */
    static final RouterSession.Rules RULES = new RouterSession.Rules("collector", false, 10, router -> false);

    final List<byte[]> sent = new ArrayList<>();
    final List<BmpRecord> records = new ArrayList<>();
    final List<String> deadLetters = new ArrayList<>();
    final List<String> ends = new ArrayList<>();
    final RouterSession events = RouterSession.overBgp(RULES, ROUTER, 1, this);
    final BgpSession session;
    Runnable onEstablished = () -> {};
    long nanos = -5;

    FakeCollector(long asn, IpAddress bgpId, long routersAsn) {
        session = new BgpSession(
                new BgpSession.Local(asn, bgpId, 90, Duration.ofSeconds(20)),
                new BgpNeighbor("edge1", ROUTER, routersAsn),
                () -> nanos,
                this);
    }

    FakeCollector hears(byte[]... messages) {
        ByteWriter stream = new ByteWriter();
        Stream.of(messages).forEach(stream::bytes);
        session.receive(ByteBuffer.wrap(stream.toBytes()));
        events.flush(1);
        return this;
    }

    void waits(int seconds) {
        for (int second = 0; second < seconds; second++) {
            nanos += Duration.ofSeconds(1).toNanos();
            session.tick();
        }
    }

    List<byte[]> sent(int type) {
        return sent.stream().filter(message -> BgpFramer.type(message) == type).toList();
    }

    Open offer() throws MalformedException {
        return Open.read(new ByteReader(sent.get(0), "the OPEN"));
    }

    Notification notification() throws MalformedException {
        return Notification.read(new ByteReader(sent.get(sent.size() - 1), "the last message"));
    }

    List<PeerEvent> peerEvents() {
        return records.stream()
                .flatMap(record -> record.getPeer().getEventsList().stream())
                .toList();
    }

    List<String> routes() {
        return peerEvents().stream()
                .map(PeerEvent::getAnnounced)
                .flatMap(event -> event.getRoutesList().stream()
                        .map(route -> event.getView() + " " + route.getPrefix() + " " + route.getPathId()))
                .toList();
    }

    @Override
    public void send(byte[] bgp) {
        ByteBuffer bytes = ByteBuffer.wrap(bgp);
        while (bytes.hasRemaining()) {
            byte[] message = new byte[bytes.getShort(bytes.position() + 16)];
            bytes.get(message);
            sent.add(message);
        }
    }

    @Override
    public void established() {
        onEstablished.run();
    }

    @Override
    public void report(byte[] bmp) {
        ByteBuffer bytes = ByteBuffer.wrap(bmp);
        try {
            while (bytes.hasRemaining()) {
                events.accept(new BmpFramer(65 << 10).next(bytes), 1);
            }
        } catch (MalformedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void ended(String reason) {
        ends.add(reason);
    }

    @Override
    public int partitions() {
        return 1;
    }

    @Override
    public void aboutRouter(BmpRecord.Builder record) {
        records.add(record.build());
    }

    @Override
    public void aboutPeer(BmpRecord record) {
        records.add(record);
    }

    @Override
    public void deadLetter(DeadLetter letter) {
        deadLetters.add(letter.getCause());
    }

    @Override
    public void peerRefused() {
        throw new AssertionError("a session has one peer");
    }
}
