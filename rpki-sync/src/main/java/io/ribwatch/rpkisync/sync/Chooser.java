package io.ribwatch.rpkisync.sync;

import static java.util.Objects.requireNonNull;

import io.ribwatch.rpkisync.sources.Delivery;
import io.ribwatch.rpkisync.sources.Feed;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides which source's set is used. */
final class Chooser {
    record Offer(Delivery delivery, Counts counts) {}

    record Refusal(Counts counts, String reason) {}

    /**
     * @param offer null to keep the present set
     * @param states for each source: {@code active}, {@code standby}, {@code starting}, {@code failing} or {@code refused}
     */
    record Choice(@Nullable Offer offer, @Nullable Refusal refusal, List<String> states) {}

    private final int maxShrinkPercent;
    private final Duration failoverAfter;
    private final Map<String, Offer> counted = new HashMap<>();
    private final Map<String, Instant> unusableSince = new HashMap<>();

    Chooser(int maxShrinkPercent, Duration failoverAfter) {
        this.maxShrinkPercent = maxShrinkPercent;
        this.failoverAfter = failoverAfter;
    }

    /**
     * The first usable source wins, and one with unexpired data before one without. Sources may differ, so the one in
     * use is waited for through a restart.
     *
     * @param last the counts of the set in use, with an empty source if there is none
     * @param accepted the IDs of refused sets that an operator has accepted
     */
    Choice choose(List<Feed.Reading> readings, Counts last, Set<String> accepted, Instant now) {
        List<String> states = new ArrayList<>();
        List<Offer> usable = new ArrayList<>();
        Refusal refusal = null;
        boolean waiting = false;
        for (Feed.Reading reading : readings) {
            Offer offer = reading.works() ? offer(reading.source(), requireNonNull(reading.delivery())) : null;
            Optional<String> objection = offer == null || accepted.contains(offer.counts.id())
                    ? Optional.empty()
                    : offer.counts.objection(last, maxShrinkPercent);
            if (offer != null && objection.isEmpty()) {
                unusableSince.remove(reading.source());
                states.add("standby");
                if (!waiting) {
                    usable.add(offer);
                }
                continue;
            }
            boolean starting = offer == null && reading.problem() == null;
            states.add(offer != null ? "refused" : starting ? "starting" : "failing");
            if (offer != null && refusal == null && usable.isEmpty()) {
                refusal = new Refusal(offer.counts, objection.orElseThrow());
            }
            Instant since = unusableSince.computeIfAbsent(reading.source(), source -> now);
            waiting |= (reading.source().equals(last.source())
                            || (starting && last.source().isEmpty()))
                    && now.isBefore(since.plus(failoverAfter));
        }
        Offer chosen = usable.stream()
                .filter(offer -> offer.delivery.expiresAt().isAfter(now))
                .findFirst()
                .orElse(usable.isEmpty() || (waiting && !last.source().isEmpty()) ? null : usable.get(0));
        if (chosen != null) {
            states.set(readings.stream().map(Feed.Reading::source).toList().indexOf(chosen.counts.source()), "active");
        }
        return new Choice(chosen, refusal, states);
    }

    @SuppressWarnings("ReferenceEquality") // The same object is the same set, and comparing would read it all.
    private Offer offer(String source, Delivery delivery) {
        Offer before = counted.get(source);
        Offer offer = new Offer(
                delivery,
                before != null && before.delivery.payload() == delivery.payload()
                        ? before.counts
                        : Counts.of(source, delivery.payload()));
        counted.put(source, offer);
        return offer;
    }
}
