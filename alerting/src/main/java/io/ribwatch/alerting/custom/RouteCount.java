package io.ribwatch.alerting.custom;

import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.alerting.rules.TableSize;
import io.ribwatch.network.Session;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import java.util.List;

/**
 * What a custom rule's filters find at one instant.
 *
 * @param routes how many pass, stale ones too
 * @param confirmed how many of those are not stale
 * @param complete false if counting stopped past the threshold, so that there may be more
 * @param sample the first of them
 * @param tables all that could hold one
 */
record RouteCount(long routes, long confirmed, boolean complete, List<Route> sample, List<TableSize> tables) {
    /** @param name its prefix, or its family if it has none */
    record Route(Session session, View view, String name, AsPath path, Reach reach) {}
}
