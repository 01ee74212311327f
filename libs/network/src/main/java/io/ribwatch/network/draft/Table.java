package io.ribwatch.network.draft;

import io.ribwatch.wire.bmp.View;

/**
 * A session's table of unicast routes that is not down.
 *
 * @param complete its dump has ended, so it is no larger than this
 */
public record Table(int id, int peerId, View view, boolean v6, long routes, boolean complete) {
    /** Clearly less than the Internet's table, and more than any network has from its customers. */
    boolean hasInternetSize() {
        return routes >= (v6 ? 200_000 : 600_000);
    }

    String size() {
        return routes + (v6 ? " IPv6" : " IPv4") + (routes == 1 ? " route" : " routes");
    }
}
