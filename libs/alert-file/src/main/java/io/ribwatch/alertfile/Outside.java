package io.ribwatch.alertfile;

import io.ribwatch.yaml.Value;
import java.util.List;
import java.util.Optional;

/**
 * The view from outside, which RIPE RIS Live gives.
 *
 * @param minPeers how many of its peers must have a route before that alone starts an alert
 */
public record Outside(long minPeers) {
    private static final long DEFAULT_MIN_PEERS = 2;

    static Optional<Outside> read(Value value) {
        Value.Fields fields = value.fields(List.of("enabled", "min_peers"));
        Outside outside = new Outside(fields.optional("min_peers")
                .map(given -> given.number(1, 10_000))
                .orElse(DEFAULT_MIN_PEERS));
        return fields.optional("enabled").map(Value::flag).orElse(true) ? Optional.of(outside) : Optional.empty();
    }
}
