package io.ribwatch.simulator.bench;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.mrt.Bgp4mp;
import io.ribwatch.wire.mrt.MrtReader;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.update.Update;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The UPDATEs of an MRT file, taken as those of one peer.
 *
 * @param routes for each family, how many routes are left after the last UPDATE
 */
record MrtTable(List<Bgp4mp.Message> updates, Map<Family, Long> routes) {
    static final long MAX_UPDATE_BYTES = 256 << 20;
    static final int MAX_ROUTES = 5_000_000;

    private record Route(
            long pathId,
            @Nullable RouteDistinguisher rd,
            @Nullable Prefix prefix,
            String key) {
        static Route of(Nlri nlri) {
            return new Route(nlri.pathId(), nlri.rd(), nlri.prefix(), nlri.key());
        }
    }

    static MrtTable read(InputStream in) throws IOException, MalformedException {
        MrtReader mrt = new MrtReader(in);
        List<Bgp4mp.Message> updates = new ArrayList<>();
        Map<Family, Set<Route>> rib = new HashMap<>();
        long bytes = 0;
        for (Bgp4mp.Message entry = Bgp4mp.nextUpdate(mrt); entry != null; entry = Bgp4mp.nextUpdate(mrt)) {
            Update update = decode(entry);
            // The file's own End-of-RIB would call the table synced before its last UPDATE.
            if (update != null && update.endOfRib() == null) {
                apply(update, rib);
                updates.add(entry);
                bytes += entry.update().length;
            }
            if (bytes > MAX_UPDATE_BYTES
                    || rib.values().stream().mapToInt(Set::size).sum() > MAX_ROUTES) {
                throw new IOException("it has more than " + (MAX_UPDATE_BYTES >> 20) + " MiB of UPDATEs or "
                        + MAX_ROUTES + " routes");
            }
        }
        Map<Family, Long> routes = new HashMap<>();
        rib.forEach((family, members) -> routes.put(family, (long) members.size()));
        return new MrtTable(updates, routes);
    }

    long size() {
        return routes.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Null for an UPDATE in which not even the routes can be found. */
    private static @Nullable Update decode(Bgp4mp.Message entry) {
        try {
            return entry.decode();
        } catch (MalformedException e) {
            return null;
        }
    }

    private static void apply(Update update, Map<Family, Set<Route>> rib) {
        for (Update.Withdrawal withdrawal : update.withdrawals()) {
            Set<Route> routes = rib.computeIfAbsent(withdrawal.family(), family -> new HashSet<>());
            withdrawal.routes().forEach(nlri -> routes.remove(Route.of(nlri)));
        }
        for (Update.Announcement announcement : update.announcements()) {
            Set<Route> routes = rib.computeIfAbsent(announcement.family(), family -> new HashSet<>());
            announcement.list().routes().forEach(nlri -> routes.add(Route.of(nlri)));
        }
    }
}
