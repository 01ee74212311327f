package io.ribwatch.model;

import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.bmp.View;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What one router's peers, tables and history should be, said route by route and as simply as it can be. It has no
 * generations, batches or storage. A route is its origin AS, and a table is named by its peer's address and its view.
 */
final class Model {
    static final Duration QUIET = Duration.ofSeconds(60);
    static final Duration MAX_DUMP = Duration.ofHours(1);
    static final Duration HEARTBEAT = Duration.ofSeconds(30);
    static final Duration EXPIRY = Duration.ofHours(24);
    static final Duration PEER_EXPIRY = Duration.ofDays(2);

    record Route(long origin, boolean stale) {}

    /** By table and prefix, the changes in order, each as the origins before and after. */
    final Map<String, List<String>> history = new TreeMap<>();

    /** By prefix and origin, when a table last ceased to show it. */
    final Map<String, Instant> lastSeen = new TreeMap<>();

    private final Map<String, Peer> peers = new TreeMap<>();
    private final InstantSource clock;
    private boolean connected;

    Model(InstantSource clock) {
        this.clock = clock;
    }

    final class Peer {
        private final String address;
        private final Map<View, Table> tables = new EnumMap<>(View.class);
        private PeerState said = PeerState.UNKNOWN;
        private boolean reported;
        private boolean lost;
        private Instant dumpOpened;
        private Instant progress;
        private Instant downSince;

        private Peer(String address) {
            this.address = address;
        }

        void up() {
            said = PeerState.UP;
            reported = true;
            openDump();
            tables.values().forEach(Table::up);
        }

        /** A Peer Up of another TCP session, with no Peer Down before it. */
        void newSession() {
            lost = false;
            tables.values().forEach(Table::awaitDump);
            up();
        }

        void retire() {
            down();
            said = PeerState.RETIRED;
            tables.values().forEach(Table::giveUp);
        }

        void retireOnRequest() {
            if (state() != PeerState.UP && said != PeerState.RETIRED) {
                boolean mayGoOn = said == PeerState.UP && !connected;
                retire();
                lost = mayGoOn;
            }
        }

        private PeerState state() {
            return said == PeerState.UP && !(connected && reported) ? PeerState.UNKNOWN : said;
        }

        private boolean hasEnded() {
            return said == PeerState.DOWN || said == PeerState.RETIRED;
        }

        void down() {
            if (!hasEnded()) {
                said = PeerState.DOWN;
                downSince = clock.instant();
            }
            lost = false;
            dumpOpened = null;
            tables.values().forEach(Table::down);
        }

        void announce(View view, String prefix, long origin) {
            sawRoutes();
            table(view).announce(prefix, origin);
        }

        void withdraw(View view, String prefix) {
            if (!hasEnded()) {
                sawRoutes();
                Optional.ofNullable(tables.get(view)).ifPresent(table -> table.withdraw(prefix));
            }
        }

        void endOfRib(View view) {
            if (!hasEnded()) {
                sawRoutes();
                Table table = table(view);
                if (!lost) {
                    table.endDump();
                }
            }
        }

        void loseRecords() {
            lost = true;
        }

        private void sawRoutes() {
            if (said != PeerState.UP || !reported) {
                up();
            }
        }

        private void openDump() {
            dumpOpened = clock.instant();
            progress = dumpOpened;
        }

        private Table table(View view) {
            return tables.computeIfAbsent(view, absent -> new Table(this, address + " " + view, dumpOpened != null));
        }

        private void heartbeat(Instant busy) {
            if (dumpOpened != null
                    && !lost
                    && ((passed(QUIET, progress) && passed(QUIET, busy)) || passed(MAX_DUMP, dumpOpened))) {
                dumpOpened = null;
                if (said == PeerState.UP && !reported) {
                    down();
                } else {
                    tables.values().forEach(Table::endDump);
                }
            }
        }
    }

    private final class Table {
        final Peer peer;
        final String name;

        /** The last that was said of each prefix, whether or not a Peer Down has hidden it since. */
        final Map<String, Long> known = new TreeMap<>();

        final Set<String> visible = new HashSet<>();
        final Set<String> confirmed = new HashSet<>();

        /** The prefixes of the first dump, until the table is told to give up what it no longer shows. */
        final Set<String> dumped = new HashSet<>();

        /** Those that were given up, and that the sweep need not have reached yet. */
        final Set<String> unswept = new HashSet<>();

        boolean down;
        boolean dumping;
        boolean firstDump;
        TableState lastState;
        Instant since;

        Table(Peer peer, String name, boolean dumping) {
            this.peer = peer;
            this.name = name;
            this.dumping = dumping;
            firstDump = dumping;
        }

        void announce(String prefix, long origin) {
            up();
            boolean partOfFirstDump = firstDump && dumped.add(prefix);
            if (known.containsKey(prefix) && !confirmed.contains(prefix)) {
                peer.progress = clock.instant();
            }
            hide(prefix);
            Long before = known.put(prefix, origin);
            visible.add(prefix);
            confirmed.add(prefix);
            unswept.remove(prefix);
            if (!firstDump) {
                dumped.remove(prefix);
            }
            if (!partOfFirstDump && (before == null || before != origin)) {
                record(prefix, before, origin);
            }
        }

        void withdraw(String prefix) {
            if (hide(prefix)) {
                record(prefix, known.remove(prefix), null);
            }
        }

        void up() {
            dumping |= down;
            down = false;
        }

        void down() {
            List.copyOf(visible).forEach(this::hide);
            down = true;
            firstDump = false;
        }

        void awaitDump() {
            confirmed.clear();
            dumping = true;
        }

        void endDump() {
            if (dumping && !down) {
                List.copyOf(visible).stream()
                        .filter(prefix -> !confirmed.contains(prefix))
                        .forEach(this::hide);
                giveUp();
                dumping = false;
                firstDump = false;
            }
        }

        void giveUp() {
            dumped.stream().filter(prefix -> !known.containsKey(prefix)).forEach(unswept::add);
            dumped.clear();
            for (String prefix : List.copyOf(known.keySet())) {
                if (!visible.contains(prefix)) {
                    record(prefix, known.remove(prefix), null);
                    unswept.add(prefix);
                }
            }
        }

        void expire() {
            if (passed(EXPIRY, since) && (down || !connected)) {
                peer.lost &= down;
                down();
                giveUp();
            }
        }

        private boolean hide(String prefix) {
            confirmed.remove(prefix);
            if (visible.contains(prefix)) {
                lastSeen.put(prefix + " " + known.get(prefix), clock.instant());
            }
            return visible.remove(prefix);
        }

        private void record(String prefix, Long before, Long after) {
            history.computeIfAbsent(name + " " + prefix, absent -> new ArrayList<>())
                    .add(before + " " + after);
        }

        TableState state() {
            if (down) {
                return TableState.DOWN;
            }
            if (!connected || !peer.reported || peer.lost) {
                return TableState.STALE;
            }
            return dumping ? TableState.SYNCING : TableState.SYNCED;
        }
    }

    Peer peer(String address) {
        return peers.computeIfAbsent(address, Peer::new);
    }

    void connect() {
        connected = true;
        for (Peer peer : peers.values()) {
            peer.reported = false;
            peer.lost = false;
            peer.openDump();
        }
        tables().forEach(Table::awaitDump);
    }

    /** The connection has closed, or its collector has fallen silent. */
    void disconnect() {
        connected = false;
    }

    /** A silent collector speaks again. The router will not repeat what has expired meanwhile. */
    void resume() {
        connected = true;
        tables().forEach(table -> table.peer.lost |= table.down && table.peer.said == PeerState.UP);
    }

    void retire() {
        peers.values().forEach(Peer::retire);
    }

    /** @param busy when the connection last ran at the pace of a dump */
    void heartbeat(Instant busy) {
        if (connected) {
            peers.values().forEach(peer -> peer.heartbeat(busy));
        }
    }

    void tick() {
        peers.values().stream()
                .filter(peer -> peer.said == PeerState.DOWN && passed(PEER_EXPIRY, peer.downSince))
                .forEach(Peer::retire);
        tables().forEach(Table::expire);
    }

    void swept() {
        tables().forEach(table -> table.unswept.clear());
    }

    /** Notes since when each table has had its state. */
    void watch() {
        tables().filter(table -> table.state() != table.lastState).forEach(table -> {
            table.lastState = table.state();
            table.since = clock.instant();
        });
    }

    /** By table and prefix. */
    Map<String, Route> routes() {
        Map<String, Route> routes = new TreeMap<>();
        tables().forEach(table -> table.visible.forEach(prefix -> routes.put(
                table.name + " " + prefix,
                new Route(
                        table.known.get(prefix),
                        table.state() == TableState.STALE || !table.confirmed.contains(prefix)))));
        return routes;
    }

    /** The states that each table may have. How far the sweep has come is left open. */
    Map<String, Set<TableState>> tableStates() {
        return tables().collect(Collectors.toMap(
                table -> table.name,
                table -> table.state() == TableState.SYNCED && !table.unswept.isEmpty()
                        ? Set.of(TableState.SYNCING, TableState.SYNCED)
                        : Set.of(table.state())));
    }

    Map<String, Long> sizes() {
        return tables().collect(Collectors.toMap(table -> table.name, table -> (long) table.visible.size()));
    }

    Map<String, PeerState> peerStates() {
        return peers.values().stream().collect(Collectors.toMap(peer -> peer.address, Peer::state));
    }

    private Stream<Table> tables() {
        return peers.values().stream().flatMap(peer -> peer.tables.values().stream());
    }

    private boolean passed(Duration time, Instant since) {
        return !clock.instant().isBefore(since.plus(time));
    }
}
