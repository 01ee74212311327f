package io.ribwatch.simulator.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A router's best unicast routes. */
final class LocRib {
    private static final List<Family> FAMILIES = List.of(Family.IPV4_UNICAST, Family.IPV6_UNICAST);
    private static final int TABLE_NAME = 3;
    private static final Comparator<Attributes> PREFERENCE = Comparator.<Attributes>comparingInt(
                    route -> -requireNonNullElse(route.localPref(), 0))
            .thenComparingInt(route -> route.hops().size())
            .thenComparing(Attributes::nextHop);

    private final BmpWriter writer;
    private final Map<Prefix, Attributes> originated;
    private final List<Session> sessions;
    private final ImportPolicy policy;
    private final Map<Prefix, Attributes> best = new LinkedHashMap<>();

    LocRib(IpAddress routerId, Map<Prefix, Attributes> originated, List<Session> sessions, ImportPolicy policy) {
        writer = BmpWriter.peer(routerId.toString(), AsGraph.OWN).in(View.LOC_RIB);
        this.originated = originated;
        this.sessions = sessions;
        this.policy = policy;
    }

    void dump(Consumer<byte[]> out) {
        best.clear();
        Stream.concat(originated.keySet().stream(), sessions.stream().flatMap(s -> s.received.keySet().stream()))
                .forEach(prefix -> best.computeIfAbsent(prefix, this::choose));
        byte[] open = BmpWriter.open(AsGraph.OWN, 0, writer.header().bgpId(), Session.multiprotocol(FAMILIES));
        out.accept(writer.up(
                open,
                open,
                new ByteWriter().tlv(TABLE_NAME, "global".getBytes(UTF_8)).toBytes()));
        Monitoring.table(writer, best, FAMILIES, out);
    }

    /** Reports the prefix's best route, if it has changed. */
    void decide(Prefix prefix, Consumer<byte[]> out) {
        Attributes after = choose(prefix);
        Monitoring.change(writer, prefix, after == null ? best.remove(prefix) : best.put(prefix, after), after, out);
    }

    int size() {
        return best.size();
    }

    byte[] statistics() {
        return Monitoring.statistics(writer, Map.of(Monitoring.LOC_RIB_ROUTES, best.size()));
    }

    private @Nullable Attributes choose(Prefix prefix) {
        if (originated.containsKey(prefix)) {
            return originated.get(prefix);
        }
        return sessions.stream()
                .filter(Session::isUp)
                .flatMap(session -> Stream.ofNullable(policy.apply(session, prefix, session.received.get(prefix))))
                .min(PREFERENCE)
                .orElse(null);
    }
}
