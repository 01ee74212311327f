package io.ribwatch.alerting.outside;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.atomic.AtomicInteger;

/** The metrics of the view from outside. They exist while it is off, too. */
final class Meters {
    final Counter used;
    final Counter ignored;
    final Counter malformed;
    final AtomicInteger subscriptions = new AtomicInteger();

    Meters(MeterRegistry registry) {
        used = registry.counter("ribwatch.alerting.outside.messages", "outcome", "used");
        ignored = registry.counter("ribwatch.alerting.outside.messages", "outcome", "ignored");
        malformed = registry.counter("ribwatch.alerting.outside.messages", "outcome", "malformed");
        registry.gauge("ribwatch.alerting.outside.subscriptions", subscriptions);
    }
}
