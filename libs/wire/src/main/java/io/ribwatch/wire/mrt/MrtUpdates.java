package io.ribwatch.wire.mrt;

import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Reads the BGP UPDATEs out of an MRT stream (RFC 6396, BGP4MP and BGP4MP_ET). Other records are skipped. */
public final class MrtUpdates {
    private static final int HEADER_BYTES = 12;
    private static final int MAX_RECORD_BYTES = 16 << 20;
    private static final int BGP4MP = 16;
    private static final int BGP4MP_ET = 17;
    private static final int MESSAGE = 1;
    private static final int MESSAGE_AS4 = 4;

    /** @param update the whole BGP message */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Entry(IpAddress peer, long peerAsn, boolean twoOctetAs, byte[] update) {}

    private final InputStream in;

    public MrtUpdates(InputStream in) {
        this.in = in;
    }

    /** The next UPDATE, or null at the end of the stream. */
    public @Nullable Entry next() throws IOException, MalformedException {
        for (byte[] start = in.readNBytes(HEADER_BYTES); start.length > 0; start = in.readNBytes(HEADER_BYTES)) {
            ByteReader header = new ByteReader(start, "an MRT header");
            header.skip(4);
            int type = header.u16();
            int subtype = header.u16();
            long length = header.u32();
            if (length > MAX_RECORD_BYTES) {
                throw new MalformedException("not MRT: a record claims " + length + " bytes");
            }
            ByteReader body = new ByteReader(in.readNBytes((int) length), "an MRT record").exactly((int) length);
            if ((type == BGP4MP || type == BGP4MP_ET) && (subtype == MESSAGE || subtype == MESSAGE_AS4)) {
                body.skip(type == BGP4MP_ET ? 4 : 0);
                Entry entry = update(body, subtype == MESSAGE);
                if (entry != null) {
                    return entry;
                }
            }
        }
        return null;
    }

    private static @Nullable Entry update(ByteReader body, boolean twoOctetAs) throws MalformedException {
        int asBytes = twoOctetAs ? 2 : 4;
        long peerAsn = body.unsigned(asBytes);
        body.skip(asBytes + 2);
        int addressBytes = body.u16() == 2 ? 16 : 4;
        IpAddress peer = IpAddress.readWhole(body.slice(addressBytes, "the peer's address"));
        body.skip(addressBytes);
        boolean isUpdate = body.peek(BgpMessage.HEADER_BYTES - 1) == BgpMessage.UPDATE;
        return isUpdate ? new Entry(peer, peerAsn, twoOctetAs, body.rest()) : null;
    }
}
