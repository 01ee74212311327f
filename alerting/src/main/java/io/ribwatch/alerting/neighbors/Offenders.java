package io.ribwatch.alerting.neighbors;

import static java.util.Objects.requireNonNull;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.events.Micros;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.wire.net.Prefix;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The offending routes of one table, within a bound.
 *
 * <p>Some prefixes are listed for each rule, and change events keep the list exact. Past the bound the rest are only counted,
 * by reading the table through. If an event finds no room, the table is due to be read again, and until then nobody may
 * conclude that it is clean.
 */
final class Offenders {
    /** Why a table is to be read, from the most pressing reason. */
    enum Need {
        MISSED_EVENTS,
        FIRST,
        /** A count may be out of date, or a verdict that depends on other tables. */
        REVIEW
    }

    static final int MAX_LISTED = 1000;

    private static final long SECOND = Micros.of(Duration.ofSeconds(1));

    /** How long reports of two sessions, or of two routers, may be out of step. */
    private static final long OUT_OF_STEP = 30 * SECOND;

    private static final long REVIEW_INTERVAL = 60 * SECOND;
    private static final long MIN_PAUSE = 2 * SECOND;

    /** @param since when it was first found */
    private record Listed(Offence offence, long since) {}

    /** A prefix with a change. If its verdict may wait for another table's report, it comes up again after 1, 2, 4... seconds. */
    private record Suspect(long since, long dueAt) {}

    /** A reading of the whole table that is under way. */
    private static final class Reading {
        final Map<Rule, Long> unlisted = new EnumMap<>(Rule.class);
        final Need need;
        final long startedAt;
        Prefix next = PrefixMatch.FIRST;
        boolean dependsOnOthers;

        Reading(Need need, long startedAt) {
            this.need = need;
            this.startedAt = startedAt;
        }
    }

    private final Map<Rule, NavigableMap<Prefix, Listed>> listed = new EnumMap<>(Rule.class);
    private final Map<Prefix, Suspect> suspects = new HashMap<>();
    private final Map<Rule, Long> unlisted = new EnumMap<>(Rule.class);
    private int limit = MAX_LISTED;
    private @Nullable Reading reading;
    private boolean wasRead;
    private boolean missedEvents;
    private boolean dependsOnOthers;
    private long readableAt;
    private long lookedAgainAt;
    private int basis;

    /** Starts over if the verdicts have another basis than before. What is listed stays until it is judged anew. */
    void judgeBy(int present) {
        if (present != basis) {
            basis = present;
            startOver();
            lookedAgainAt = 0;
        }
    }

    /** Nothing is known of the table until it has been read anew. */
    void startOver() {
        wasRead = false;
        reading = null;
        readableAt = 0;
    }

    /** The table has no routes. */
    void clear() {
        listed.clear();
        suspects.clear();
        unlisted.clear();
        reading = null;
        wasRead = true;
        missedEvents = false;
        dependsOnOthers = false;
    }

    boolean holdsAnything() {
        return !listed.isEmpty() || !suspects.isEmpty();
    }

    /** Many tables can offend at once, and share the memory. */
    void limitTo(int most) {
        limit = most;
        listed.forEach((rule, ofRule) -> {
            while (ofRule.size() > most) {
                ofRule.pollLastEntry();
                unlisted.merge(rule, 1L, Long::sum);
                // A reading that is under way has not counted it.
                missedEvents |= reading != null;
            }
        });
    }

    /** @param suspect whether the route that the prefix has now may be an offence */
    void changed(Prefix prefix, boolean suspect, long now) {
        if (suspect || isListed(prefix)) {
            if (suspects.size() < limit || suspects.containsKey(prefix)) {
                suspects.put(prefix, new Suspect(now, now));
            } else {
                missedEvents = true;
            }
        }
    }

    private boolean isListed(Prefix prefix) {
        for (Map<Prefix, Listed> ofRule : listed.values()) {
            if (ofRule.containsKey(prefix)) {
                return true;
            }
        }
        return false;
    }

    /** The prefixes to look at now. */
    Set<Prefix> takeDue(long now) {
        Set<Prefix> due = new HashSet<>();
        suspects.replaceAll((prefix, suspect) -> {
            if (suspect.dueAt > now) {
                return suspect;
            }
            due.add(prefix);
            return new Suspect(suspect.since, now + Math.max(SECOND, now - suspect.since));
        });
        suspects.values().removeIf(suspect -> suspect.dueAt - suspect.since > OUT_OF_STEP);
        boolean again = now - lookedAgainAt >= REVIEW_INTERVAL;
        lookedAgainAt = again ? now : lookedAgainAt;
        listed.values()
                .forEach(ofRule -> ofRule.forEach((prefix, known) -> {
                    if (again || (known.offence.unsure() && now - known.since >= OUT_OF_STEP)) {
                        due.add(prefix);
                    }
                }));
        return due;
    }

    /**
     * Takes all offences that these prefixes have.
     *
     * @param open those of the prefixes whose verdict depends on other tables
     */
    void looked(Set<Prefix> prefixes, List<Offence> offences, Set<Prefix> open, long now) {
        dependsOnOthers |= !open.isEmpty();
        prefixes.stream().filter(prefix -> !open.contains(prefix)).forEach(suspects::remove);
        missedEvents |= !unlisted.keySet()
                .containsAll(replace(prefixes::contains, offences, now).keySet());
        // Those that are only counted may have gone along with those that were listed.
        missedEvents |= unlisted.keySet().stream().anyMatch(rule -> listed(rule).count() <= limit / 2);
    }

    /** @return by rule, how many prefixes found no room */
    private Map<Rule, Long> replace(Predicate<Prefix> scope, List<Offence> offences, long now) {
        Map<Rule, Long> left = new EnumMap<>(Rule.class);
        for (Rule rule : Judge.RULES) {
            Map<Prefix, Offence> found = new TreeMap<>();
            offences.stream()
                    .filter(offence -> offence.rule() == rule)
                    .forEach(offence -> found.merge(
                            offence.route().prefix(),
                            offence,
                            BinaryOperator.maxBy(Comparator.comparing(Offence::reach))));
            NavigableMap<Prefix, Listed> ofRule = listed.computeIfAbsent(rule, absent -> new TreeMap<>());
            ofRule.keySet().removeIf(prefix -> scope.test(prefix) && !found.containsKey(prefix));
            found.forEach((prefix, offence) -> {
                Listed known = ofRule.get(prefix);
                if (known == null && ofRule.size() >= limit) {
                    left.merge(rule, 1L, Long::sum);
                } else {
                    long since = known == null ? now : known.since;
                    ofRule.put(prefix, new Listed(now - since >= OUT_OF_STEP ? offence.sure() : offence, since));
                }
            });
        }
        listed.values().removeIf(Map::isEmpty);
        return left;
    }

    private boolean hasMissedEvents() {
        return missedEvents || (reading != null && reading.need == Need.MISSED_EVENTS);
    }

    /** Whether it is known that no route offends. */
    boolean isClean(Rule rule) {
        return wasRead && !hasMissedEvents() && !listed.containsKey(rule) && unlisted(rule) == 0;
    }

    /** False while more may offend than the count says. */
    boolean isCounted(Rule rule) {
        return !hasMissedEvents() && (wasRead || listed(rule).count() < limit);
    }

    /** Null if it is not to be read now. */
    @Nullable
    Need need(long now) {
        if (reading != null) {
            return missedEvents ? Need.MISSED_EVENTS : reading.need;
        }
        if (missedEvents || !wasRead) {
            return now < readableAt ? null : missedEvents ? Need.MISSED_EVENTS : Need.FIRST;
        }
        return (dependsOnOthers || !unlisted.isEmpty()) && now >= readableAt + REVIEW_INTERVAL ? Need.REVIEW : null;
    }

    /** From when on it could have been read again. */
    long readableAt() {
        return readableAt;
    }

    /** Where the next page of the table begins. */
    Prefix nextPage(long now) {
        if (reading == null) {
            reading = new Reading(requireNonNull(need(now)), now);
            missedEvents = false;
        }
        return reading.next;
    }

    /** Takes the offences of the page that {@link #nextPage} named. */
    void read(@Nullable Prefix next, List<Offence> offences, boolean dependent, long now) {
        Reading current = requireNonNull(reading);
        replace(
                        prefix -> prefix.compareTo(current.next) >= 0 && (next == null || prefix.compareTo(next) < 0),
                        offences,
                        now)
                .forEach((rule, count) -> current.unlisted.merge(rule, count, Long::sum));
        current.dependsOnOthers |= dependent;
        if (next != null) {
            current.next = next;
            return;
        }
        unlisted.clear();
        unlisted.putAll(current.unlisted);
        dependsOnOthers = current.dependsOnOthers;
        readableAt = now + Math.max(MIN_PAUSE, now - current.startedAt);
        wasRead = true;
        reading = null;
    }

    /** In order of prefix. */
    Stream<Offence> listed(Rule rule) {
        return listed.getOrDefault(rule, Collections.emptyNavigableMap()).values().stream()
                .map(Listed::offence)
                .filter(offence -> !offence.unsure());
    }

    /** How many more there were when the table was last read. */
    long unlisted(Rule rule) {
        return unlisted.getOrDefault(rule, 0L);
    }
}
