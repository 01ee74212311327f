package io.ribwatch.alertfile;

import io.ribwatch.yaml.Value;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The view from outside, which RIPE RIS Live gives.
 *
 * @param minPeers how many of its peers must have a route before that alone starts an alert
 * @param silentAfter how long it may fail to work before that is a problem
 * @param keepStale how long a route stays that has not been announced again after a gap
 */
public record Outside(URI url, long minPeers, Duration silentAfter, Duration keepStale) {
    private static final URI RIS_LIVE = URI.create("wss://ris-live.ripe.net/v1/ws/");
    private static final long DEFAULT_MIN_PEERS = 2;
    private static final long SHORTEST_SECONDS = 5;

    static Optional<Outside> read(Value value) {
        Value.Fields fields = value.fields(List.of("enabled", "url", "min_peers", "silent_after", "keep_stale"));
        Outside outside = new Outside(
                fields.optional("url").map(given -> Receiver.url(given, "ws")).orElse(RIS_LIVE),
                fields.optional("min_peers")
                        .map(given -> given.number(1, 10_000))
                        .orElse(DEFAULT_MIN_PEERS),
                period(fields, "silent_after").orElse(Duration.ofMinutes(2)),
                period(fields, "keep_stale").orElse(Duration.ofDays(7)));
        return fields.optional("enabled").map(Value::flag).orElse(true) ? Optional.of(outside) : Optional.empty();
    }

    private static Optional<Duration> period(Value.Fields fields, String key) {
        Optional<Duration> period = fields.period(key);
        if (period.isPresent() && period.get().toSeconds() < SHORTEST_SECONDS) {
            throw fields.required(key).fault("'" + key + "' must be at least " + SHORTEST_SECONDS + "s");
        }
        return period;
    }
}
