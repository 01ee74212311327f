package io.ribwatch.wire.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file that people and programs replace or rewrite while it is in use. */
public final class ChangingFile {
    /** How often to look. A file is read once it has looked the same for this long. */
    public static final Duration POLL = Duration.ofMillis(300);

    public interface Parser<T> {
        T read(InputStream bytes) throws IOException;
    }

    public record Read<T>(T content, Instant modifiedAt) {}

    /** All null or zero for a file that is not there. */
    private record Look(@Nullable Object identity, @Nullable FileTime modified, long size) {}

    private final Path path;
    private @Nullable Look seen;
    private long seenNanos;
    private @Nullable Look done;

    public ChangingFile(Path path) {
        this.path = path;
    }

    /** Empty if there is nothing new. Each version of the file is read, or fails, once. */
    public <T> Optional<Read<T>> readIfChanged(Parser<T> parser) throws IOException {
        Look look = look();
        if (!look.equals(seen)) {
            seen = look;
            seenNanos = System.nanoTime();
        }
        if (look.equals(done) || System.nanoTime() - seenNanos < POLL.toNanos()) {
            return Optional.empty();
        }
        done = look;
        if (look.modified == null) {
            throw new IOException("there is no such file");
        }
        try (InputStream in = Files.newInputStream(path)) {
            T content = parser.read(in);
            return look.equals(look()) ? Optional.of(new Read<>(content, look.modified.toInstant())) : Optional.empty();
        } catch (AccessDeniedException e) {
            // A change of permissions does not show in the look.
            done = null;
            seen = null;
            throw new IOException("permission to read it is denied", e);
        }
    }

    private Look look() {
        try {
            BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
            return new Look(attributes.fileKey(), attributes.lastModifiedTime(), attributes.size());
        } catch (IOException absent) {
            return new Look(null, null, 0);
        }
    }
}
