package io.ribwatch.simulator.demo;

import static java.util.Objects.requireNonNull;

import io.ribwatch.rpki.Vrp;
import io.ribwatch.wire.net.Prefix;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** What goes wrong, and when. Times count from the moment at which the first tables are stored. */
final class Story {
    static final Duration PERIOD = Duration.ofMinutes(20);
    static final Prefix MORE_SPECIFIC = Prefix.parse("203.0.113.0/25");
    static final int HIJACK_SECOND = 30;
    static final int LEAK_SECOND = 50;
    static final int MENDED_SECOND = 110;
    static final long LEAKED_FROM = 64_501;
    static final long LEAKED_TO = 64_502;
    static final int LEAKED_ROUTES = 40;
    private static final long FLAPPING = 64_516;
    private static final int NEW_ROAS = 5;

    /** By neighbour, its path to the hijacker. */
    private static final Map<Long, String> TO_HIJACKER = Map.of(
            64_503L, "64503 64580 64666",
            64_513L, "64513 64580 64666",
            64_582L, "64582 64580 64666",
            64_583L, "64583 64505 64503 64580 64666");
    /** Those to whom the hijacker is nearer than the ISP. */
    private static final List<Long> MISLED = List.of(64_503L, 64_513L, 64_582L);
    /** Those who pass on a /25. */
    private static final List<Long> UNFILTERED = List.of(64_513L, 64_582L, 64_583L);

    private record Act(int second, Runnable action) {}

    private final Isp isp;
    private final Consumer<String> narrator;
    private final List<Act> acts = new ArrayList<>();
    private long played;
    private boolean hijacked;

    /** @param publisher takes the whole set of ROAs whenever it changes */
    Story(Isp isp, boolean recovers, Consumer<List<Vrp>> publisher, Consumer<String> narrator) {
        this.isp = isp;
        this.narrator = narrator;
        acts.add(new Act(0, this::shutDownCustomer));
        List<Vrp> more = Stream.concat(
                        isp.roas.stream(),
                        isp.world.addresses.unsigned().stream().limit(NEW_ROAS))
                .toList();
        acts.add(new Act(15, () -> publisher.accept(more)));
        acts.add(new Act(900, () -> publisher.accept(isp.roas)));
        acts.add(new Act(HIJACK_SECOND, this::hijack));
        if (recovers) {
            acts.add(new Act(390, this::recover));
        }
        acts.add(new Act(45, () -> narrator.accept("the session with AS" + FLAPPING + " starts to flap")));
        flap(45, 80, Session.Closure.HOLD_TIMER);
        flap(90, 96, Session.Closure.BFD_DOWN);
        flap(105, 111, Session.Closure.BFD_DOWN);
        flap(135, 150, Session.Closure.HOLD_TIMER);
        acts.add(new Act(LEAK_SECOND, this::leak));
        acts.add(new Act(MENDED_SECOND, this::mend));
        acts.sort(Comparator.comparingInt(Act::second));
    }

    /** Plays what is due by this time, and has not been played. */
    void advance(Duration time) {
        while (true) {
            Act next = acts.get((int) (played % acts.size()));
            if (PERIOD.multipliedBy(played / acts.size())
                            .plusSeconds(next.second)
                            .compareTo(time)
                    > 0) {
                return;
            }
            played++;
            next.action.run();
        }
    }

    private void flap(int down, int up, Session.Closure closure) {
        acts.add(new Act(down, () -> isp.neighbor(FLAPPING).setState(closure)));
        acts.add(new Act(up, () -> isp.neighbor(FLAPPING).setState(null)));
    }

    private void shutDownCustomer() {
        isp.neighbor(64_602)
                .setState(Session.Closure.shutdown("Maintenance CHG-2041: moving to a new rack, back tomorrow"));
        isp.exports.apply();
    }

    /** The routes enter the network on one router and leave it on another. */
    private void leak() {
        narrator.accept("a wrong export policy on " + isp.neighbor(LEAKED_TO).router().name + " sends routes of AS"
                + LEAKED_FROM + " to AS" + LEAKED_TO);
        Map<Prefix, Attributes> routes = new LinkedHashMap<>();
        isp.neighbor(LEAKED_FROM).accepted().entrySet().stream()
                .filter(route -> !route.getValue().hops().contains(LEAKED_TO))
                .limit(LEAKED_ROUTES)
                .forEach(route -> routes.put(route.getKey(), route.getValue()));
        isp.exports.leak(LEAKED_TO, routes);
    }

    private void mend() {
        narrator.accept("the export policy toward AS" + LEAKED_TO + " is mended");
        isp.exports.leak(LEAKED_TO, Map.of());
    }

    private void hijack() {
        if (!hijacked) {
            hijacked = true;
            narrator.accept("AS" + AsGraph.HIJACKER + " hijacks " + Isp.WATCHED);
            MISLED.forEach(asn -> isp.neighbor(asn).announce(Isp.WATCHED, requireNonNull(TO_HIJACKER.get(asn))));
            UNFILTERED.forEach(asn -> isp.neighbor(asn).announce(MORE_SPECIFIC, requireNonNull(TO_HIJACKER.get(asn))));
        }
    }

    private void recover() {
        hijacked = false;
        narrator.accept("the hijack of " + Isp.WATCHED + " ends");
        UNFILTERED.forEach(asn -> isp.neighbor(asn).withdraw(MORE_SPECIFIC));
        for (long asn : MISLED) {
            String path = Isp.WAY_BACK.get(asn);
            if (path == null) {
                isp.neighbor(asn).withdraw(Isp.WATCHED);
            } else {
                isp.neighbor(asn).announce(Isp.WATCHED, path);
            }
        }
    }
}
