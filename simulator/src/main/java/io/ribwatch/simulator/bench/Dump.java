package io.ribwatch.simulator.bench;

import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;

/** What a router with one peer sends when it connects. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Dump(String router, byte[] bytes, long routes) {
    static final long LOCAL_ASN = 64_496;
    private static final int TWO_OCTET_AS_FLAG = 0x20;

    static ByteWriter opening(String router, BmpWriter peer) {
        return new ByteWriter()
                .bytes(BmpWriter.initiation(router, "ribwatch bench"))
                .bytes(peer.up(LOCAL_ASN));
    }

    static Dump of(String router, MrtTable table) {
        BmpWriter peer =
                BmpWriter.peer("198.51.100.1", table.updates().get(0).peer().asn());
        BmpWriter twoOctet = peer.withFlags(TWO_OCTET_AS_FLAG);
        ByteWriter out = opening(router, peer);
        table.updates().forEach(entry -> out.bytes((entry.twoOctetAs() ? twoOctet : peer).monitor(entry.update())));
        table.routes().keySet().forEach(family -> out.bytes(peer.monitor(UpdateWriter.endOfRib(family))));
        return new Dump(router, out.toBytes(), table.size());
    }
}
