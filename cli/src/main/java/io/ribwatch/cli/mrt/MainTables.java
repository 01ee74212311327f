package io.ribwatch.cli.mrt;

import io.ribwatch.wire.bgp.Family;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Which dumped table is the router's own, for each family.
 *
 * <p>BIRD dumps several tables of the same peers, into one file or into one each. The main table of a family goes to
 * the router's ordinary peers, which BGP4MP records are about too, so master4 and master6 come together there. Every
 * other table is kept apart. The choice must hold for later files, so it is stored, as the router's information.
 */
record MainTables(Map<Family, TableName> byFamily) {
    private static final String SEPARATOR = ": ";

    static MainTables parse(List<String> information) {
        Map<Family, TableName> byFamily = new LinkedHashMap<>();
        for (String line : information) {
            if (!ListedPeers.isLine(line)) {
                String[] sides = line.split(SEPARATOR, 2);
                byFamily.put(Family.parse(sides[0]), new TableName(sides[1]));
            }
        }
        return new MainTables(byFamily);
    }

    /** The API's filter {@code table} reads these lines too. */
    List<String> information() {
        return byFamily.entrySet().stream()
                .map(main -> main.getKey() + SEPARATOR + main.getValue())
                .toList();
    }

    /**
     * The choice once a file has come.
     *
     * @param later the tables of the files that follow in the same command
     * @param apart the names of the tables that the router keeps apart
     */
    MainTables with(List<FileOutline.Table> file, List<FileOutline.Table> later, Set<String> apart) {
        Map<Family, TableName> chosen = new LinkedHashMap<>(byFamily);
        for (FileOutline.Table table : file) {
            Family family = table.family();
            TableName main = chosen.get(family);
            if (main == null) {
                chosen.put(
                        family,
                        firstDefault(Stream.concat(file.stream(), later.stream()), family)
                                .orElse(table.name()));
            } else if (main.isDefault()
                    && byFamily.containsKey(family)
                    && !file.contains(new FileOutline.Table(main, family))) {
                // The router's software has changed, and with it the name of its default table.
                firstDefault(
                                file.stream()
                                        .filter(each ->
                                                !apart.contains(each.name().text())),
                                family)
                        .ifPresent(successor -> chosen.put(family, successor));
            }
        }
        return new MainTables(chosen);
    }

    private static Optional<TableName> firstDefault(Stream<FileOutline.Table> tables, Family family) {
        return tables.filter(table -> table.family().equals(family))
                .map(FileOutline.Table::name)
                .filter(TableName::isDefault)
                .findFirst();
    }

    /** Where a table's routes of one family go, as {@link ImportedPeer#instance}. */
    String instance(TableName table, Family family) {
        return table.equals(byFamily.getOrDefault(family, table)) ? ImportedPeer.MAIN : table.text();
    }

    List<Family> families(TableName table) {
        return byFamily.keySet().stream()
                .filter(family -> table.equals(byFamily.get(family)))
                .toList();
    }

    /** What to tell the user of a file's tables. */
    List<String> explain(List<FileOutline.Table> file, MainTables before) {
        List<String> lines = new ArrayList<>();
        for (FileOutline.Table table : file) {
            TableName main = byFamily.getOrDefault(table.family(), table.name());
            TableName former = before.byFamily.get(table.family());
            if (!table.name().equals(main)) {
                lines.add("the table " + table.name() + " is kept apart from " + main + ", the main table of "
                        + table.family() + ". Its peers have its name as their distinguisher");
            } else if (former != null && !former.equals(main)) {
                lines.add("the table " + main + " replaces " + former + " as the main table of " + table.family());
            }
        }
        return lines;
    }
}
