package io.ribwatch.api.stream;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ribwatch.api.database.Database;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Refusals;
import io.ribwatch.api.known.Networks;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.Allowance;
import io.ribwatch.ribpostgres.read.NoRoomException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Hands the changes of one poll to the listeners that want them. Each is looked up once, and only if somebody may want it.
 * Look-ups go to the primary, since a replica could still lack what a change refers to.
 */
final class Fanout {
    private static final int BATCH = 256;

    /** For the rows of one lookup. There is one at a time, so it need not compete with requests. */
    private static final long LOOKUP_BYTES = 4 << 20;

    private record Wanted(ChangeRecord record, Change change, List<Listener> listeners) {}

    private final Database database;
    private final Networks networks;
    private final ObjectMapper json;
    private final List<Wanted> batch = new ArrayList<>();
    private final Map<Listener, Integer> lookups = new HashMap<>();
    private @Nullable Network network;

    Fanout(Database database, Networks networks, ObjectMapper json) {
        this.database = database;
        this.networks = networks;
        this.json = json;
    }

    void add(ChangeRecord record, List<Listener> listeners) {
        List<Listener> ofPeer = listeners.stream()
                .filter(listener -> !listener.isGone() && follows(listener, record))
                .toList();
        for (Change change : record.getChangesList()) {
            List<Listener> concerned = ofPeer.stream()
                    .filter(listener -> !listener.isGone() && listener.filter.concerns(record, change))
                    .toList();
            if (!concerned.isEmpty()) {
                batch.add(new Wanted(record, change, concerned));
            }
            if (batch.size() == BATCH) {
                flush();
            }
        }
    }

    private boolean follows(Listener listener, ChangeRecord record) {
        try {
            return listener.filter.followsNeighbor(record, this::network);
        } catch (RuntimeException e) {
            listener.drop("unavailable", Refusals.explain(e).detail());
            return false;
        }
    }

    /** The poll's changes were committed before it, so the network has their peers. Blocks for the database once. */
    private Network network() {
        if (network == null) {
            network = database.readPrimary(networks::read).await().indefinitely();
        }
        return network;
    }

    /** The listener that has caused the most lookups, if they fill a batch. */
    Optional<Listener> costliest() {
        return lookups.entrySet().stream()
                .filter(entry -> entry.getValue() >= BATCH)
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey);
    }

    /** Blocks for the database. */
    void flush() {
        try {
            deliver(batch);
        } catch (RuntimeException e) {
            String detail = Refusals.explain(e).detail();
            batch.forEach(wanted -> wanted.listeners().forEach(listener -> listener.drop("unavailable", detail)));
        }
        batch.clear();
    }

    /** Changes with large attributes are looked up in halves, until they fit. */
    private void deliver(List<Wanted> part) {
        if (part.isEmpty()) {
            return;
        }
        List<Change> routes =
                part.stream().map(Wanted::change).filter(Change::hasRoute).toList();
        Optional<List<io.ribwatch.api.history.Change>> found = lookUp(routes);
        if (found.isEmpty()) {
            deliver(part.subList(0, part.size() / 2));
            deliver(part.subList(part.size() / 2, part.size()));
            return;
        }
        List<io.ribwatch.api.history.Change> described = found.get();
        if (described.size() != routes.size()) {
            throw ProblemException.unavailable("The database lacks a table that Kafka has changes for.");
        }
        int next = 0;
        for (Wanted wanted : part) {
            if (wanted.change().hasRoute()) {
                deliver(wanted, described.get(next++));
            } else {
                String message = Messages.state(wanted.record(), wanted.change(), network());
                wanted.listeners().forEach(listener -> listener.send(message));
            }
        }
    }

    /** Empty if the rows do not fit. */
    private Optional<List<io.ribwatch.api.history.Change>> lookUp(List<Change> routes) {
        if (routes.isEmpty()) {
            return Optional.of(List.of());
        }
        Network known = network();
        Allowance room = routes.size() == 1 ? Allowance.unlimited() : Allowance.of(LOOKUP_BYTES);
        return database.readPrimary(
                        snapshot -> io.ribwatch.api.history.Change.ofEvents(snapshot.within(room), known, routes)
                                .map(Optional::of)
                                .onFailure(NoRoomException.class)
                                .recoverWithItem(Optional.empty()))
                .await()
                .indefinitely();
    }

    private void deliver(Wanted wanted, io.ribwatch.api.history.Change route) {
        String message = null;
        for (Listener listener : wanted.listeners()) {
            lookups.merge(listener, 1, Integer::sum);
            if (listener.filter.accepts(route.difference())) {
                if (message == null) {
                    message = Messages.route(
                            json.valueToTree(route), wanted.change().getRoute().getChange());
                }
                listener.send(message);
            }
        }
    }
}
