package io.ribwatch.alerting.engine;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alerting.alerts.Intake;
import io.ribwatch.alerting.neighbors.MissingViews;
import io.ribwatch.alerting.neighbors.NeighborRules;
import io.ribwatch.alerting.neighbors.Policy;
import io.ribwatch.alerting.rib.Changes;
import io.ribwatch.alerting.rib.Rib;
import io.ribwatch.alerting.rib.Table;
import io.ribwatch.alerting.rib.Tables;
import io.ribwatch.alerting.watch.Memory;
import io.ribwatch.alerting.watch.Watches;
import io.ribwatch.alerting.watch.Watchlist;
import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.rpki.Role;
import io.vertx.core.json.DecodeException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/** Feeds the rules about routes: change events as they come, and the network and its tables as they stand. */
public final class RouteRules {
    private static final Logger LOG = Logger.getLogger(RouteRules.class);
    private static final long REFRESH_INTERVAL = Micros.of(Duration.ofSeconds(1));

    private final AlertFile file;
    private final Rib rib;
    private final LongSupplier clock;
    private final Watches watches;
    private final NeighborRules neighbors;
    private Tables tables;
    private long refreshedAt;

    public RouteRules(AlertFile file, Rib rib, Memory memory, Intake intake, LongSupplier clock) {
        this.file = file;
        this.rib = rib;
        this.clock = clock;
        tables = rib.atOnce(rib::tables);
        Policy policy = new Policy(tables.network(), rib.aspas());
        watches = new Watches(file, rib, memory, intake, clock, tables, policy);
        neighbors = new NeighborRules(file, rib, intake, clock, tables, policy);
    }

    Watchlist watchlist() {
        return watches.list();
    }

    /** Without a watch or a neighbour that has a role, no change can matter. */
    boolean needChanges() {
        return !file.watch().isEmpty()
                || Stream.of(Role.values())
                        .anyMatch(role -> !tables.network().asnsWith(role).isEmpty());
    }

    /** Tells whether the rules do without a record about these tables. If so, they take note that they have missed it. */
    public boolean skip(Set<Integer> tableIds) {
        for (int id : tableIds) {
            Table table = tables.get(id);
            if (!tables.knows(id)
                    || (table != null && (watches.needChangesOf(table) || neighbors.needChangesOf(table)))) {
                return false;
            }
        }
        tableIds.forEach(neighbors::missed);
        return true;
    }

    /** Tells whether the changes raised anything. */
    public boolean take(Iterable<ChangeRecord> records) {
        boolean fresh = false;
        for (ChangeRecord record : records) {
            // All of them were committed before they were fetched, so one look at the tables is enough.
            if (!fresh && Changes.outdates(record, tables)) {
                refresh();
                fresh = true;
            }
            try {
                Changes.read(record, tables, List.of(watches, neighbors));
            } catch (IllegalArgumentException | DecodeException e) {
                LOG.warnf(
                        "Skipped the rest of a change record of %s: %s",
                        record.getRouter().getName(), e.getMessage());
            }
        }
        return watches.judgeEvents();
    }

    public void step() {
        if (clock.getAsLong() - refreshedAt >= REFRESH_INTERVAL) {
            refresh();
        }
        neighbors.step();
        watches.step();
    }

    private void refresh() {
        refreshedAt = clock.getAsLong();
        tables = rib.atOnce(rib::tables);
        Policy policy = new Policy(tables.network(), rib.aspas());
        watches.use(tables, policy);
        neighbors.use(tables, policy);
    }

    /** What is left unprotected, for {@code /status}. */
    public List<String> problems() {
        return Stream.concat(watches.problems().stream(), MissingViews.of(file, tables).stream())
                .toList();
    }
}
