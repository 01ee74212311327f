package io.ribwatch.enrichment;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes what a format reads, and judges whether an input was sound. */
final class Rows {
    interface Sink {
        void add(@Nullable Object[] values) throws IOException;
    }

    private static final long MAX_ROWS = 50_000_000;
    /** Registries hold a few objects that are not valid. More than one in this many is a wrong or damaged file. */
    private static final int TOLERANCE = 100;

    private final Kind kind;
    private final Sink sink;
    private final List<String> notes = new ArrayList<>();
    private long total;
    private long totalSkipped;
    private long read;
    private long skipped;
    private String firstFault = "";
    private long firstLegacyLine;

    Rows(Kind kind, Sink sink) {
        this.kind = kind;
        this.sink = sink;
    }

    void add(@Nullable Object... values) throws IOException {
        if (++total > MAX_ROWS) {
            throw new IOException("there are more than " + MAX_ROWS + " " + kind.entries);
        }
        sink.add(values);
    }

    /** Counts a sound entry of the input, which may give any number of rows. */
    void count() {
        read++;
    }

    void skip(String place, @Nullable String fault) {
        if (skipped++ == 0) {
            firstFault = place + ": " + Text.excerpt(String.valueOf(fault));
        }
    }

    void noteLegacyText(long line) {
        firstLegacyLine = firstLegacyLine == 0 ? line : firstLegacyLine;
    }

    /** Ends one input. */
    void judge(Source source) throws IOException {
        if (read == 0) {
            throw new IOException("it holds no " + kind.entries + (skipped == 0 ? "" : "; " + firstFault));
        }
        String faults = skipped + " of " + (read + skipped) + " entries";
        if (skipped * TOLERANCE > read + skipped) {
            throw new IOException(faults + " are not valid, the first at " + firstFault);
        } else if (skipped > 0) {
            notes.add(source + ": skipped " + faults + ", the first at " + firstFault);
        }
        if (firstLegacyLine > 0) {
            notes.add(source + ": lines that are not UTF-8 were read as Windows-1252, the first at line "
                    + firstLegacyLine);
        }
        totalSkipped += skipped;
        read = 0;
        skipped = 0;
        firstLegacyLine = 0;
    }

    long skipped() {
        return totalSkipped;
    }

    List<String> notes() {
        return notes;
    }
}
