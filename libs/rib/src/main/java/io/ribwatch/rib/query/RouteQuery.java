package io.ribwatch.rib.query;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which routes a question is about. Lists, the history, the diff, the stream, whois and exports all take one.
 *
 * @param distinguishers a route needs one of them; empty for any or none
 * @param at null for now. A search over a period takes that period instead
 */
public record RouteQuery(
        TableFilter tables,
        PrefixMatch prefixes,
        List<RouteDistinguisher> distinguishers,
        AttributeFilter attributes,
        @Nullable Instant at) {

    /** The present routes to some prefixes in some tables. */
    public static RouteQuery of(TableFilter tables, PrefixMatch prefixes) {
        return new RouteQuery(tables, prefixes, List.of(), AttributeFilter.ALL, null);
    }

    public RouteQuery withTables(TableFilter chosen) {
        return new RouteQuery(chosen, prefixes, distinguishers, attributes, at);
    }
}
