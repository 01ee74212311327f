package io.ribwatch.rpkisync.data;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;

/** A stream that fails once it has given too much or taken too long. */
public final class Bounded extends FilterInputStream {
    private final long maxBytes;
    private final Instant deadline;
    private long count;

    public Bounded(InputStream in, long maxBytes, Instant deadline) {
        super(in);
        this.maxBytes = maxBytes;
        this.deadline = deadline;
    }

    public long count() {
        return count;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int read = in.read(into, offset, length);
        count += Math.max(0, read);
        if (count > maxBytes) {
            throw new IOException("it is larger than " + maxBytes + " bytes");
        }
        if (Instant.now().isAfter(deadline)) {
            throw new IOException("it arrives too slowly: " + count + " bytes in the time allowed");
        }
        return read;
    }
}
