package io.ribwatch.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.events.v1.PeerIdentity;

/** The Kafka topics, and which partition a key belongs to. */
public final class Topics {
    public static final String BMP = "ribwatch.bmp";
    public static final String CHANGES = "ribwatch.changes";
    public static final String RPKI = "ribwatch.rpki";
    public static final String COMMANDS = "ribwatch.commands";
    public static final String DEAD_LETTERS = "ribwatch.dead-letters";

    /** Records are cut at 256 KiB, but one UPDATE is never split and can grow to several times its 64 KiB. */
    public static final int MAX_RECORD_BYTES = 8 << 20;

    private Topics() {}

    /** The key of a peer's records. */
    public static String key(String routerKey, PeerIdentity peer) {
        return routerKey + "|" + peer.getType() + "|" + peer.getDistinguisher() + "|" + peer.getAddress();
    }

    /** Stored state depends on this mapping: it must never change. */
    public static int partition(String key, int partitions) {
        java.util.zip.CRC32C crc = new java.util.zip.CRC32C();
        crc.update(key.getBytes(UTF_8));
        // A CRC of keys that differ in one digit is far from even in its low bits, so mix it.
        return (int) (((crc.getValue() * 0x9E3779B97F4A7C15L) >>> 33) % partitions);
    }
}
