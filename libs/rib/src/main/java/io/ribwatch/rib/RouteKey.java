package io.ribwatch.rib;

import io.ribwatch.events.v1.RouteName;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bytes.Digest;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The {@code key} column: what tells apart routes of one table and prefix. It is the path ID (4 bytes), the route
 * distinguisher (8) if there is one, and a digest (16) in families that a prefix does not identify. The usual route,
 * with path ID 0 and neither of the others, has an empty key.
 *
 * @param hex the column's bytes
 */
public record RouteKey(String hex) {
    public static final RouteKey EMPTY = new RouteKey("");

    /** The {@code prefix} of a route that has none. Its host bits are set, so it equals no real prefix. */
    public static final String NO_PREFIX = "255.255.255.255/0";

    private static final int PATH_ID_DIGITS = 8;
    private static final int RD_DIGITS = 16;
    private static final int DIGEST_DIGITS = 2 * Digest.BYTES;

    /** @throws IllegalArgumentException if the digest is neither empty nor 16 bytes */
    public static RouteKey of(long pathId, @Nullable RouteDistinguisher rd, byte[] digest) {
        if (digest.length != 0 && digest.length != Digest.BYTES) {
            throw new IllegalArgumentException(
                    "a route's key has " + digest.length + " bytes, not 0 or " + Digest.BYTES);
        }
        if (pathId == 0 && rd == null && digest.length == 0) {
            return EMPTY;
        }
        HexFormat hex = HexFormat.of();
        return new RouteKey(hex.toHexDigits((int) pathId)
                + (rd == null ? "" : hex.toHexDigits(rd.value()))
                + hex.formatHex(digest));
    }

    static RouteKey of(RouteName name) {
        return of(
                Integer.toUnsignedLong(name.getPathId()),
                name.hasRd() ? new RouteDistinguisher(name.getRd()) : null,
                name.getKey().toByteArray());
    }

    public static RouteKey of(byte[] column) {
        return column.length == 0 ? EMPTY : new RouteKey(HexFormat.of().formatHex(column));
    }

    public byte[] toBytes() {
        return HexFormat.of().parseHex(hex);
    }

    public long pathId() {
        return hex.isEmpty() ? 0 : HexFormat.fromHexDigitsToLong(hex, 0, PATH_ID_DIGITS);
    }

    public @Nullable RouteDistinguisher rd() {
        return hex.length() % DIGEST_DIGITS == PATH_ID_DIGITS + RD_DIGITS
                ? new RouteDistinguisher(HexFormat.fromHexDigitsToLong(hex, PATH_ID_DIGITS, PATH_ID_DIGITS + RD_DIGITS))
                : null;
    }

    public byte[] digest() {
        return hex.length() > DIGEST_DIGITS
                ? HexFormat.of().parseHex(hex, hex.length() - DIGEST_DIGITS, hex.length())
                : new byte[0];
    }
}
