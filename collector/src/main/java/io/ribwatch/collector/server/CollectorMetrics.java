package io.ribwatch.collector.server;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.ribwatch.wire.bmp.BmpMessage;
import jakarta.inject.Singleton;
import java.util.Locale;
import java.util.function.Supplier;

/** The collector's metrics. */
@Singleton
final class CollectorMetrics {
    private final MeterRegistry registry;
    private final Counter[] messages = new Counter[BmpMessage.ROUTE_MIRRORING + 2];
    final Counter bytes;
    final Counter routes;
    final Counter pauses;
    final Counter connectFailures;
    final Counter deadLetters;
    final Counter deadLettersSuppressed;

    CollectorMetrics(MeterRegistry registry) {
        this.registry = registry;
        for (int type = 0; type < messages.length; type++) {
            String name = type > BmpMessage.ROUTE_MIRRORING ? "unknown" : BmpMessage.typeName(type);
            messages[type] = registry.counter("ribwatch.collector.messages", "type", name);
        }
        bytes = registry.counter("ribwatch.collector.received.bytes");
        routes = registry.counter("ribwatch.collector.routes");
        pauses = registry.counter("ribwatch.collector.pauses");
        connectFailures = registry.counter("ribwatch.collector.connect.failures");
        deadLetters = registry.counter("ribwatch.collector.dead.letters", "published", "true");
        deadLettersSuppressed = registry.counter("ribwatch.collector.dead.letters", "published", "false");
        for (Guard guard : Guard.values()) {
            refusals(guard);
        }
    }

    Counter messages(int type) {
        return messages[Math.min(type, messages.length - 1)];
    }

    Counter refusals(Guard guard) {
        return registry.counter(
                "ribwatch.collector.refusals", "guard", guard.name().toLowerCase(Locale.ROOT));
    }

    void gauge(String name, Supplier<Number> value) {
        Gauge.builder(name, value).register(registry);
    }
}
