package io.ribwatch.service;

import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheckResponse;

/** The one shape of a health check's answer. */
public final class Health {
    private Health() {}

    /** Up, or down with the problem as its {@code cause}. */
    public static HealthCheckResponse of(String name, Optional<String> problem) {
        return problem.map(cause -> HealthCheckResponse.named(name)
                        .withData("cause", cause)
                        .down()
                        .build())
                .orElseGet(() -> HealthCheckResponse.up(name));
    }
}
