package io.ribwatch.command.folder;

import io.ribwatch.command.Failure;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/**
 * A log of bounded size: a full file replaces the one named with {@code .1} at its end. Writing never fails, so a full
 * disk costs log lines and does not block the process that writes them.
 */
public final class RotatingLog extends OutputStream {
    public static final long MAX_BYTES = 16 << 20;

    private final Path file;
    private final long maxBytes;
    private boolean failing;

    public RotatingLog(Path file, long maxBytes) {
        this.file = file;
        this.maxBytes = maxBytes;
    }

    public Path file() {
        return file;
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
        try {
            if (Files.exists(file) && Files.size(file) + length > maxBytes) {
                Files.move(file, file.resolveSibling(file.getFileName() + ".1"), StandardCopyOption.REPLACE_EXISTING);
            }
            try (OutputStream out = new FileOutputStream(file.toFile(), true)) {
                out.write(bytes, offset, length);
            }
            failing = false;
        } catch (IOException e) {
            if (!failing) {
                System.err.println("ribwatch: cannot write a log: " + Failure.describe(e));
            }
            failing = true;
        }
    }
}
