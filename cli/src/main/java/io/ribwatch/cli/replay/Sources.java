package io.ribwatch.cli.replay;

import io.ribwatch.command.Failure;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The local address that stands for each captured router. A router without a sysName is known by its address alone, so
 * on IPv4 loopback, where all of 127/8 is local, each captured address gets its own.
 */
final class Sources {
    static final int MAX_ROUTERS = 65_536;
    private static final int HOST_BITS = 0xff_ffff;
    private static final int LOOPBACK_NETWORK = 127 << 24;

    private final boolean distinct;
    private final @Nullable InetAddress from;
    private final Map<InetAddress, InetAddress> assigned = new HashMap<>();
    private final Set<Integer> taken = new HashSet<>();

    Sources(InetAddress collector, @Nullable InetAddress from) {
        this.from = from;
        distinct = isV4Loopback(collector) && (from == null || isV4Loopback(from));
    }

    boolean areDistinct() {
        return distinct;
    }

    /** Null for the system's choice. */
    @Nullable
    InetAddress of(InetAddress captured) {
        if (!distinct) {
            return from;
        }
        if (assigned.size() == MAX_ROUTERS && !assigned.containsKey(captured)) {
            throw new Failure("the captures have more than " + MAX_ROUTERS + " routers; replay fewer at a time");
        }
        return assigned.computeIfAbsent(captured, this::assign);
    }

    /** Keeps the last three bytes if it can, so that a router has the same address in every replay. */
    private InetAddress assign(InetAddress captured) {
        int host = from == null ? hostBits(captured) : (hostBits(from) + taken.size()) & HOST_BITS;
        while (host == 0 || host == HOST_BITS || !taken.add(host)) {
            host = (host + 1) & HOST_BITS;
        }
        try {
            return InetAddress.getByAddress(ByteBuffer.allocate(Integer.BYTES)
                    .putInt(LOOPBACK_NETWORK | host)
                    .array());
        } catch (UnknownHostException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The end of an IPv6 address is often just 1, so all of it is hashed. */
    private static int hostBits(InetAddress address) {
        byte[] bytes = address.getAddress();
        CRC32 hash = new CRC32();
        hash.update(bytes);
        return (address instanceof Inet4Address ? ByteBuffer.wrap(bytes).getInt() : (int) hash.getValue()) & HOST_BITS;
    }

    private static boolean isV4Loopback(InetAddress address) {
        return address instanceof Inet4Address && address.isLoopbackAddress();
    }
}
