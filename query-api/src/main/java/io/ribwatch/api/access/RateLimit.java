package io.ribwatch.api.access;

import io.github.bucket4j.Bucket;
import io.github.bucket4j.ConsumptionProbe;
import io.quarkus.runtime.configuration.ConfigurationException;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A token bucket for each client. The client that has been quiet the longest makes room for a new one. */
@Singleton
final class RateLimit {
    private static final int MAX_CLIENTS = 10_000;

    private final Map<String, Bucket> buckets = new LinkedHashMap<>(16, 0.75f, true);
    private final AccessSettings settings;

    RateLimit(AccessSettings settings) {
        if (settings.rate() < 1 || settings.burst() < 1) {
            throw new ConfigurationException("ribwatch.access.rate and ribwatch.access.burst must be at least 1");
        }
        this.settings = settings;
    }

    /** Counts a request, and returns 0 or else the seconds that the client must wait. */
    synchronized long take(String client) {
        Bucket bucket = buckets.computeIfAbsent(
                client,
                absent -> Bucket.builder()
                        .withNanosecondPrecision()
                        .addLimit(limit ->
                                limit.capacity(settings.burst()).refillGreedy(settings.rate(), Duration.ofSeconds(1)))
                        .build());
        if (buckets.size() > MAX_CLIENTS) {
            buckets.remove(buckets.keySet().iterator().next());
        }
        ConsumptionProbe probe = bucket.tryConsumeAndReturnRemaining(1);
        return probe.isConsumed() ? 0 : TimeUnit.NANOSECONDS.toSeconds(probe.getNanosToWaitForRefill()) + 1;
    }
}
