package io.ribwatch.cli.bench;

import io.ribwatch.cli.Failure;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/** What a router sends whose peers each have the same table: one peer after the other, each with End-of-RIB. */
final class Dump {
    /** The peers' addresses are those of one documentation network. */
    static final int MAX_PEERS = 254;

    private static final long MAX_BYTES = 1 << 30;
    private static final long LOCAL_ASN = 64_496;
    private static final int TWO_OCTET_AS_FLAG = 0x20;

    private Dump() {}

    static List<byte[]> of(String router, Table table, int peers) {
        List<byte[]> parts = new ArrayList<>();
        parts.add(BmpWriter.initiation(router, "ribwatch bench"));
        for (int peer = 1; peer <= peers; peer++) {
            byte[] part = peer(
                    BmpWriter.peer("198.51.100." + peer, table.updates().get(0).peerAsn()), table);
            long limit = Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / 2);
            if ((long) part.length * peers > limit) {
                throw new Failure(peers + " peers need more than " + (limit >> 20) + " MiB of BMP; use at most "
                        + limit / part.length);
            }
            parts.add(part);
        }
        return parts;
    }

    private static byte[] peer(BmpWriter peer, Table table) {
        BmpWriter twoOctet = peer.withFlags(TWO_OCTET_AS_FLAG);
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(peer.up(LOCAL_ASN));
        table.updates()
                .forEach(entry -> out.writeBytes((entry.twoOctetAs() ? twoOctet : peer).monitor(entry.update())));
        table.routes().keySet().forEach(family -> out.writeBytes(peer.monitor(UpdateWriter.endOfRib(family))));
        return out.toByteArray();
    }
}
