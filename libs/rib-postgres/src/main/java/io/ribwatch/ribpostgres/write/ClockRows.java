package io.ribwatch.ribpostgres.write;

import io.ribwatch.store.Sql;

/** Notes the collectors whose clocks are wrong, for {@code /status}. */
public final class ClockRows {
    private ClockRows() {}

    /** @param aheadMicros 0 for a clock that is right */
    public static void note(Sql sql, String collector, long aheadMicros) {
        sql.run("DELETE FROM collector_clock WHERE collector = $1 OR seen_at < now() - interval '1 day'", collector);
        if (aheadMicros != 0) {
            sql.run(
                    "INSERT INTO collector_clock (collector, ahead_micros) VALUES ($1, $2) ON CONFLICT DO NOTHING",
                    collector,
                    aheadMicros);
        }
    }
}
