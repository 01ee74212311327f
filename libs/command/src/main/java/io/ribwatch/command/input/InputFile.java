package io.ribwatch.command.input;

import io.ribwatch.command.Failure;
import io.ribwatch.wire.bytes.CountedInput;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** Opens files that may be compressed. The content decides, never the name. */
public final class InputFile {
    private static final int BUFFER_BYTES = 64 << 10;

    private InputFile() {}

    /** @param progress told how much of the file itself has been read */
    public static BufferedInputStream open(Path file, CountedInput.Observer progress) throws IOException {
        requireReadable(file);
        InputStream source = new CountedInput(new FileInputStream(file.toFile()), progress);
        try {
            BufferedInputStream in = new BufferedInputStream(source, BUFFER_BYTES);
            String magic = HexFormat.of().formatHex(peek(in, 3));
            return switch (magic) {
                case "1f8b08" -> new BufferedInputStream(new GZIPInputStream(in, BUFFER_BYTES), BUFFER_BYTES);
                case "425a68" ->
                    new BufferedInputStream(new UntilFailure(new BZip2CompressorInputStream(in, true)), BUFFER_BYTES);
                default -> in;
            };
        } catch (IOException e) {
            source.close();
            throw e;
        }
    }

    public static void requireReadable(Path file) {
        if (!Files.exists(file)) {
            throw new Failure(file + " does not exist");
        } else if (Files.isDirectory(file)) {
            throw new Failure(file + " is a folder; name the files in it");
        } else if (!Files.isReadable(file)) {
            throw new Failure("no permission to read " + file);
        }
    }

    /** The next bytes, which stay unread. They are fewer than {@code count} at the end. */
    public static byte[] peek(BufferedInputStream in, int count) throws IOException {
        in.mark(count);
        byte[] bytes = in.readNBytes(count);
        in.reset();
        return bytes;
    }
}
