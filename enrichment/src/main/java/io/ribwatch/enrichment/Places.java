package io.ribwatch.enrichment;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Reads geo-IP data in whichever format its content shows. */
final class Places {
    private static final int TAR_HEADER = 512;

    private Places() {}

    static void read(Input input, Rows rows) throws IOException {
        byte[] start = input.peek(TAR_HEADER);
        if (TarArchiveInputStream.matches(start, start.length)) {
            readArchive(input, rows);
        } else if (isBinary(start)) {
            readDatabase(input.content(), input, rows);
        } else {
            DbIpCsv.read(input, rows);
        }
    }

    /** An MMDB file has no mark at its start, but its first node numbers are small, and so are control characters. */
    private static boolean isBinary(byte[] start) {
        return IntStream.range(0, start.length)
                        .filter(i -> start[i] > 0 && start[i] < '\t')
                        .count()
                >= 4;
    }

    /** MaxMind's downloads hold the database beside its licence. */
    private static void readArchive(Input input, Rows rows) throws IOException {
        TarArchiveInputStream archive = new TarArchiveInputStream(input.content());
        for (TarArchiveEntry entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
            if (entry.getName().endsWith(".mmdb")) {
                readDatabase(archive, input, rows);
                // The checksum is at the end.
                input.content().transferTo(OutputStream.nullOutputStream());
                return;
            }
        }
        throw new IOException("the archive has no .mmdb file");
    }

    private static void readDatabase(InputStream content, Input input, Rows rows) throws IOException {
        Path file = input.temporaryFile();
        try (OutputStream out = Files.newOutputStream(file)) {
            content.transferTo(out);
        }
        Mmdb.read(file, rows);
    }
}
