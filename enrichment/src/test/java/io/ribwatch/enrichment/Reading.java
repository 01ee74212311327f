package io.ribwatch.enrichment;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** What a run would store, with bars between the columns. */
record Reading(List<String> rows, List<String> notes) {
    static Reading of(DataSet set, Limits limits, Source... sources) throws IOException {
        List<String> found = new ArrayList<>();
        Rows rows = new Rows(
                set.kind(),
                values -> found.add(Arrays.stream(values)
                        .map(value -> Objects.toString(value, ""))
                        .collect(Collectors.joining("|"))));
        Enrichment.read(set, List.of(sources), limits, rows);
        return new Reading(found, rows.notes());
    }

    static Reading of(DataSet set, Path folder, byte[]... contents) throws IOException {
        Source[] sources = new Source[contents.length];
        for (int i = 0; i < contents.length; i++) {
            sources[i] = Source.of(Files.write(folder.resolve("input" + i), contents[i]));
        }
        return of(set, Limits.standard(), sources);
    }

    static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new java.util.zip.GZIPOutputStream(packed)) {
            out.write(content);
        }
        return packed.toByteArray();
    }
}
