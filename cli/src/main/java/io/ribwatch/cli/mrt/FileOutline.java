package io.ribwatch.cli.mrt;

import io.ribwatch.command.Failure;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.mrt.Bgp4mp;
import io.ribwatch.wire.mrt.MrtRecord;
import io.ribwatch.wire.mrt.PathIdMarks;
import io.ribwatch.wire.mrt.TableDumpReader;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What must be known of all of a file's records before the first is imported. */
final class FileOutline {
    private static final int MAX_TABLES = 10_000;

    /** A dumped table, with a family in which it has routes. */
    record Table(TableName name, Family family) {}

    private final Path path;
    private final TableDumpReader reader = new TableDumpReader();
    private final Set<Table> tables = new LinkedHashSet<>();
    private final PathIdMarks marks = new PathIdMarks();

    FileOutline(Path path) {
        this.path = path;
    }

    /** Takes a table dump or BGP4MP record. */
    void add(MrtRecord record) {
        try {
            if (record.isTableDump()) {
                List<TableDumpReader.Entry> entries = reader.read(record);
                if (!entries.isEmpty()) {
                    tables.add(new Table(
                            TableName.ofView(reader.table()), entries.get(0).family()));
                }
            } else if (Bgp4mp.read(record) instanceof Bgp4mp.Message message) {
                marks.learn(message);
            }
        } catch (MalformedException e) {
            // The import counts the record, and gives the cause.
        }
        if (tables.size() > MAX_TABLES) {
            throw new Failure(path + " has more than " + MAX_TABLES + " tables");
        }
    }

    /** In the file's order. */
    List<Table> tables() {
        return List.copyOf(tables);
    }

    boolean hasSeveralTablesOfAFamily() {
        return tables.stream().map(Table::family).distinct().count() < tables.size();
    }

    PathIdMarks marks() {
        return marks;
    }
}
