package io.ribwatch.service.http;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Bounds the number of a port's connections, and the bytes that wait in direct memory for all of them to read. */
final class Connections {
    interface Connection {
        /** May be called on any thread. */
        void close(CloseReason reason);
    }

    private final int most;
    private final long mostUnsent;
    private final Consumer<CloseReason> counter;
    private final Map<Connection, Long> unsent = new LinkedHashMap<>();

    /** Those that wait for no answer, with the one that has been so for longest first. */
    private final Set<Connection> unused = new LinkedHashSet<>();

    private long allUnsent;

    Connections(int most, long mostUnsent, Consumer<CloseReason> counter) {
        this.most = most;
        this.mostUnsent = mostUnsent;
        this.counter = counter;
    }

    /** On a full port an unused connection makes way, so that idle clients cannot shut out a probe. */
    synchronized void add(Connection connection) {
        unsent.put(connection, 0L);
        unused.add(connection);
        if (unsent.size() > most) {
            close(unused.iterator().next(), CloseReason.TOO_MANY);
        }
    }

    synchronized void setUnused(Connection connection, boolean isUnused) {
        if (isUnused && unsent.containsKey(connection)) {
            unused.add(connection);
        } else {
            unused.remove(connection);
        }
    }

    /** Beyond the bound, the connection for which most bytes wait is closed. */
    synchronized void addUnsent(Connection connection, long bytes) {
        if (unsent.computeIfPresent(connection, (same, before) -> before + bytes) == null) {
            return;
        }
        allUnsent += bytes;
        while (allUnsent > mostUnsent) {
            close(
                    unsent.entrySet().stream()
                            .max(Comparator.comparingLong(Map.Entry::getValue))
                            .orElseThrow()
                            .getKey(),
                    CloseReason.MEMORY);
        }
    }

    synchronized void close(Connection connection, CloseReason reason) {
        if (remove(connection)) {
            counter.accept(reason);
            connection.close(reason);
        }
    }

    synchronized boolean remove(Connection connection) {
        unused.remove(connection);
        Long bytes = unsent.remove(connection);
        if (bytes == null) {
            return false;
        }
        allUnsent -= bytes;
        return true;
    }

    synchronized int size() {
        return unsent.size();
    }

    synchronized long unsentBytes() {
        return allUnsent;
    }
}
