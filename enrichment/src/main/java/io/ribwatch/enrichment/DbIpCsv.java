package io.ribwatch.enrichment;

import io.ribwatch.command.Failure;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.jspecify.annotations.Nullable;

/** Reads DB-IP's CSV: its two Lite editions by their width, and any other by a header that the user has added. */
final class DbIpCsv {
    private static final List<String> COUNTRY = List.of("ipstart", "ipend", "country");
    private static final List<String> CITY =
            List.of("ipstart", "ipend", "continent", "country", "stateprov", "city", "latitude", "longitude");
    private static final Pattern NO_VALUES = Pattern.compile("[\\s,;|\"]*|#.*|sep=.");
    private static final Pattern DELIMITER = Pattern.compile("[,;\\t|]");
    private static final int MAX_TITLE_LINES = 20;

    private final CSVFormat format;
    private final List<String> columns;

    private DbIpCsv(CSVFormat format, List<String> columns) {
        this.format = format;
        this.columns = columns;
    }

    static void read(Input input, Rows rows) throws IOException {
        Lines lines = new Lines(input, rows);
        DbIpCsv layout = null;
        for (String line = lines.next(); line != null; line = lines.next()) {
            if (NO_VALUES.matcher(line).matches()) {
                continue;
            }
            layout = layout == null ? layoutOf(line) : layout;
            if (layout == null && lines.number() < MAX_TITLE_LINES) {
                continue;
            } else if (layout == null) {
                break;
            }
            try {
                layout.add(cells(layout.format, line), rows);
            } catch (IllegalArgumentException e) {
                if (!lines.ended()) {
                    throw new IOException(
                            "its last line is cut off or not valid: " + Text.excerpt(Failure.describe(e)), e);
                }
                rows.skip("line " + lines.number(), e.getMessage());
            }
        }
        if (layout == null) {
            throw new IOException("it is neither MMDB nor CSV with lines like '192.0.2.0,192.0.2.255,NL'");
        }
    }

    /** Null unless the line is a header or starts with an address. */
    private static @Nullable DbIpCsv layoutOf(String line) throws IOException {
        Matcher delimiter = DELIMITER.matcher(line);
        if (!delimiter.find()) {
            return null;
        }
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter.group())
                .setIgnoreSurroundingSpaces(!delimiter.group().equals("\t"))
                .get();
        List<String> cells;
        try {
            cells = cells(format, line);
        } catch (IllegalArgumentException e) {
            // A damaged first row must not pass for a title.
            String first =
                    line.substring(0, delimiter.start()).replace("\"", "").strip();
            if (IpAddress.tryParse(first).isPresent()) {
                throw new IOException("in its first row, " + e.getMessage(), e);
            }
            return null;
        }
        if (names(cells).containsAll(COUNTRY)) {
            return new DbIpCsv(format, names(cells));
        } else if (IpAddress.tryParse(cells.get(0)).isEmpty()) {
            return null;
        }
        for (List<String> edition : List.of(COUNTRY, CITY)) {
            if (fits(cells, edition)) {
                return new DbIpCsv(format, edition);
            }
        }
        throw new IOException("it has " + cells.size() + " columns, not 3 or 8; add a header that names them, from"
                + " ip_start, ip_end, country, stateprov, city, latitude and longitude");
    }

    /** A spreadsheet may add empty cells at the end. */
    private static boolean fits(List<String> cells, List<String> columns) {
        return cells.size() >= columns.size()
                && cells.subList(columns.size(), cells.size()).stream().allMatch(String::isEmpty);
    }

    private static List<String> names(List<String> header) {
        return header.stream()
                .map(name -> name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""))
                .toList();
    }

    private static List<String> cells(CSVFormat format, String line) throws IOException {
        try (CSVParser parser = CSVParser.parse(line, format)) {
            return parser.iterator().next().stream().map(String::strip).toList();
        } catch (UncheckedIOException | java.util.NoSuchElementException e) {
            throw new IllegalArgumentException("a quote is out of place or not closed", e);
        }
    }

    private void add(List<String> cells, Rows rows) throws IOException {
        if (!fits(cells, columns)) {
            throw new IllegalArgumentException("it has " + cells.size() + " columns, not " + columns.size());
        } else if (cell(cells, "ipstart").regionMatches(true, 0, "ip", 0, 2)
                && names(cells).equals(columns)) {
            return;
        }
        List<Prefix> prefixes =
                Ranges.prefixes(IpAddress.parse(cell(cells, "ipstart")), IpAddress.parse(cell(cells, "ipend")));
        String country = Text.country(cell(cells, "country"));
        String region = Text.clean(cell(cells, "stateprov"));
        String city = Text.clean(cell(cells, "city"));
        Double latitude = Text.degrees(cell(cells, "latitude"), 90);
        Double longitude = Text.degrees(cell(cells, "longitude"), 180);
        for (Prefix prefix : country == null ? List.<Prefix>of() : prefixes) {
            rows.add(prefix, country, region, city, latitude, longitude, null);
        }
        rows.count();
    }

    private String cell(List<String> cells, String column) {
        return columns.contains(column) ? cells.get(columns.indexOf(column)) : "";
    }
}
