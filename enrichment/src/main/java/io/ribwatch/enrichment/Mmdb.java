package io.ribwatch.enrichment;

import com.maxmind.db.CHMCache;
import com.maxmind.db.DatabaseRecord;
import com.maxmind.db.DeserializationException;
import com.maxmind.db.InvalidDatabaseException;
import com.maxmind.db.InvalidNetworkException;
import com.maxmind.db.Networks;
import com.maxmind.db.NetworksIterationException;
import com.maxmind.db.Reader;
import io.ribwatch.command.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Reads a MaxMind DB, plain or from its archive. An input that is neither is left to a text format. */
final class Mmdb implements Format {
    /** Makes the row of one network, if it has one. Throws {@link IllegalArgumentException} for a bad value. */
    interface Mapping {
        void add(MmdbRecord entry, Rows rows) throws IOException;
    }

    private static final int CACHED_VALUES = 100_000;
    private static final int TAR_HEADER = 512;

    private final Mapping mapping;
    private final Format text;

    Mmdb(Mapping mapping, Format text) {
        this.mapping = mapping;
        this.text = text;
    }

    @Override
    public void read(Input input, Rows rows) throws IOException {
        byte[] start = input.peek(TAR_HEADER);
        if (TarArchiveInputStream.matches(start, start.length)) {
            readArchive(input, rows);
        } else if (isBinary(start)) {
            readDatabase(input.content(), input, rows);
        } else {
            text.read(input, rows);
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
    private void readArchive(Input input, Rows rows) throws IOException {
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

    private void readDatabase(InputStream content, Input input, Rows rows) throws IOException {
        Path file = input.temporaryFile();
        try (OutputStream out = Files.newOutputStream(file)) {
            content.transferTo(out);
        }
        try (Reader reader = new Reader(file.toFile(), new CHMCache(CACHED_VALUES))) {
            Networks<?> networks = reader.networks(Map.class);
            while (networks.hasNext()) {
                DatabaseRecord<?> entry = networks.next();
                try {
                    mapping.add(new MmdbRecord(entry.network(), entry.data()), rows);
                } catch (IllegalArgumentException e) {
                    rows.skip(entry.network().toString(), e.getMessage());
                }
            }
        } catch (InvalidDatabaseException
                | InvalidNetworkException
                | NetworksIterationException
                | DeserializationException
                | ClassCastException
                | IllegalArgumentException
                | IndexOutOfBoundsException e) {
            throw new IOException("it is cut off, damaged or no MMDB file: " + Text.excerpt(Failure.describe(e)), e);
        }
    }
}
