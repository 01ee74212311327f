package io.ribwatch.system.history;

import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What one peer's tables and their history should be, as simply as it can be said. A route is its origin AS. */
final class Model {
    static final class Table {
        /** The last that was said of each prefix, whether or not a Peer Down has hidden it since. */
        final Map<String, Long> known = new TreeMap<>();

        final Set<String> visible = new HashSet<>();
        final Set<String> confirmed = new HashSet<>();
        final Set<String> everSeen = new HashSet<>();
        final Map<String, List<String>> history = new TreeMap<>();
        boolean dumping = true;
        boolean firstDump = true;

        private void record(String prefix, Long before, Long after) {
            String change = before == null ? "announce" : after == null ? "withdraw" : "update";
            history.computeIfAbsent(prefix, absent -> new ArrayList<>()).add(change + " " + before + " " + after);
        }
    }

    final BmpWriter writer;
    final Map<View, Table> tables = new EnumMap<>(View.class);
    private boolean down;

    Model(BmpWriter writer) {
        this.writer = writer;
    }

    void up() {
        down = false;
    }

    void down() {
        down = true;
        reconnect();
        for (Table table : tables.values()) {
            table.visible.clear();
            table.firstDump = false;
        }
    }

    void reconnect() {
        for (Table table : tables.values()) {
            table.confirmed.clear();
            table.dumping = true;
        }
    }

    void announce(View view, String prefix, long origin) {
        down = false;
        Table table = tables.computeIfAbsent(view, absent -> new Table());
        boolean dumped = table.everSeen.add(prefix) && table.firstDump;
        Long before = table.known.put(prefix, origin);
        table.visible.add(prefix);
        table.confirmed.add(prefix);
        if (!dumped && (before == null || before != origin)) {
            table.record(prefix, before, origin);
        }
    }

    void withdraw(View view, String prefix) {
        Table table = tables.get(view);
        if (table != null && table.visible.remove(prefix)) {
            table.record(prefix, table.known.remove(prefix), null);
        }
    }

    void endOfRib(View view) {
        if (down) {
            return;
        }
        Table table = tables.computeIfAbsent(view, absent -> new Table());
        for (String prefix : List.copyOf(table.known.keySet())) {
            if (table.dumping && !table.confirmed.contains(prefix)) {
                table.visible.remove(prefix);
                table.record(prefix, table.known.remove(prefix), null);
            }
        }
        table.dumping = false;
        table.firstDump = false;
    }

    String address() {
        return writer.header().key().address().toString();
    }
}
