package io.ribwatch.cli.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The packets of a capture file, in the file's order. Timestamps are not used, so their unit does not matter. */
sealed interface CaptureFile permits PcapFile, PcapngFile {
    int MAX_RECORD_BYTES = 16 << 20;

    /**
     * The next packet, or null at the end.
     *
     * @throws EOFException if the file ends inside a record
     */
    @Nullable
    Packet next() throws IOException;

    static ByteBuffer read(InputStream in, long count, ByteOrder order) throws IOException {
        if (count < 0 || count > MAX_RECORD_BYTES) {
            throw new IOException("the capture is damaged: a record claims " + count + " bytes, and the limit is "
                    + MAX_RECORD_BYTES);
        }
        byte[] bytes = in.readNBytes((int) count);
        if (bytes.length < count) {
            throw new EOFException("the capture is cut off");
        }
        return ByteBuffer.wrap(bytes).order(order);
    }
}
