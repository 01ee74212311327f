package io.ribwatch.enrichment;

import io.ribwatch.wire.bytes.CountedInput;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;

/**
 * The bounds of one run.
 *
 * @param megabytes of each input, in MiB, both as it comes and unpacked
 */
public record Limits(long megabytes, Instant deadline) {
    static final long MEGABYTES = 4096;
    static final long SECONDS = 3600;

    public static Limits standard() {
        return new Limits(MEGABYTES, Instant.now().plusSeconds(SECONDS));
    }

    long millisLeft() throws IOException {
        long left = Duration.between(Instant.now(), deadline).toMillis();
        if (left <= 0) {
            throw late();
        }
        return left;
    }

    static IOException late() {
        return new IOException("the run took longer than --timeout allows");
    }

    /** A stream that fails once it is too long or too late. */
    InputStream guard(InputStream source) {
        return new CountedInput(source, bytes -> {
            millisLeft();
            if (bytes > megabytes << 20) {
                throw new IOException("it is larger than the " + megabytes + " MiB that --max-size allows");
            }
        });
    }
}
