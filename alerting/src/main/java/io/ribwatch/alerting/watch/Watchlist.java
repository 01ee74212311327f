package io.ribwatch.alerting.watch;

import io.ribwatch.alertfile.Watch;
import io.ribwatch.rpki.Vrp;
import io.ribwatch.rpki.VrpSet;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.Prefix;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What is watched, ready for a lookup with every route that changes. */
public final class Watchlist {
    /** A watched prefix: one from the file, or one that a watched AS has been seen to originate. */
    record Entry(Prefix prefix, Watch watch) {
        boolean isLearned() {
            return watch.prefix() == null;
        }
    }

    /** A prefix that enough peers have had. */
    record Established(String watch, Prefix prefix) {}

    private final List<Entry> entries;
    private final Map<Long, Watch> byAsn = new HashMap<>();
    private final Set<Established> established;

    /** Each entry as a VRP whose AS is its place in {@link #entries}, for the search of covering prefixes. */
    private final VrpSet index;

    Watchlist(List<Watch> watches, Set<Established> established) {
        this.established = established;
        Map<Prefix, Entry> byPrefix = new TreeMap<>();
        Map<String, Watch> bySubject = new HashMap<>();
        for (Watch watch : watches) {
            bySubject.put(watch.subject(), watch);
            if (watch.prefix() == null) {
                byAsn.put(watch.origins().iterator().next(), watch);
            } else {
                byPrefix.put(watch.prefix(), new Entry(watch.prefix(), watch));
            }
        }
        for (Established known : established) {
            Watch watch = bySubject.get(known.watch);
            if (watch != null) {
                byPrefix.putIfAbsent(known.prefix, new Entry(known.prefix, watch));
            }
        }
        entries = List.copyOf(byPrefix.values());
        index = VrpSet.of(IntStream.range(0, entries.size())
                .mapToObj(place -> new Vrp(
                        entries.get(place).prefix, entries.get(place).prefix.length(), place, ""))
                .toList());
    }

    public static Watchlist load(Sql sql, List<Watch> watches) {
        Set<Established> established = ConcurrentHashMap.newKeySet();
        sql.run("SELECT watch, text(prefix) FROM watched_prefix")
                .forEach(row -> established.add(new Established(row.getString(0), Prefix.parse(row.getString(1)))));
        return new Watchlist(watches, established);
    }

    public boolean isEmpty() {
        return entries.isEmpty() && byAsn.isEmpty();
    }

    List<Entry> entries() {
        return entries;
    }

    Set<Long> asns() {
        return byAsn.keySet();
    }

    /** The most specific entry of the file that covers the prefix, or else the most specific learned one. */
    @Nullable
    Entry governing(Prefix prefix) {
        Entry learned = null;
        for (Vrp covering : index.covering(prefix)) {
            Entry entry = entries.get((int) covering.asn());
            if (!entry.isLearned()) {
                return entry;
            }
            learned = learned == null ? entry : learned;
        }
        return learned;
    }

    @Nullable
    Watch ofOrigin(@Nullable Long asn) {
        return byAsn.get(asn);
    }

    boolean isEstablished(Watch watch, Prefix prefix) {
        return established.contains(new Established(watch.subject(), prefix));
    }

    void establish(Established prefix) {
        established.add(prefix);
    }
}
