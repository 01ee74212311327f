package io.ribwatch.wire.bytes;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;

/** A stream that tells after each read how much it has given, to something that shows progress or sets a bound. */
public final class CountedInput extends FilterInputStream {
    public interface Observer {
        void reached(long bytes) throws IOException;
    }

    private final Observer observer;
    private long count;

    public CountedInput(InputStream in, Observer observer) {
        super(in);
        this.observer = observer;
    }

    /** Fails once it has given too much or taken too long. */
    public static CountedInput bounded(InputStream in, long maxBytes, Instant deadline) {
        return new CountedInput(in, bytes -> {
            if (bytes > maxBytes) {
                throw new IOException("it is larger than " + maxBytes + " bytes");
            }
            if (Instant.now().isAfter(deadline)) {
                throw new IOException("it arrives too slowly: " + bytes + " bytes in the time allowed");
            }
        });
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
        observer.reached(count);
        return read;
    }
}
