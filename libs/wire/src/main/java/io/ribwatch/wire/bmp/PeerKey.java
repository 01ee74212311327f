package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.net.IpAddress;
import java.util.List;

/** What identifies a peer within a router. Flags, AS and BGP ID do not: routers vary them between messages. */
public record PeerKey(int type, RouteDistinguisher distinguisher, IpAddress address) {
    public static final int LOC_RIB = 3;

    private static final List<String> TYPES = List.of("global", "rd-instance", "local-instance", "loc-rib");

    public static String typeName(int type) {
        return type < TYPES.size() ? TYPES.get(type) : "type-" + type;
    }
}
