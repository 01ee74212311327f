package io.ribwatch.alerting.rib;

import io.ribwatch.network.Network;
import io.ribwatch.rpki.PathVerifier;
import io.ribwatch.rpki.Validity;
import io.ribwatch.wire.net.Prefix;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the rules about routes read. Stale routes count, so a router's reconnect changes nothing. */
public interface Rib {
    /** @param next where the following page begins; null after the last */
    record Page(List<Sighting> routes, @Nullable Prefix next) {}

    /** Runs reads that must all see one moment. */
    <T> T atOnce(Supplier<T> reads);

    Tables tables();

    List<Sighting> routesTo(Network network, Collection<Table> tables, Collection<Prefix> prefixes);

    /** All routes to some hundreds or thousands of a table's prefixes, in order, from {@code first} on. */
    Page page(Network network, Table table, Prefix first, int rows);

    /** Every prefix that has a route and lies within one of these, and perhaps some that have none any more. */
    List<Prefix> within(Collection<Prefix> prefixes);

    /** The same for the prefixes that these ASes originate. */
    List<Prefix> originatedBy(Collection<Long> asns);

    /** The present verdicts on some routes. One that was not asked for, or has no RPKI data, is not found. */
    Function<Sighting, Validity> validities(Collection<Sighting> routes);

    /** The present ASPAs. It is the same object for as long as they stay the same. */
    PathVerifier aspas();
}
