package io.ribwatch.alerting.watch;

import static java.util.Objects.requireNonNull;

import io.ribwatch.alertfile.Watch;
import io.ribwatch.events.Micros;
import io.ribwatch.network.Bogons;
import io.ribwatch.wire.net.Prefix;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import org.jspecify.annotations.Nullable;

/** What is watched, ready for a lookup with every route that changes. One thread changes it, and any may read it. */
public final class Watchlist {
    /** Of prefixes that are not in the file. */
    static final int MAX_LEARNED = 100_000;

    /** What has not been seen for this long is forgotten. */
    static final long FORGET_AFTER = Micros.of(Duration.ofDays(7));

    /** A row is not written for a later sighting alone, unless it is this old. */
    static final long SEEN_PRECISION = Micros.of(Duration.ofHours(1));

    private final List<Watch> watches;
    private final Map<Long, Watch> byAsn = new HashMap<>();
    private final Map<Watch.Kind, Watch> byKind = new EnumMap<>(Watch.Kind.class);
    private final Map<Prefix, Watched> entries = new ConcurrentHashMap<>();

    /** The lengths that entries have or had, longest first. IPv6's are kept apart, as they are many. */
    private final Map<Boolean, Set<Integer>> lengths = Map.of(
            false,
            new ConcurrentSkipListSet<>(Comparator.reverseOrder()),
            true,
            new ConcurrentSkipListSet<>(Comparator.reverseOrder()));

    private final List<Watched> gone = new ArrayList<>();
    private final Map<Prefix, Watched> changed = new LinkedHashMap<>();
    private final int capacity;

    Watchlist(List<Watch> watches, List<Watched> stored, long now) {
        this.watches = watches;
        Map<Prefix, Watched> ofFile = new HashMap<>();
        stored.stream()
                .filter(known -> known.watch().kind() == Watch.Kind.PREFIX)
                .forEach(known -> ofFile.put(known.prefix(), known));
        for (Watch watch : watches) {
            Prefix prefix = watch.prefix();
            if (prefix != null) {
                Watched known = ofFile.get(prefix);
                Watched entry = new Watched(
                        watch,
                        prefix,
                        Watched.Basis.FILE,
                        watch.origins(),
                        Set.of(),
                        known == null ? now : known.since(),
                        known == null ? now : known.seenAt(),
                        known == null ? Watched.Spread.NONE : known.spread());
                load(entry, known);
            } else if (watch.kind() == Watch.Kind.ASN) {
                byAsn.put(watch.origins().iterator().next(), watch);
            } else {
                byKind.put(watch.kind(), watch);
            }
        }
        capacity = entries.size() + MAX_LEARNED;
        stored.stream()
                .filter(known -> known.watch().kind() != Watch.Kind.PREFIX)
                .forEach(this::loadLearned);
    }

    /** The first release stored no origins, and learned default routes. */
    private void loadLearned(Watched known) {
        Watched above = governing(known.prefix());
        if (Bogons.isDefault(known.prefix())
                || entries.containsKey(known.prefix())
                || (above != null && !above.isLearned())) {
            gone.add(known);
        } else {
            load(
                    new Watched(
                            known.watch(),
                            known.prefix(),
                            known.basis(),
                            known.origins().isEmpty() ? known.watch().origins() : known.origins(),
                            known.customers(),
                            known.since(),
                            known.seenAt(),
                            known.spread()),
                    known);
        }
    }

    private void load(Watched entry, @Nullable Watched stored) {
        put(entry);
        if (entry.equals(stored)) {
            changed.remove(entry.prefix());
        }
    }

    public boolean isEmpty() {
        return watches.isEmpty();
    }

    Collection<Watched> entries() {
        return entries.values();
    }

    Set<Long> asns() {
        return byAsn.keySet();
    }

    @Nullable
    Watch ofOrigin(@Nullable Long asn) {
        return byAsn.get(asn);
    }

    @Nullable
    Watch ofKind(Watch.Kind kind) {
        return byKind.get(kind);
    }

    @Nullable
    Watched get(Prefix prefix) {
        return entries.get(prefix);
    }

    /** The most specific entry of the file that covers the prefix, or else the most specific protected one. */
    @Nullable
    Watched governing(Prefix prefix) {
        return nearest(prefix, prefix.length());
    }

    /** As {@link #governing}, without the prefix's own entry. */
    @Nullable
    Watched above(Prefix prefix) {
        return nearest(prefix, prefix.length() - 1);
    }

    /** Nothing is learned within an entry of the file, so the first that fits is the one. A default route claims only itself. */
    private @Nullable Watched nearest(Prefix prefix, int longest) {
        for (int length : requireNonNull(lengths.get(prefix.address().v6()))) {
            Watched entry = length > longest ? null : entries.get(new Prefix(prefix.address(), length));
            if (entry != null
                    && entry.basis() != Watched.Basis.DISPUTED
                    && (length > 0 || prefix.length() <= entry.watch().maxLength())) {
                return entry;
            }
        }
        return null;
    }

    boolean isFull() {
        return entries.size() >= capacity;
    }

    /** Past the bound, a new prefix is not kept. */
    void put(Watched entry) {
        Watched before = entries.get(entry.prefix());
        if (!entry.equals(before) && (before != null || !entry.isLearned() || !isFull())) {
            if (before != null && !before.watch().equals(entry.watch())) {
                gone.add(before);
            }
            entries.put(entry.prefix(), entry);
            requireNonNull(lengths.get(entry.prefix().address().v6()))
                    .add(entry.prefix().length());
            changed.put(entry.prefix(), entry);
        }
    }

    void forget(Prefix prefix) {
        Optional.ofNullable(entries.remove(prefix)).ifPresent(gone::add);
        changed.remove(prefix);
    }

    void storeIn(Memory memory) {
        memory.store(gone, changed.values());
        gone.clear();
        changed.clear();
    }
}
