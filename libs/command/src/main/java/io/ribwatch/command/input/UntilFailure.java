package io.ribwatch.command.input;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Hands over all that was decoded before a failure. The bzip2 decoder would drop what the failing call had read. */
final class UntilFailure extends FilterInputStream {
    private @Nullable IOException failure;

    UntilFailure(InputStream in) {
        super(in);
    }

    /** The buffer above it reads in no other way. */
    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = 0;
        while (count < length && failure == null) {
            try {
                int next = in.read();
                if (next < 0) {
                    return count == 0 ? -1 : count;
                }
                bytes[offset + count++] = (byte) next;
            } catch (IOException e) {
                failure = e;
            }
        }
        if (count == 0 && failure != null) {
            throw failure;
        }
        return count;
    }
}
