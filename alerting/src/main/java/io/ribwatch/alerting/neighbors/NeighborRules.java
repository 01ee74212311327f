package io.ribwatch.alerting.neighbors;

import static java.util.Objects.requireNonNull;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Intake;
import io.ribwatch.alerting.rib.Changes;
import io.ribwatch.alerting.rib.Pace;
import io.ribwatch.alerting.rib.Rib;
import io.ribwatch.alerting.rib.Sighting;
import io.ribwatch.alerting.rib.Table;
import io.ribwatch.alerting.rib.Tables;
import io.ribwatch.events.Micros;
import io.ribwatch.rib.TableState;
import io.ribwatch.wire.net.Prefix;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rules export-leak, import-leak and bogon. Each is one alert for a session, however many routes offend.
 *
 * <p>A change event only makes a prefix a suspect. The database then says whether it offends, so a late or repeated event can
 * neither start nor end an alert. Each table is also read through once, slowly, for what was there before the service
 * started or before the network file changed. An alert ends only when its session's tables are known to be clean.
 */
public final class NeighborRules implements Changes.Listener {
    private static final int PAGE = 4000;
    private static final int LARGE_DUMP = 20_000;
    private static final int MAX_LISTED_IN_ALL = 30_000;
    private static final int MIN_SHARE = 5;
    private static final long REPORT_INTERVAL = Micros.of(Duration.ofSeconds(1));

    private final AlertFile file;
    private final Rib rib;
    private final Intake intake;
    private final LongSupplier clock;
    private final Pace looking;
    private final Map<Offenders.Need, Pace> reading = new EnumMap<>(Offenders.Need.class);
    private final Map<Integer, Offenders> byTable = new HashMap<>();
    private final Deque<Integer> toLookAt = new ArrayDeque<>();
    private Judge judge;
    private Set<Integer> alertedSessions = Set.of();
    private boolean changed;
    private boolean largeDump;
    private long reportedAt;
    private long now;

    public NeighborRules(AlertFile file, Rib rib, Intake intake, LongSupplier clock, Tables tables, Policy policy) {
        this.file = file;
        this.rib = rib;
        this.intake = intake;
        this.clock = clock;
        looking = new Pace(clock, 1);
        reading.put(Offenders.Need.MISSED_EVENTS, new Pace(clock, 1));
        reading.put(Offenders.Need.FIRST, new Pace(clock, 30));
        reading.put(Offenders.Need.REVIEW, new Pace(clock, 30));
        judge = new Judge(file, tables, policy);
        adopt();
    }

    public void use(Tables tables, Policy policy) {
        judge = new Judge(file, tables, policy);
        adopt();
    }

    private void adopt() {
        now = clock.getAsLong();
        byTable.keySet().retainAll(judge.judged());
        largeDump = judge.tables().all().stream()
                .anyMatch(table -> table.state() == TableState.SYNCING && table.routes() > PAGE);
        for (int id : judge.judged()) {
            Offenders offenders = byTable.computeIfAbsent(id, absent -> new Offenders());
            offenders.judgeBy(judge.basis(table(id)));
            if (table(id).routes() == 0) {
                changed |= offenders.holdsAnything();
                offenders.clear();
            }
        }
    }

    private Table table(int id) {
        return requireNonNull(judge.tables().get(id));
    }

    /** A large dump in which only bogons are sought is left to the slow reading, which the table would get anyway. */
    public boolean needChangesOf(Table table) {
        List<Rule> rules = judge.rulesOf(table);
        return !rules.isEmpty()
                && !(rules.equals(List.of(Rule.BOGON))
                        && table.state() == TableState.SYNCING
                        && table.routes() > LARGE_DUMP);
    }

    public void missed(int tableId) {
        Optional.ofNullable(byTable.get(tableId)).ifPresent(Offenders::startOver);
    }

    @Override
    public void routeChanged(Table table, Prefix prefix, @Nullable Sighting after) {
        Offenders offenders = byTable.get(table.id());
        if (offenders != null) {
            offenders.changed(prefix, after != null && judge.isSuspect(after), now);
        }
    }

    /** The tables are read anew after such an event, and one that is down has no routes. */
    @Override
    public void tableChanged(Table table) {
        changed = true;
    }

    public void step() {
        now = clock.getAsLong();
        long offending =
                byTable.values().stream().filter(Offenders::holdsAnything).count();
        int share =
                (int) Math.max(MIN_SHARE, Math.min(Offenders.MAX_LISTED, MAX_LISTED_IN_ALL / Math.max(1, offending)));
        byTable.values().forEach(offenders -> offenders.limitTo(share));
        if (toLookAt.isEmpty()) {
            toLookAt.addAll(byTable.keySet());
        }
        looking.run(this::lookAtNextTable);
        reading.forEach((need, pace) -> pace.run(() -> readNextPage(need)));
        if (changed || now - reportedAt >= REPORT_INTERVAL) {
            changed = false;
            reportedAt = now;
            report();
        }
    }

    private boolean lookAtNextTable() {
        Integer id = toLookAt.poll();
        Offenders offenders = id == null ? null : byTable.get(id);
        Set<Prefix> due = offenders == null ? Set.of() : offenders.takeDue(now);
        if (id != null && offenders != null && !due.isEmpty()) {
            Table table = table(id);
            changed |= rib.atOnce(() -> {
                List<Sighting> suspects = suspects(rib.routesTo(judge.tables().network(), List.of(table), due));
                offenders.looked(due, judge.offences(rib, table, suspects), open(suspects), now);
                return true;
            });
        }
        return id != null;
    }

    /** An alert waits for its session's first reading, so that is as pressing as events that were missed. */
    private Offenders.@Nullable Need need(Table table) {
        Offenders.Need need = offenders(table).need(now);
        if (need == Offenders.Need.FIRST
                && alertedSessions.contains(table.session().id())
                && needChangesOf(table)) {
            return Offenders.Need.MISSED_EVENTS;
        }
        // A dump needs the database for itself.
        return need != Offenders.Need.MISSED_EVENTS && largeDump && table.routes() > PAGE ? null : need;
    }

    private boolean readNextPage(Offenders.Need need) {
        Optional<Table> next = byTable.keySet().stream()
                .map(this::table)
                .filter(table -> need(table) == need)
                .min(Comparator.<Table>comparingLong(table -> offenders(table).readableAt())
                        .thenComparingLong(Table::routes));
        next.ifPresent(table -> rib.atOnce(() -> {
            Rib.Page page =
                    rib.page(judge.tables().network(), table, offenders(table).nextPage(now), PAGE);
            List<Sighting> suspects = suspects(page.routes());
            offenders(table)
                    .read(
                            page.next(),
                            judge.offences(rib, table, suspects),
                            !open(suspects).isEmpty(),
                            now);
            return true;
        }));
        return next.isPresent();
    }

    private Offenders offenders(Table table) {
        return requireNonNull(byTable.get(table.id()));
    }

    private Set<Prefix> open(List<Sighting> suspects) {
        return suspects.stream()
                .filter(judge::dependsOnOthers)
                .map(Sighting::prefix)
                .collect(Collectors.toSet());
    }

    private List<Sighting> suspects(List<Sighting> routes) {
        return routes.stream().filter(judge::isSuspect).toList();
    }

    private void report() {
        Set<String> open = intake.open(Set.copyOf(Judge.RULES))
                .map(alert -> alert.fingerprint)
                .collect(Collectors.toSet());
        Set<String> undecided = new HashSet<>();
        Set<Integer> alerted = new HashSet<>();
        List<Condition> holding = new ArrayList<>();
        Map<Integer, List<Table>> bySession = byTable.keySet().stream()
                .map(this::table)
                .collect(Collectors.groupingBy(table -> table.session().id()));
        bySession.forEach((id, tables) -> {
            for (Rule rule : Judge.RULES) {
                List<Offenders> all = tables.stream()
                        .filter(table -> judge.rulesOf(table).contains(rule))
                        .map(this::offenders)
                        .toList();
                List<Offence> listed = all.stream()
                        .flatMap(offenders -> offenders.listed(rule))
                        .toList();
                if (listed.isEmpty() && open.isEmpty()) {
                    continue;
                }
                long unlisted = all.stream()
                        .mapToLong(offenders -> offenders.unlisted(rule))
                        .sum();
                String fingerprint = Condition.fingerprint(rule, id.toString());
                if (open.contains(fingerprint)) {
                    alerted.add(id);
                }
                if (!listed.isEmpty()) {
                    holding.add(Summaries.of(
                            rule,
                            listed,
                            listed.size() + unlisted,
                            all.stream().allMatch(offenders -> offenders.isCounted(rule))));
                } else if (!all.stream().allMatch(offenders -> offenders.isClean(rule))) {
                    undecided.add(fingerprint);
                }
            }
        });
        alertedSessions = alerted;
        intake.reconcile(
                alert -> Judge.RULES.contains(alert.rule) && !undecided.contains(alert.fingerprint), holding, now);
    }
}
