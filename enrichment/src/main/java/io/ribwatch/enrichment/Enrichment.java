package io.ribwatch.enrichment;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.schema.Jdbc;
import java.io.EOFException;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;

/** Replaces and removes a database's data sets. */
public record Enrichment(DatabaseUrl database) {
    private static final int MAX_SHRINK_PERCENT = 10;
    private static final int MAX_PROBLEM = 1000;

    /** @param notes what was wrong with the sources, but not enough to refuse them */
    public record Report(String summary, List<String> notes) {}

    /** Stores all of the sources, or changes nothing and throws a {@link Failure}. */
    public Report refresh(DataSet set, List<Source> sources, Limits limits, boolean mayShrink) {
        try (Jdbc sql = database.open()) {
            Store store = Store.lock(sql, set);
            long before = store.entries();
            try {
                Rows rows = stage(sql, set, sources, limits);
                long entries = store.distil(limits);
                if (entries == 0) {
                    throw new IOException("the sources hold no " + set.kind().entries);
                } else if (!mayShrink && (before - entries) * 100 > before * MAX_SHRINK_PERCENT) {
                    throw new IOException(before + " " + set.kind().entries + " would shrink to " + entries
                            + "; if that is right, run again with --allow-shrink");
                }
                Store.Changes changes = store.replace(sources, entries, rows.skipped(), limits);
                return new Report(
                        set + ": " + entries + " " + set.kind().entries + "; " + changes.added() + " added, "
                                + changes.removed() + " removed",
                        rows.notes());
            } catch (IOException | SQLException e) {
                throw refusal(store, set, e);
            }
        } catch (SQLException e) {
            throw database.unusable(e);
        }
    }

    private static Rows stage(Jdbc sql, DataSet set, List<Source> sources, Limits limits)
            throws IOException, SQLException {
        try (Staging staging = new Staging(sql, set.kind(), limits)) {
            Rows rows = new Rows(set.kind(), staging);
            read(set, sources, limits, rows);
            staging.finish();
            return rows;
        }
    }

    static void read(DataSet set, List<Source> sources, Limits limits, Rows rows) throws IOException {
        Format format = set.format();
        for (Source source : sources) {
            try (Input input = Input.open(source, limits)) {
                format.read(input, rows);
                rows.judge(source);
            } catch (Failure e) {
                throw new IOException(e.getMessage(), e);
            } catch (IOException e) {
                throw new IOException(
                        source + ": " + (e instanceof EOFException ? "it is cut off" : Failure.describe(e)), e);
            }
        }
        format.finish(rows);
    }

    private static Failure refusal(Store store, DataSet set, Exception cause) {
        boolean timedOut = cause instanceof SQLException failed && "57014".equals(failed.getSQLState());
        String problem = Text.cut(Failure.describe(timedOut ? Limits.late() : cause), MAX_PROBLEM);
        try {
            store.fail(problem);
        } catch (SQLException e) {
            // A connection that is lost during the commit leaves open which of the two holds.
            return new Failure(
                    "the database was lost while loading " + set + ", which is all old or all new: " + problem);
        }
        return new Failure(set + " stays as it was: " + problem);
    }

    void remove(DataSet set) {
        try (Jdbc sql = database.open()) {
            if (!Store.lock(sql, set).remove()) {
                throw new Failure(set + " is not loaded; /api/v1/status lists what is");
            }
        } catch (SQLException e) {
            throw database.unusable(e);
        }
    }
}
