package io.ribwatch.rib.rules;

import org.jspecify.annotations.Nullable;

/**
 * A standby's dump of a table. It gives each route that it meets a generation above the table's, which no reader notices. The
 * table takes that generation when the dump ends, or when nothing else vouches for its routes any more.
 *
 * @param connection whose dump it is; 0 once it is over
 * @param generation the highest that any route has been given, also by an audit that is over
 * @param routes those of the table's that have that generation
 */
public record Audit(long connection, int generation, long routes, long since) {
    public static final Audit NONE = new Audit(0, 0, 0, 0);

    boolean awaits(@Nullable Version version) {
        return connection != 0 && version != null && version.generation() < generation;
    }

    /** After a route that was stored as {@code old} has been announced. */
    Audit with(@Nullable Version old) {
        return old == null || awaits(old) ? plus(1) : this;
    }

    /** After this route has been withdrawn. */
    Audit without(@Nullable Version old) {
        return awaits(old) ? this : plus(-1);
    }

    private Audit plus(int more) {
        return connection == 0 ? this : new Audit(connection, generation, routes + more, since);
    }

    Audit over() {
        return new Audit(0, generation, 0, 0);
    }
}
