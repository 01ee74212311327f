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
 * <p>Up to {@link #MAX_LISTED} prefixes are listed for each rule, and change events keep the list exact. Past that, the rest
 * are only counted, by reading the table through. Whenever an event cannot be accounted for, the table is due to be read
 * again, and until then nobody may conclude that it is clean.
 */
final class Offenders {
    static final int MAX_LISTED = 1000;

    /** How long reports of two sessions, or of two routers, may be out of step. */
    static final long OUT_OF_STEP = Micros.of(Duration.ofSeconds(30));

    private static final long SECOND = Micros.of(Duration.ofSeconds(1));
    private static final long REVIEW = Micros.of(Duration.ofMinutes(1));
    private static final long MIN_PAUSE = 2 * SECOND;

    /** @param since when it was first found */
    private record Listed(Offence offence, long since) {}

    /** A reading of the whole table that is under way. */
    private static final class Reading {
        final Map<Rule, Long> unlisted = new EnumMap<>(Rule.class);
        final long startedAt;
        final boolean makesUpForEvents;
        Prefix next = PrefixMatch.FIRST;
        boolean dependsOnOthers;

        Reading(long startedAt, boolean makesUpForEvents) {
            this.makesUpForEvents = makesUpForEvents;
            this.startedAt = startedAt;
        }
    }

    private final Map<Rule, NavigableMap<Prefix, Listed>> listed = new EnumMap<>(Rule.class);

    /** Prefixes with a change, each with when it came. One is looked at after 0, 1, 2, 4 and so on seconds. */
    private final Map<Prefix, Suspect> suspects = new HashMap<>();

    private record Suspect(long since, long dueAt) {}

    private Map<Rule, Long> unlisted = Map.of();
    private @Nullable Reading reading;
    private boolean wasRead;
    private boolean missedEvents;
    private boolean dependsOnOthers;
    private long readableAt;
    private long reviewedAt;
    private int basis;

    /** Starts over if the verdicts have another basis than before. What is listed stays until it is judged anew. */
    void judgeBy(int present) {
        if (present != basis) {
            basis = present;
            wasRead = false;
            reading = null;
            readableAt = 0;
            reviewedAt = 0;
        }
    }

    /** The table has no routes. */
    void clear() {
        listed.clear();
        suspects.clear();
        unlisted = Map.of();
        reading = null;
        wasRead = true;
        missedEvents = false;
        dependsOnOthers = false;
    }

    /** @param suspect whether the route that the prefix has now may be an offence */
    void changed(Prefix prefix, boolean suspect, long now) {
        boolean matters = suspect || isListed(prefix);
        if (matters && (suspects.size() < MAX_LISTED || suspects.containsKey(prefix))) {
            suspects.put(prefix, new Suspect(now, now));
        } else if (matters || !unlisted.isEmpty() || (reading != null && !reading.unlisted.isEmpty())) {
            missedEvents = true;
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

    /** The prefixes to look at now. A route's verdict may wait for a report of another view, so each comes up a few times. */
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
        boolean review = now - reviewedAt >= REVIEW;
        reviewedAt = review ? now : reviewedAt;
        listed.values()
                .forEach(ofRule -> ofRule.forEach((prefix, known) -> {
                    if (review || (known.offence.unsure() && now - known.since >= OUT_OF_STEP)) {
                        due.add(prefix);
                    }
                }));
        return due;
    }

    /** Takes all offences that these prefixes have. */
    void looked(Set<Prefix> prefixes, List<Offence> offences, boolean dependent, long now) {
        dependsOnOthers |= dependent;
        int before = listed.values().stream().mapToInt(Map::size).sum();
        boolean overflow = !replace(prefixes::contains, offences, now).isEmpty();
        missedEvents |= overflow
                || (!unlisted.isEmpty()
                        && before
                                != listed.values().stream().mapToInt(Map::size).sum());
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
                if (known == null && ofRule.size() >= MAX_LISTED) {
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

    /** Whether the table has to be read to know all its offences. */
    private boolean isInDoubt() {
        return !wasRead || missedEvents || reading != null;
    }

    boolean hasMissedEvents() {
        return missedEvents || (reading != null && reading.makesUpForEvents);
    }

    /** Whether it is known that no route offends. */
    boolean isClean(Rule rule) {
        return wasRead && !hasMissedEvents() && !listed.containsKey(rule) && unlisted(rule) == 0;
    }

    /** False while more offend than are listed, and nobody has counted them. */
    boolean isCounted(Rule rule) {
        return unlisted(rule) > 0
                || (!hasMissedEvents() && (wasRead || listed(rule).count() < MAX_LISTED));
    }

    boolean isDueToBeRead(long now) {
        return reading != null || (isInDoubt() && now >= readableAt) || (dependsOnOthers && now >= readableAt + REVIEW);
    }

    /** Where the next page of the table begins. */
    Prefix nextPage(long now) {
        if (reading == null) {
            reading = new Reading(now, missedEvents);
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
        unlisted = current.unlisted;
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
