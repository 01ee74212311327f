package io.ribwatch.alerting.outside;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.AtomicInteger;

/** The metrics of the view from outside. They exist while it is off, too. */
final class Meters {
    private static final String MESSAGES = "ribwatch.alerting.outside.messages";

    final Counter used;
    final Counter ignored;
    final Counter malformed;
    final AtomicInteger subscriptions = new AtomicInteger();

    Meters(MeterRegistry registry) {
        used = registry.counter(MESSAGES, "outcome", "used");
        ignored = registry.counter(MESSAGES, "outcome", "ignored");
        malformed = registry.counter(MESSAGES, "outcome", "malformed");
        registry.gauge("ribwatch.alerting.outside.subscriptions", subscriptions);
    }
}
