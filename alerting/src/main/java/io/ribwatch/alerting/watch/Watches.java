package io.ribwatch.alerting.watch;

import static java.util.Objects.requireNonNull;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.Watch;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Intake;
import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.alerting.neighbors.Policy;
import io.ribwatch.alerting.rib.Changes;
import io.ribwatch.alerting.rib.Pace;
import io.ribwatch.alerting.rib.Rib;
import io.ribwatch.alerting.rib.Sighting;
import io.ribwatch.alerting.rib.Table;
import io.ribwatch.alerting.rib.Tables;
import io.ribwatch.events.Micros;
import io.ribwatch.rib.TableState;
import io.ribwatch.rpki.Role;
import io.ribwatch.rpki.Validity;
import io.ribwatch.wire.net.Prefix;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the watches, and the rule not-announced, which needs the same knowledge of what is ours.
 *
 * <p>A prefix is always judged as a whole, by all routes that the database has for it. A change event that looks like an
 * offence has that done at once, with the event's route added, so that one which is already gone still starts an alert. Any
 * other change only queues its prefix. Only a check without events ends an alert, so what a late or repeated one says
 * cannot. A slow sweep finds what no event names: what was there before, and what a ROA or a Peer Down has changed.
 */
public final class Watches implements Changes.Listener {
    private static final long RECHECK_INTERVAL = Micros.of(Duration.ofMillis(250));
    private static final long ALERTS_INTERVAL = Micros.of(Duration.ofSeconds(2));
    private static final long SWEEP_PAUSE = Micros.of(Duration.ofSeconds(2));

    /** The sweep finds what does not fit. */
    private static final int MAX_WAITING = 100_000;

    /** Past this, a route is judged only if it lasts. */
    private static final int MAX_SUSPECTS = 5000;

    private static final int LOOKUPS_PER_STEP = 50_000;

    private final AlertFile file;
    private final Rib rib;
    private final Memory memory;
    private final Intake intake;
    private final LongSupplier clock;
    private final Watchlist list;
    private final Announcements announcements;
    private final Absences absences = new Absences();
    private final Witnesses witnesses = new Witnesses();
    private final Losses losses;
    private final Pace checking;
    private final Pace hurrying;
    private final Pace sweeping;
    private final Set<Prefix> waiting = new LinkedHashSet<>();
    private final Set<Prefix> undecided = new HashSet<>();
    private final List<Sighting> events = new ArrayList<>();
    private final Map<Prefix, List<Sighting>> suspects = new LinkedHashMap<>();
    private Tables tables;
    private Policy policy;
    private boolean tracksOurs;
    private @Nullable Sweep sweep;
    private boolean hurryWanted = true;
    private boolean hurried;
    private long sweptAt;
    private long recheckedAt;
    private long alertsQueuedAt;

    public Watches(
            AlertFile file, Rib rib, Memory memory, Intake intake, LongSupplier clock, Tables tables, Policy policy) {
        this.file = file;
        this.rib = rib;
        this.memory = memory;
        this.intake = intake;
        this.clock = clock;
        this.tables = tables;
        this.policy = policy;
        list = new Watchlist(file.watch(), memory.watched(file.watch()), clock.getAsLong());
        list.storeIn(memory);
        announcements = new Announcements(memory.announced());
        intake.open(Set.of(Rule.PREFIX_LOST)).forEach(alert -> alert.causes.forEach(absences::begin));
        losses = new Losses(file, list, announcements, absences);
        checking = new Pace(clock, 2);
        hurrying = new Pace(clock, 3);
        sweeping = new Pace(clock, 20);
        use(tables, policy);
    }

    public Watchlist list() {
        return list;
    }

    public void use(Tables present, Policy presentPolicy) {
        hurryWanted |= !present.network().file().equals(tables.network().file());
        tables = present;
        absences.follow(tables);
        policy = presentPolicy;
        tracksOurs = list.ofKind(Watch.Kind.OWN) != null
                || (file.of(Rule.NOT_ANNOUNCED).enabled()
                        && tables.showAnnouncements()
                        && !tables.network().asnsWith(Role.PROVIDER).isEmpty());
    }

    /** Without a watch, only what we announce matters. */
    public boolean needChangesOf(Table table) {
        return !list.isEmpty() || (table.isOutbound() && table.session().role() == Role.PROVIDER);
    }

    @Override
    public void routeChanged(Table table, Prefix prefix, @Nullable Sighting after) {
        if (!needChangesOf(table)) {
            return;
        }
        boolean watched = list.governing(prefix) != null || (after != null && list.ofOrigin(after.origin()) != null);
        if (watched && after != null && !table.isOutbound()) {
            events.add(after);
        }
        if (watched
                || (table.isOutbound() && announcements.has(prefix))
                || (after != null && tracksOurs && PrefixRoutes.isOurs(after))
                || (after != null
                        && list.ofKind(Watch.Kind.CUSTOMERS) != null
                        && Learning.teachesCustomerPrefixes(table))) {
            queue(prefix);
        }
    }

    @Override
    public void tableChanged(Table table) {
        hurryWanted |= table.state() == TableState.DOWN;
    }

    private void queue(Prefix prefix) {
        if (waiting.size() < MAX_WAITING) {
            waiting.add(prefix);
        }
    }

    /** Judges the routes of the events since the last call, and one step's worth of those that look like offences. */
    public boolean judgeEvents() {
        Map<Prefix, List<Sighting>> byPrefix = Sighting.byPrefix(events);
        Function<Sighting, Validity> validities = rib.validities(events);
        events.clear();
        List<Condition> suspected = new ArrayList<>();
        byPrefix.forEach((prefix, routes) -> suspected.addAll(new WatchRules(
                        file,
                        list,
                        policy,
                        new PrefixRoutes(prefix, routes, tables, validities),
                        list.governing(prefix))
                .judge(witnesses)));
        intake.news(suspected).stream()
                .map(Watches::prefixOf)
                .distinct()
                .takeWhile(prefix -> suspects.size() < MAX_SUSPECTS)
                .forEach(prefix -> suspects.merge(
                        prefix,
                        requireNonNull(byPrefix.get(prefix)),
                        (earlier, later) -> distinct(
                                Stream.concat(later.stream(), earlier.stream()).toList())));
        List<Prefix> next = suspects.keySet().stream().limit(stepSize()).toList();
        if (next.isEmpty()) {
            return false;
        }
        List<Condition> news = intake.news(check(next, suspects).stream()
                .filter(condition -> condition.rule() != Rule.PREFIX_LOST)
                .toList());
        next.forEach(suspects::remove);
        intake.raise(news, clock.getAsLong());
        return !news.isEmpty();
    }

    private static Prefix prefixOf(Condition condition) {
        return Prefix.parse(requireNonNull(condition.labels().get("prefix")));
    }

    public void step() {
        long now = clock.getAsLong();
        if (Math.abs(now - recheckedAt) < RECHECK_INTERVAL) {
            return;
        }
        recheckedAt = now;
        if (Math.abs(now - alertsQueuedAt) >= ALERTS_INTERVAL) {
            alertsQueuedAt = now;
            waiting.addAll(undecided);
            undecided.clear();
            intake.open(WatchRules.RULES).forEach(alert -> waiting.add(Prefix.parse(alert.label("prefix"))));
        }
        checking.run(() -> {
            List<Prefix> next = waiting.stream().limit(stepSize()).toList();
            next.forEach(waiting::remove);
            reconcile(next);
            return !waiting.isEmpty();
        });
        if (sweep == null && (hurryWanted || now - sweptAt >= SWEEP_PAUSE)) {
            sweep = new Sweep(rib, tables, list, announcements.prefixes(), tracksOurs);
            hurried = hurryWanted;
            hurryWanted = false;
        }
        (hurried || hurryWanted ? hurrying : sweeping).run(this::sweepOn);
        announcements
                .conditions(tables)
                .ifPresent(found -> intake.reconcile(alert -> alert.rule == Rule.NOT_ANNOUNCED, found, now));
    }

    private boolean sweepOn() {
        if (sweep != null) {
            reconcile(sweep.next(stepSize()));
            if (sweep.isOver()) {
                sweep = null;
                sweptAt = clock.getAsLong();
            }
        }
        return sweep != null;
    }

    private int stepSize() {
        return Math.max(
                25, Math.min(200, LOOKUPS_PER_STEP / (1 + tables.forWatches().size())));
    }

    private void reconcile(List<Prefix> prefixes) {
        if (!prefixes.isEmpty()) {
            Set<String> scope = prefixes.stream().map(Prefix::toString).collect(Collectors.toSet());
            List<Condition> holding = check(prefixes, Map.of());
            // Too few outside peers must not keep up an alert about our routers, which would then miss the route's
            // return.
            String outside = Reach.OUTSIDE.toString();
            holding.removeIf(condition -> condition.doubtful()
                    && outside.equals(condition.labels().get(Reach.LABEL))
                    && intake.open(condition)
                            .filter(alert -> !alert.label(Reach.LABEL).equals(outside))
                            .isPresent());
            intake.reconcile(
                    alert -> WatchRules.RULES.contains(alert.rule) && scope.contains(alert.label("prefix")),
                    holding,
                    clock.getAsLong());
        }
    }

    /**
     * Learns from the routes to these prefixes, and gives every condition that holds for them.
     *
     * @param passing routes to count even if they are gone
     */
    private List<Condition> check(List<Prefix> prefixes, Map<Prefix, List<Sighting>> passing) {
        List<Sighting> routes = rib.atOnce(() -> {
            // A table's state must be of the same moment as its routes, or a Peer Down would look like withdrawals.
            tables = rib.tables();
            return new ArrayList<>(rib.routesTo(
                    tables.network(),
                    tables.forWatches().stream()
                            .filter(table -> table.routes() > 0)
                            .toList(),
                    prefixes));
        });
        prefixes.forEach(prefix -> routes.addAll(passing.getOrDefault(prefix, List.of())));
        Function<Sighting, Validity> validities = rib.validities(routes);
        Map<Prefix, List<Sighting>> byPrefix = Sighting.byPrefix(routes);
        List<Condition> found = new ArrayList<>();
        List<Prefix> learned = new ArrayList<>();
        for (Prefix prefix : new TreeSet<>(prefixes)) {
            boolean covered = list.governing(prefix) != null;
            found.addAll(check(
                    new PrefixRoutes(prefix, distinct(byPrefix.getOrDefault(prefix, List.of())), tables, validities)));
            if (!covered && list.governing(prefix) != null) {
                learned.add(prefix);
            }
        }
        rib.within(learned).forEach(this::queue);
        list.storeIn(memory);
        announcements.storeIn(memory);
        return found;
    }

    /** A route that an event has told of is mostly in the database too. */
    private static List<Sighting> distinct(List<Sighting> routes) {
        Set<Object> seen = new HashSet<>();
        return routes.stream()
                .filter(route -> seen.add(List.of(route.table().id(), route.attributes())))
                .toList();
    }

    private List<Condition> check(PrefixRoutes routes) {
        long now = clock.getAsLong();
        Watched entry = list.governing(routes.prefix);
        announcements.look(
                routes, entry != null && entry.isOwn() && entry.prefix().equals(routes.prefix), now);
        Watched disputed = null;
        if (entry == null || entry.isLearned()) {
            Optional<Watched> learned =
                    new Learning(list, routes, policy, now).result(announcements.isStripped(routes.prefix));
            learned.ifPresentOrElse(list::put, () -> list.forget(routes.prefix));
            disputed =
                    learned.filter(own -> own.basis() == Watched.Basis.DISPUTED).orElse(null);
            entry = disputed == null && learned.isPresent() ? learned.get() : list.above(routes.prefix);
        }
        List<Condition> found = new ArrayList<>(new WatchRules(file, list, policy, routes, entry).judge(witnesses));
        if (disputed != null && entry != null && !found.isEmpty()) {
            Vouching vouching = new Vouching(routes, entry);
            boolean early = vouching.mayYetCome(now - disputed.since());
            found.replaceAll(condition ->
                    condition.doubtfulIf(condition.doubtful() || early).minorIf(vouching.isLikelyHarmless()));
            if (early && undecided.size() < MAX_WAITING) {
                undecided.add(routes.prefix);
            }
        }
        if (entry != null && entry.prefix().equals(routes.prefix)) {
            Watched present = entry.with(losses.spread(routes, entry, now));
            list.put(present);
            losses.judge(routes, present).ifPresent(found::add);
        }
        return found;
    }

    public List<String> problems() {
        return sweptAt == 0 ? List.of() : IdleWatches.of(list, tables);
    }
}
