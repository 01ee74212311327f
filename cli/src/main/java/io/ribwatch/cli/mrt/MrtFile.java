package io.ribwatch.cli.mrt;

import io.ribwatch.command.Failure;
import io.ribwatch.command.input.InputFile;
import io.ribwatch.command.input.Progress;
import io.ribwatch.events.Micros;
import io.ribwatch.wire.bytes.Digest;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.mrt.MrtReader;
import io.ribwatch.wire.mrt.MrtRecord;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.time.Duration;
import java.util.Comparator;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * What a first reading tells of a file, before anything of it is imported.
 *
 * @param digest of its content, so that neither its name nor its compression makes it another file
 * @param wholeBytes where its last whole record ends
 * @param cut why nothing after that can be read, if anything follows
 */
record MrtFile(
        Path path,
        String digest,
        long first,
        long last,
        boolean startsWithDump,
        long wholeBytes,
        @Nullable String cut,
        FileOutline outline) {
    /** A table goes after the updates that lead up to it, and before those that go on from it. */
    static final Comparator<MrtFile> IN_TIME = Comparator.comparingLong(MrtFile::last)
            .thenComparingLong(MrtFile::first)
            .thenComparing(file -> !file.startsWithDump())
            .thenComparingLong(MrtFile::wholeBytes);

    /** Collectors log several peers at once, and not quite in order. */
    private static final long MAX_DISORDER = Micros.of(Duration.ofMinutes(5));

    private static final long MAX_AHEAD = Micros.of(Duration.ofHours(1));

    static MrtFile survey(Path path) throws InterruptedException {
        InputFile.requireReadable(path);
        if (!Files.isRegularFile(path)) {
            throw new Failure(path + " is no regular file; an import reads its files twice, so save it first");
        }
        try (Progress progress = Progress.of(path);
                DigestInputStream in =
                        new DigestInputStream(InputFile.open(path, progress::reached), Digest.sha256())) {
            return survey(path, in);
        } catch (IOException e) {
            throw new Failure("cannot read " + path, e);
        }
    }

    private static MrtFile survey(Path path, DigestInputStream in) throws IOException {
        MrtReader reader = new MrtReader(in);
        FileClock clock = new FileClock();
        FileOutline outline = new FileOutline(path);
        long latestAllowed = Micros.now() + MAX_AHEAD;
        long first = Long.MAX_VALUE;
        long last = 0;
        boolean startsWithDump = false;
        String cut = null;
        try {
            for (MrtRecord record = reader.next(); record != null; record = reader.next()) {
                if (!record.isTableDump() && !record.isBgp4mp()) {
                    continue;
                }
                clock.advance(record);
                long time = clock.time();
                if (time == 0 || time > latestAllowed || time < last - MAX_DISORDER) {
                    throw new Failure(
                            path + ": the record at offset " + record.offset() + " has the time " + FileClock.text(time)
                                    + (time > latestAllowed
                                            ? ", which is in the future"
                                            : time == 0
                                                    ? ", which is no time"
                                                    : ", after one of " + FileClock.text(last)
                                                            + ". If it was joined from several files, name those instead"));
                }
                outline.add(record);
                startsWithDump |= last == 0 && record.isTableDump();
                first = Math.min(first, time);
                last = Math.max(last, time);
            }
        } catch (MalformedException e) {
            cut = e.getMessage();
            drain(in);
        } catch (IOException e) {
            requireCutOff(e);
            cut = "it is cut off";
        }
        if (last == 0) {
            throw new Failure(path
                    + (cut != null
                            ? " is not MRT, or has no whole record: " + cut
                            : reader.offset() == 0 ? " is empty" : " has no table dump and no BGP4MP record"));
        }
        return new MrtFile(
                path,
                HexFormat.of().formatHex(in.getMessageDigest().digest()),
                first,
                last,
                startsWithDump,
                reader.offset(),
                cut,
                outline);
    }

    /** Only a compressed file's checksum, further on, tells whether what came before a bad record can be trusted. */
    private static void drain(InputStream in) throws IOException {
        try {
            in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            requireCutOff(e);
        }
    }

    /** The bzip2 decoder tells a cut from damage only in words. */
    private static void requireCutOff(IOException failure) throws IOException {
        if (!(failure instanceof EOFException) && !"Unexpected end of stream".equalsIgnoreCase(failure.getMessage())) {
            throw new IOException("it is damaged, so none of it is imported: " + Failure.describe(failure), failure);
        }
    }

    String name() {
        return String.valueOf(path.getFileName());
    }
}
