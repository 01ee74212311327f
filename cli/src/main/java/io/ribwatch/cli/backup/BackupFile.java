package io.ribwatch.cli.backup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ribwatch.command.Failure;
import io.ribwatch.wire.bytes.Digest;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.commons.io.input.BoundedInputStream;

/**
 * A backup is a dump in PostgreSQL's custom format, followed by one line of JSON that {@code pg_restore} never reaches.
 * The line is written last, so a file without it is not whole.
 */
final class BackupFile {
    private static final int MAX_LINE_BYTES = 1 << 20;
    private static final String LINE_START = "\n{\"sha256\":";
    private static final ObjectMapper JSON =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    /** @param sha256 of all that is before the line */
    record LastLine(String sha256, Facts facts) {}

    private BackupFile() {}

    /** Returns the digest for {@link #finish}. */
    static String copy(InputStream dump, OutputStream file) throws IOException {
        MessageDigest digest = Digest.sha256();
        dump.transferTo(new DigestOutputStream(file, digest));
        return HexFormat.of().formatHex(digest.digest());
    }

    static void finish(OutputStream file, String sha256, Facts facts) throws IOException {
        file.write(("\n" + JSON.writeValueAsString(new LastLine(sha256, facts)) + "\n").getBytes(UTF_8));
    }

    /** Reads every byte, and fails unless they are those that were written. */
    static Facts check(Path file) throws IOException {
        if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
            throw new Failure(file + " is not a file; name one backup");
        }
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            byte[] tail = new byte[(int) Math.min(in.length(), MAX_LINE_BYTES)];
            in.seek(in.length() - tail.length);
            in.readFully(tail);
            int start = new String(tail, ISO_8859_1).lastIndexOf(LINE_START);
            if (start < 0) {
                throw new Failure(file + " is cut off, or was not made by 'ribwatch backup'");
            }
            LastLine line = JSON.readValue(tail, start, tail.length - start, LastLine.class);
            if (!digest(file, in.length() - tail.length + start).equals(line.sha256())) {
                throw new Failure(file + " is damaged: its checksum does not match");
            }
            return line.facts();
        } catch (JacksonException e) {
            throw new Failure(file + " is damaged or cut off in its last line");
        }
    }

    private static String digest(Path file, long bytes) throws IOException {
        try (InputStream dump =
                BoundedInputStream.builder().setPath(file).setMaxCount(bytes).get()) {
            return copy(dump, OutputStream.nullOutputStream());
        }
    }
}
