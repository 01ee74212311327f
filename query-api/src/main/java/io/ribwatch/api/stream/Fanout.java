package io.ribwatch.api.stream;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ribwatch.api.database.Database;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Refusals;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Hands changes to the listeners that want them. Each is looked up once, and only if somebody may want it. */
final class Fanout {
    private static final int BATCH = 256;

    private record Wanted(ChangeRecord record, Change change, List<Listener> listeners) {}

    private final Database database;
    private final ObjectMapper json;
    private final List<Wanted> batch = new ArrayList<>();
    private final Map<Listener, Integer> lookups = new HashMap<>();

    Fanout(Database database, ObjectMapper json) {
        this.database = database;
        this.json = json;
    }

    void add(ChangeRecord record, List<Listener> listeners) {
        for (Change change : record.getChangesList()) {
            List<Listener> concerned = listeners.stream()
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
            deliver();
        } catch (RuntimeException e) {
            String detail = Refusals.explain(e).detail();
            batch.forEach(wanted -> wanted.listeners().forEach(listener -> listener.drop("unavailable", detail)));
        }
        batch.clear();
    }

    private void deliver() {
        List<Change> routes =
                batch.stream().map(Wanted::change).filter(Change::hasRoute).toList();
        List<io.ribwatch.api.history.Change> described = routes.isEmpty()
                ? List.of()
                : io.ribwatch.api.history.Change.ofEvents(database, routes)
                        .await()
                        .indefinitely();
        if (described.size() != routes.size()) {
            throw ProblemException.unavailable("The database lacks a table that Kafka has changes for.");
        }
        int next = 0;
        for (Wanted wanted : batch) {
            if (wanted.change().hasRoute()) {
                deliver(wanted, described.get(next++));
            } else {
                String message = Messages.state(wanted.record(), wanted.change());
                wanted.listeners().forEach(listener -> listener.send(message));
            }
        }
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
