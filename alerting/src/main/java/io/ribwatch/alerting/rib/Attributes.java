package io.ribwatch.alerting.rib;

import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.wire.attribute.AsPath;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What rules ask of a route's attributes, as its session and the network file make them read.
 *
 * @param path as the router reported it
 * @param outside the ASes that it passed before it entered our network, nearest first
 * @param originatedHere it was made within our own network
 * @param otc the AS of RFC 9234's Only to Customer
 */
public record Attributes(
        AsPath path,
        @Nullable Long origin,
        List<Long> outside,
        boolean originatedHere,
        boolean blackhole,
        boolean noExport,
        @Nullable Long otc) {
    private static final Set<String> NO_EXPORT = Set.of("65535:65281", "65535:65282", "65535:65283");

    /** @param communities of all kinds */
    public static Attributes of(
            Network network,
            Table table,
            String pathText,
            @Nullable Long origin,
            List<String> communities,
            @Nullable Long otc) {
        Session session = table.session();
        AsPath reported = AsPath.parse(pathText);
        AsPath path = table.reporter().id() == session.id()
                ? reported
                : table.reporter().paths().outside(reported);
        List<Long> outside = network.outsidePath(session, table.view(), path);
        return new Attributes(
                path,
                outside.isEmpty() ? network.origin(session, table.view(), path, origin) : origin,
                outside,
                outside.isEmpty() && network.isOriginatedHere(session, table.view(), path),
                network.isBlackhole(communities),
                !Collections.disjoint(NO_EXPORT, communities),
                otc);
    }
}
