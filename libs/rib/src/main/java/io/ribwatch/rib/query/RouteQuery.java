package io.ribwatch.rib.query;

import io.ribwatch.wire.attribute.Confederation;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which routes a question is about. Lists, the history, the diff, the stream, whois and exports all take one.
 *
 * @param distinguishers a route needs one of them; empty for any or none
 * @param at null for now. A search over a period takes that period instead
 * @param confederation says which origin a route has, for the filters and in the answer
 */
public record RouteQuery(
        TableFilter tables,
        PrefixMatch prefixes,
        List<RouteDistinguisher> distinguishers,
        AttributeFilter attributes,
        @Nullable Instant at,
        Confederation confederation) {

    /** With origins as they are stored. */
    public RouteQuery(
            TableFilter tables,
            PrefixMatch prefixes,
            List<RouteDistinguisher> distinguishers,
            AttributeFilter attributes,
            @Nullable Instant at) {
        this(tables, prefixes, distinguishers, attributes, at, Confederation.NONE);
    }

    /** The present routes to some prefixes in some tables. */
    public static RouteQuery of(TableFilter tables, PrefixMatch prefixes) {
        return new RouteQuery(tables, prefixes, List.of(), AttributeFilter.ALL, null);
    }

    public RouteQuery withTables(TableFilter chosen) {
        return new RouteQuery(chosen, prefixes, distinguishers, attributes, at, confederation);
    }

    /** As a network reads it: {@code query.resolve(network::peerIds, network.confederation())}. */
    public RouteQuery resolve(NeighborFilter.Directory directory, Confederation ours) {
        return new RouteQuery(tables.resolve(directory), prefixes, distinguishers, attributes, at, ours);
    }
}
