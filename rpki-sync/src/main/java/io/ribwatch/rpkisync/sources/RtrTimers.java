package io.ribwatch.rpkisync.sources;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;

/** A cache's intervals in seconds, within the ranges of RFC 8210 section 6. */
record RtrTimers(long refresh, long retry, long expire) {
    static final RtrTimers DEFAULT = new RtrTimers(3600, 600, 7200);

    /** A refresh must come before the data expires, whatever the cache says. */
    static RtrTimers read(ByteReader in) throws MalformedException {
        long refresh = within(in.u32(), 1, 86_400);
        long retry = within(in.u32(), 1, 7200);
        long expire = within(in.u32(), 600, 172_800);
        return new RtrTimers(Math.min(refresh, expire / 2), retry, expire);
    }

    private static long within(long value, long min, long max) {
        return Math.max(min, Math.min(max, value));
    }
}
