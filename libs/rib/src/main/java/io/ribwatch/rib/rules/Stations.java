package io.ribwatch.rib.rules;

import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.writer.StoredRedumps;
import io.ribwatch.events.writer.StoredStation;
import io.ribwatch.events.writer.StoredStations;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A router's connections: the one in use, the standbys, and those that no longer count. */
final class Stations {
    /** Room for restarted collectors' new connections, while their old ones are not yet known to be dead. */
    private static final int MAX_STANDBYS = 4;

    private static final int MAX_REMEMBERED = 16;

    final Redumps forRoutes;
    final Redumps forStandby;
    private final List<Station> standbys = new ArrayList<>();
    private final List<Long> dismissed;
    private final List<Long> closed;
    private Station inUse;

    /** @param inUse as the router's row has it, which counts for more than {@code stored} */
    Stations(Station inUse, StoredStations stored) {
        this.inUse = inUse;
        if (stored.getInUse().getConnection().getId() == inUse.id() && stored.hasInUse()) {
            // A router without a standby is not saved at each heartbeat.
            StoredStation saved = stored.getInUse();
            this.inUse = Station.of(
                    stored.getStandbysCount() > 0
                            ? saved
                            : saved.toBuilder().setBeatMicros(inUse.heardAt).build());
            this.inUse.link = inUse.link;
            this.inUse.heardAt = inUse.heardAt;
            stored.getStandbysList().forEach(standby -> standbys.add(Station.of(standby)));
        }
        dismissed = new ArrayList<>(stored.getDismissedList());
        closed = new ArrayList<>(stored.getClosedList());
        forRoutes = new Redumps(stored.getForRoutes());
        forStandby = new Redumps(stored.getForStandby());
    }

    StoredStations stored() {
        return StoredStations.newBuilder()
                .setInUse(inUse.stored())
                .addAllStandbys(standbys.stream().map(Station::stored).toList())
                .addAllDismissed(dismissed)
                .addAllClosed(closed)
                .setForRoutes(forRoutes.stored())
                .setForStandby(forStandby.stored())
                .build();
    }

    List<StoredRedumps> redumps() {
        return List.of(forRoutes.stored(), forStandby.stored());
    }

    Station inUse() {
        return inUse;
    }

    List<Station> standbys() {
        return List.copyOf(standbys);
    }

    boolean hasStandby() {
        return !standbys.isEmpty();
    }

    List<Station> all() {
        return Stream.concat(Stream.of(inUse), standbys.stream()).toList();
    }

    @Nullable
    Station find(long id) {
        return id == inUse.id()
                ? inUse
                : standbys.stream()
                        .filter(standby -> standby.id() == id)
                        .findAny()
                        .orElse(null);
    }

    Stream<Station> openBeside(Station station) {
        return all().stream().filter(other -> other != station && other.isOpen());
    }

    boolean isAlone(Station station) {
        return openBeside(station).findAny().isEmpty();
    }

    List<Long> dismissed() {
        return dismissed;
    }

    /** Whether a peer's records from both come to the same partition, and so can be compared. */
    boolean mayPair(BmpConnection other) {
        return other.getPartitions() > 0 && other.getPartitions() == inUse.connection.getPartitions();
    }

    /** The standby that is fittest to take over. */
    Optional<Station> successor() {
        return standbys.stream()
                .min(Comparator.comparing((Station standby) -> !standby.isOpen())
                        .thenComparing(standby -> standby.joining));
    }

    /** The standby that must go if another is to come: the one that has been unheard the longest. */
    Optional<Station> surplus() {
        return standbys.size() < MAX_STANDBYS
                ? Optional.empty()
                : standbys.stream().min(Comparator.comparingLong(standby -> standby.heardAt));
    }

    void add(Station standby) {
        standbys.add(standby);
    }

    /** The last one in use becomes a standby. */
    void use(Station next) {
        standbys.remove(next);
        standbys.add(0, inUse);
        inUse = next;
    }

    void dismiss(Station standby) {
        standbys.remove(standby);
        remember(standby.id(), dismissed);
    }

    void sawEndOf(long connection, long time) {
        if (dismissed.contains(connection)) {
            forStandby.notNeeded(time);
        }
        remember(connection, closed);
    }

    /** A heartbeat that was on its way may still name such a connection. */
    boolean hasEnded(long connection) {
        return closed.contains(connection);
    }

    private static void remember(long connection, List<Long> list) {
        list.add(connection);
        if (list.size() > MAX_REMEMBERED) {
            list.remove(0);
        }
    }
}
