package io.ribwatch.rpki;

import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable set of VRPs, in {@link Vrp#ORDER}. */
public final class VrpSet {
    public static final VrpSet EMPTY = of(List.of());

    private final Vrp[] sorted;

    /** For each VRP, the last one before it that covers its prefix, or -1. Following these visits all that do. */
    private final int[] coveredBy;

    private VrpSet(Vrp[] sorted) {
        this.sorted = sorted;
        coveredBy = new int[sorted.length];
        for (int i = 0; i < sorted.length; i++) {
            coveredBy[i] = lastCovering(i - 1, sorted[i].prefix());
        }
    }

    /** Of VRPs that differ only in their trust anchor, the one whose anchor sorts first stays. */
    public static VrpSet of(Collection<Vrp> vrps) {
        Vrp[] all = vrps.toArray(Vrp[]::new);
        Arrays.sort(all, Vrp.ORDER.thenComparing(Vrp::trustAnchor));
        int distinct = 0;
        for (Vrp vrp : all) {
            if (distinct == 0 || Vrp.ORDER.compare(all[distinct - 1], vrp) != 0) {
                all[distinct++] = vrp;
            }
        }
        return new VrpSet(Arrays.copyOf(all, distinct));
    }

    public int size() {
        return sorted.length;
    }

    public List<Vrp> list() {
        return Collections.unmodifiableList(Arrays.asList(sorted));
    }

    public boolean contains(Vrp vrp) {
        return Arrays.binarySearch(sorted, vrp, Vrp.ORDER) >= 0;
    }

    /** Those of this set that the other lacks, in order. */
    public List<Vrp> without(VrpSet other) {
        List<Vrp> only = new ArrayList<>();
        int next = 0;
        for (Vrp vrp : sorted) {
            int order = -1;
            while (next < other.sorted.length && (order = Vrp.ORDER.compare(other.sorted[next], vrp)) < 0) {
                next++;
            }
            if (order != 0) {
                only.add(vrp);
            }
        }
        return only;
    }

    /** The most specific first. */
    public List<Vrp> covering(Prefix route) {
        Vrp afterAll = new Vrp(route, route.address().bits(), Long.MAX_VALUE, "");
        List<Vrp> covering = new ArrayList<>(2);
        for (int i = lastCovering(-Arrays.binarySearch(sorted, afterAll, Vrp.ORDER) - 2, route);
                i >= 0;
                i = coveredBy[i]) {
            covering.add(sorted[i]);
        }
        return covering;
    }

    public Validity validate(Prefix route, @Nullable Long origin) {
        return Validity.of(route, origin, covering(route));
    }

    private int lastCovering(int from, Prefix prefix) {
        int index = from;
        while (index >= 0 && !sorted[index].prefix().covers(prefix)) {
            index = coveredBy[index];
        }
        return index;
    }
}
