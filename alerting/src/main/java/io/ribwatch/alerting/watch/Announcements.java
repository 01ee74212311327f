package io.ribwatch.alerting.watch;

import static java.util.Objects.requireNonNull;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Wording;
import io.ribwatch.alerting.rib.Sighting;
import io.ribwatch.alerting.rib.Tables;
import io.ribwatch.alerting.rules.Subjects;
import io.ribwatch.events.Micros;
import io.ribwatch.network.Bogons;
import io.ribwatch.network.Session;
import io.ribwatch.rib.TableState;
import io.ribwatch.rpki.Role;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Knows which prefixes we announce as our own, and has the rule not-announced: one that providers got, none gets any more. */
final class Announcements {
    /** How long a provider that has lost a prefix, while others keep it, is still among those that last had it. */
    private static final long LAST_HAD = Micros.of(Duration.ofMinutes(10));

    private static final long SAME_MOMENT = Micros.of(Duration.ofSeconds(1));
    private static final int EXAMPLES = 20;

    private final Map<Prefix, Announced> announced = new HashMap<>();
    private final Map<Prefix, Announced> changed = new HashMap<>();
    private final Map<Prefix, Long> narrowedAt = new HashMap<>();
    private final NavigableSet<Prefix> missing = new TreeSet<>();
    private final Set<Prefix> unchecked = new HashSet<>();

    /** Those that look like ours only because we strip a customer's private AS. */
    private final Set<Prefix> stripped = new HashSet<>();

    Announcements(List<Announced> stored) {
        stored.forEach(known -> announced.put(known.prefix(), known));
        unchecked.addAll(announced.keySet());
    }

    Set<Prefix> prefixes() {
        return announced.keySet();
    }

    /** Whether providers have had it, so that its end is this rule's to tell. */
    boolean has(Prefix prefix) {
        return announced.containsKey(prefix);
    }

    boolean isMissing(Prefix prefix) {
        return missing.contains(prefix);
    }

    boolean isStripped(Prefix prefix) {
        return stripped.contains(prefix);
    }

    /** @param known whether the prefix is already taken for ours */
    void look(PrefixRoutes routes, boolean known, long now) {
        Prefix prefix = routes.prefix;
        unchecked.remove(prefix);
        noteStripping(routes, known || has(prefix));
        Announced before = announced.get(prefix);
        Set<Integer> present = routes.outbound.stream()
                .map(Sighting::session)
                .filter(session -> session.role() == Role.PROVIDER)
                .map(Session::id)
                .collect(Collectors.toCollection(TreeSet::new));
        boolean ours = !isStripped(prefix)
                && routes.announcedAsOurs()
                        .anyMatch(route -> present.contains(route.session().id()));
        if (ours && (before != null || announced.size() < Watchlist.MAX_LEARNED)) {
            missing.remove(prefix);
            if (before == null
                    || present.containsAll(before.sessions())
                    || now - narrowedAt.computeIfAbsent(prefix, absent -> now) > LAST_HAD) {
                narrowedAt.remove(prefix);
            } else {
                present.addAll(before.sessions());
            }
            if (before == null
                    || !present.equals(before.sessions())
                    || now - before.seenAt() > Watchlist.SEEN_PRECISION) {
                announced.put(prefix, new Announced(prefix, present, now));
                changed.put(prefix, new Announced(prefix, present, now));
            }
        } else if (before != null
                && present.isEmpty()
                && !isStripped(prefix)
                && !isCovered(prefix)
                && now - before.seenAt() < Watchlist.FORGET_AFTER) {
            missing.add(prefix);
        } else if (before != null) {
            announced.remove(prefix);
            missing.remove(prefix);
            narrowedAt.remove(prefix);
            changed.put(prefix, new Announced(prefix, Set.of(), now));
        }
    }

    /** A more-specific comes and goes with traffic engineering, and its cover still draws the traffic. */
    private boolean isCovered(Prefix prefix) {
        return prefix.supernets().stream().anyMatch(other -> !other.equals(prefix) && has(other) && !isMissing(other));
    }

    /**
     * The customer's route may be withdrawn a moment before ours is, so the finding lasts as long as we announce the prefix.
     * A private AS that claims a prefix of ours later on does not make it theirs.
     */
    private void noteStripping(PrefixRoutes routes, boolean known) {
        Optional<Sighting> first = routes.announcedAsOurs().min(Comparator.comparingLong(Sighting::time));
        if (first.isEmpty() || routes.held().findAny().isPresent()) {
            stripped.remove(routes.prefix);
        } else if (stripped.size() < Watchlist.MAX_LEARNED
                && routes.local()
                        .filter(route -> !route.session().isNonCustomer() && (!known || cameWith(route, first.get())))
                        .map(route -> route.attributes().outside())
                        .anyMatch(outside ->
                                !outside.isEmpty() && outside.stream().allMatch(Bogons::isPrivate))) {
            stripped.add(routes.prefix);
        }
    }

    /** Whether a received route may be the one that we announce, and has only been reported later. */
    private static boolean cameWith(Sighting received, Sighting announced) {
        boolean dumped = !received.isNewSince(0) && !announced.isNewSince(0);
        return received.time() <= announced.time() + (dumped ? Vouching.FIRST_DUMPS : SAME_MOMENT);
    }

    /** Empty until every prefix from before the start has been looked at. */
    Optional<List<Condition>> conditions(Tables tables) {
        if (!unchecked.isEmpty()) {
            return Optional.empty();
        }
        Map<Integer, List<Prefix>> bySession = new TreeMap<>();
        missing.forEach(prefix -> requireNonNull(announced.get(prefix))
                .sessions()
                .forEach(id -> bySession
                        .computeIfAbsent(id, absent -> new ArrayList<>())
                        .add(prefix)));
        List<Condition> found = new ArrayList<>();
        bySession.forEach((id, prefixes) -> tables.network()
                .session(id)
                .filter(session -> session.role() == Role.PROVIDER
                        && !session.isExceptedFrom(Rule.NOT_ANNOUNCED.toString())
                        && tables.monitors(session, View.OUT_POST))
                .ifPresent(session -> found.add(condition(session, prefixes, tables))));
        return Optional.of(found);
    }

    /** A session that is down is peer-down's to tell of, and one that is being dumped may yet get the prefixes. */
    private static Condition condition(Session session, List<Prefix> prefixes, Tables tables) {
        boolean sure = tables.of(session, View.OUT_POST).stream()
                .anyMatch(table -> table.state() == TableState.SYNCED
                        && prefixes.stream().anyMatch(prefix -> prefix.address().v6() == table.v6()));
        String summary = session.router() + " has stopped announcing " + Wording.count(prefixes.size(), "prefix")
                + " of ours to " + session.title() + ", and no other provider gets "
                + (prefixes.size() == 1 ? "it: " : "them: ")
                + Wording.list(prefixes.stream().map(Prefix::toString));
        JsonObject evidence = new JsonObject()
                .put("peer_id", session.id())
                .put("routes", prefixes.size())
                .put(
                        "examples",
                        new JsonArray(prefixes.stream()
                                .limit(EXAMPLES)
                                .map(prefix -> new JsonObject().put("prefix", prefix.toString()))
                                .toList()));
        return Condition.of(
                        Rule.NOT_ANNOUNCED, Integer.toString(session.id()), Subjects.peer(session), summary, evidence)
                .ofRouter(session.peer().router().id())
                .doubtfulIf(!sure);
    }

    void storeIn(Memory memory) {
        memory.storeAnnounced(changed.values());
        changed.clear();
    }
}
