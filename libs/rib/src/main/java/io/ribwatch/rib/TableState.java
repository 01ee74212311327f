package io.ribwatch.rib;

import java.util.Locale;

/** How far a table's routes can be trusted. */
public enum TableState {
    /** The router is dumping the table, or what its dump left out is being swept. */
    SYNCING,
    /** The table follows the router. */
    SYNCED,
    /** The router is not telling of the table now. Its routes are the last known. */
    STALE,
    /** The table has no routes. */
    DOWN;

    public static TableState parse(String text) {
        return valueOf(text.toUpperCase(Locale.ROOT));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
