package io.ribwatch.rpkisync.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.wire.bytes.ByteWriter;
import java.io.IOException;
import java.util.Arrays;

/** What ends a session from our side, and is told to the cache in an Error Report. */
final class RtrFault extends IOException {
    private static final int MAX_REPORT_BYTES = 65_535;
    private static final int FIXED_REPORT_BYTES = 16;

    private final RtrError error;
    private final byte[] pdu;

    /** @param pdu the one at fault, or empty if no single one is */
    RtrFault(RtrError error, byte[] pdu, String message) {
        super(message);
        this.error = error;
        this.pdu = pdu;
    }

    /** The Error Report. A PDU that does not fit in it is cut. */
    byte[] report(int version) {
        byte[] text = String.valueOf(getMessage()).getBytes(UTF_8);
        byte[] copy = Arrays.copyOf(pdu, Math.min(pdu.length, MAX_REPORT_BYTES - FIXED_REPORT_BYTES - text.length));
        return Pdu.write(
                version,
                Pdu.ERROR_REPORT,
                error.code,
                new ByteWriter()
                        .u32(copy.length)
                        .bytes(copy)
                        .u32(text.length)
                        .bytes(text)
                        .toBytes());
    }
}
