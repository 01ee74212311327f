package io.ribwatch.rpkisync.data;

import io.ribwatch.wire.bytes.CountedInput;
import io.ribwatch.wire.text.SavedText;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A validator's export, in any of the JSON and CSV forms.
 *
 * @param producedAt null if the export does not say
 * @param expiresAt likewise
 */
public record Export(
        Payload payload,
        @Nullable Instant producedAt,
        @Nullable Instant expiresAt) {
    private static final long MAX_TEXT_BYTES = 1L << 30;
    private static final int MAX_LEADING_SPACE = 4096;

    /** The content decides how it is read, never a name. @throws IOException with the cause, and the line if there is one */
    public static Export read(InputStream bytes) throws IOException {
        // A server may compress a file that is compressed already.
        InputStream plain = decompress(decompress(bytes));
        try (BufferedReader text = SavedText.open(CountedInput.bounded(plain, MAX_TEXT_BYTES, Instant.MAX))) {
            text.mark(MAX_LEADING_SPACE + 1);
            int first = text.read();
            for (int i = 1; i < MAX_LEADING_SPACE && Character.isWhitespace(first); i++) {
                first = text.read();
            }
            text.reset();
            return switch (first) {
                case -1 -> throw new IOException("it is empty");
                case '<' -> throw new IOException("it is HTML or XML, not JSON or CSV");
                case '{', '[', '/' -> JsonExport.read(text);
                default -> CsvExport.read(text);
            };
        } catch (EOFException e) {
            throw new IOException("it is cut off", e);
        }
    }

    private static InputStream decompress(InputStream bytes) throws IOException {
        BufferedInputStream in = new BufferedInputStream(bytes, 1 << 16);
        in.mark(3);
        byte[] start = in.readNBytes(3);
        in.reset();
        if (GzipCompressorInputStream.matches(start, start.length)) {
            return new GZIPInputStream(in, 1 << 16);
        }
        return BZip2CompressorInputStream.matches(start, start.length) ? new BZip2CompressorInputStream(in, true) : in;
    }
}
