package io.ribwatch.rpkisync.data;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Reads CSV by its header, whatever the order of the columns and whichever delimiter a spreadsheet chose. */
final class CsvExport {
    private static final int MAX_TITLE_LINES = 20;
    private static final int MAX_LINE = 1 << 16;
    private static final Pattern FIRST_ROW = Pattern.compile("(?i)\\W*(AS)?\\d+\\W+[0-9a-f:.]+/\\d+.*");

    /** Where each value is, or -1, and how many columns a row must have. */
    private record Layout(char delimiter, int asn, int prefix, int maxLength, int anchor, int expires, int width) {}

    private CsvExport() {}

    static Export read(BufferedReader file) throws IOException {
        BufferedReader text = new BufferedReader(new ShortLines(file));
        for (int line = 1; line <= MAX_TITLE_LINES; line++) {
            text.mark(2 * MAX_LINE);
            String first = text.readLine();
            if (first == null) {
                break;
            }
            for (char delimiter : ",;\t|".toCharArray()) {
                List<String> cells = List.of(first.split(Pattern.quote(String.valueOf(delimiter)), -1));
                Layout layout = header(cells, delimiter);
                if (layout != null) {
                    return rows(text, layout, line);
                }
                if (cells.size() >= 3 && FIRST_ROW.matcher(first).matches()) {
                    text.reset();
                    return rows(
                            text,
                            new Layout(delimiter, 0, 1, 2, cells.size() > 3 ? 3 : -1, -1, Math.min(4, cells.size())),
                            line - 1);
                }
            }
        }
        throw new IOException("it is neither JSON nor CSV with a header like 'ASN,IP Prefix,Max Length,Trust Anchor'");
    }

    private static @Nullable Layout header(List<String> cells, char delimiter) {
        List<String> names = cells.stream().map(Fields::name).toList();
        int asn = column(names, "asn", "as", "originas", "asnumber");
        int prefix = column(names, "ipprefix", "prefix");
        int maxLength = column(names, "maxlength", "maxprefixlength", "maxlen");
        int anchor = column(names, "trustanchor", "ta");
        int width = 1 + Collections.max(List.of(asn, prefix, maxLength, anchor));
        return asn < 0 || prefix < 0 || maxLength < 0
                ? null
                : new Layout(delimiter, asn, prefix, maxLength, anchor, column(names, "expires"), width);
    }

    private static int column(List<String> names, String... wanted) {
        return Stream.of(wanted)
                .mapToInt(names::indexOf)
                .filter(index -> index >= 0)
                .findFirst()
                .orElse(-1);
    }

    private static Export rows(Reader text, Layout layout, int linesBefore) throws IOException {
        Payload.Builder payload = new Payload.Builder();
        Instant lastExpiry = null;
        long line = linesBefore;
        try (CSVParser parser = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(layout.delimiter)
                .setIgnoreSurroundingSpaces(layout.delimiter != '\t')
                .setCommentMarker('#')
                .get()
                .parse(text)) {
            for (CSVRecord row : parser) {
                line = linesBefore + parser.getCurrentLineNumber();
                if (row.stream().allMatch(cell -> Fields.trim(cell).isEmpty() || cell.equals("\u001a"))
                        || isHeaderAgain(row, layout)) {
                    continue;
                }
                if (row.size() < layout.width) {
                    throw new IllegalArgumentException(
                            "the row has " + row.size() + " of " + layout.width + " columns; is the file cut off?");
                }
                payload.add(Fields.vrp(
                        row.get(layout.asn),
                        row.get(layout.prefix),
                        row.get(layout.maxLength),
                        payload.trustAnchor(layout.anchor < 0 ? "" : Fields.trim(row.get(layout.anchor)))));
                if (layout.expires >= 0 && row.isSet(layout.expires)) {
                    lastExpiry = Fields.later(lastExpiry, Fields.time(row.get(layout.expires)));
                }
            }
        } catch (IllegalArgumentException e) {
            throw new IOException("line " + line + ": " + e.getMessage(), e);
        } catch (UncheckedIOException e) {
            String cause = e.getCause() instanceof EOFException
                    ? "the file is cut off"
                    : requireNonNullElse(e.getCause(), e).getMessage();
            throw new IOException("line " + (line + 1) + ": " + cause, e);
        }
        return new Export(payload.build(), null, lastExpiry);
    }

    private static boolean isHeaderAgain(CSVRecord row, Layout layout) {
        return row.isSet(layout.prefix)
                && row.get(layout.prefix).indexOf('/') < 0
                && header(row.toList(), layout.delimiter) != null;
    }

    /** Keeps a file without line ends from filling the heap. */
    private static final class ShortLines extends FilterReader {
        private int length;

        ShortLines(Reader in) {
            super(in);
        }

        @Override
        public int read(char[] into, int offset, int wanted) throws IOException {
            int read = in.read(into, offset, wanted);
            for (int i = offset; i < offset + read; i++) {
                length = into[i] == '\n' || into[i] == '\r' ? 0 : length + 1;
                if (length > MAX_LINE) {
                    throw new IOException("a line is longer than " + MAX_LINE + " characters");
                }
            }
            return read;
        }
    }
}
