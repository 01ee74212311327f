package io.ribwatch.store;

import org.jboss.logging.Logger;

/** Keeps the schema's sequences ahead of the IDs in use. Logical replication copies rows, but no sequence. */
public final class Sequences {
    private static final Logger LOG = Logger.getLogger(Sequences.class);

    private Sequences() {}

    /** Safe while others write. {@code sql} must not be within a transaction. */
    public static void repair(Sql sql) {
        while (true) {
            String repaired = sql.one("SELECT repair_next_sequence()").getString(0);
            if (repaired == null) {
                return;
            }
            LOG.warn(repaired);
        }
    }
}
