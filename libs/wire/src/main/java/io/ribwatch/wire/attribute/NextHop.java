package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import org.jspecify.annotations.Nullable;

/** A route's next hop. Either address may be absent: flowspec has none, and some routers leave it out. */
public record NextHop(@Nullable IpAddress address, @Nullable IpAddress linkLocal) {
    public static final NextHop NONE = new NextHop(null, null);

    /** Decodes by length alone, since the family does not say which form a router chose. */
    public static NextHop read(ByteReader in) throws MalformedException {
        int length = in.remaining();
        return switch (length) {
            case 0, 8 -> NONE;
            case 4, 16 -> new NextHop(IpAddress.readWhole(in), null);
            case 12, 24 -> new NextHop(IpAddress.readWhole(afterDistinguisher(in)), null);
            case 32 -> new NextHop(IpAddress.readV6(in), IpAddress.readV6(in));
            case 48 -> new NextHop(IpAddress.readV6(afterDistinguisher(in)), IpAddress.readV6(afterDistinguisher(in)));
            default -> throw new MalformedException("no next hop is " + length + " bytes long");
        };
    }

    private static ByteReader afterDistinguisher(ByteReader in) throws MalformedException {
        in.skip(8);
        return in;
    }
}
