package io.ribwatch.system.manual;

import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the tables of a page of the manual. */
final class Page {
    private static final Pattern CODE = Pattern.compile("`([^`]+)`");

    /** @param heading of the section that the table is in */
    record Row(String heading, List<String> columns, List<String> cells) {
        String cell(String column) {
            return cells.get(columns.indexOf(column));
        }

        /** The first piece of code in the cell, or else its text. */
        String value(String column) {
            return code(cell(column)).stream().findFirst().orElse(cell(column));
        }
    }

    private Page() {}

    /** The rows of all tables that have this column. */
    static List<Row> rows(String page, String column) throws IOException {
        List<Row> rows = new ArrayList<>();
        String heading = "";
        List<String> columns = List.of();
        for (String line : Files.readAllLines(Needs.ROOT.resolve("docs").resolve(page))) {
            if (!line.startsWith("|")) {
                heading = line.startsWith("## ") ? line.substring(3) : heading;
                columns = List.of();
            } else if (columns.isEmpty()) {
                columns = cells(line);
            } else if (!line.startsWith("|-") && columns.contains(column)) {
                rows.add(new Row(heading, columns, cells(line)));
            }
        }
        return rows;
    }

    static List<String> code(String text) {
        return Sources.matches(CODE, text);
    }

    private static List<String> cells(String line) {
        return Stream.of(line.substring(1, line.length() - 1).split("\\|", -1))
                .map(String::strip)
                .toList();
    }
}
