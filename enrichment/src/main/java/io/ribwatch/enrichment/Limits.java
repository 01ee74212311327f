package io.ribwatch.enrichment;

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
        return new java.io.FilterInputStream(source) {
            private long bytes;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                millisLeft();
                int count = in.read(into, offset, length);
                bytes += Math.max(count, 0);
                if (bytes > megabytes << 20) {
                    throw new IOException("it is larger than the " + megabytes + " MiB that --max-size allows");
                }
                return count;
            }
        };
    }
}
