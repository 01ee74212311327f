package io.ribwatch.collector;

import io.quarkus.runtime.StartupEvent;
import io.quarkus.runtime.configuration.ConfigurationException;
import io.ribwatch.events.Topics;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Set;

/** Stops the service on a setting that it could not honour. */
public final class SettingsCheck {
    private static final long KIB = 1024;

    /** A dead letter holds a whole message, and must fit a Kafka record. */
    private static final long MAX_MESSAGE_BYTES = Topics.MAX_RECORD_BYTES / 2;

    /** Linux takes no longer idle time than 32,767 seconds. */
    private static final Duration LONGEST = Duration.ofHours(9);

    private SettingsCheck() {}

    static void check(CollectorSettings settings) {
        within("port", settings.port(), 1, 65_535);
        within("max-message-size", settings.maxMessageSize().asLongValue(), 4 * KIB, MAX_MESSAGE_BYTES);
        within("max-connections", settings.maxConnections(), 1, Integer.MAX_VALUE);
        within("max-peers-per-router", settings.maxPeersPerRouter(), 1, Integer.MAX_VALUE);
        within(
                "buffer",
                settings.buffer().asLongValue(),
                64 * KIB,
                Runtime.getRuntime().maxMemory() / 2);
        within("dump-rate", settings.dumpRate(), 1, Integer.MAX_VALUE);
        atLeast("first-message-timeout", settings.firstMessageTimeout(), Duration.ofMillis(100));
        atLeast("max-stall", settings.maxStall(), Duration.ofMillis(100));
        atLeast("heartbeat-interval", settings.heartbeatInterval(), Duration.ofMillis(10));
        atLeast("keepalive-idle", settings.keepaliveIdle(), Duration.ofSeconds(1));
        within("bgp.port", settings.bgp().port(), 1, 65_535);
        atLeast("bgp.hold-time", settings.bgp().holdTime(), Duration.ofSeconds(3));
        if (settings.bgp().neighbors().isPresent()) {
            // The longest BGP message, within the BMP message that it becomes.
            within("max-message-size", settings.maxMessageSize().asLongValue(), 65 * KIB, MAX_MESSAGE_BYTES);
        }
    }

    /** It has no cause, because Quarkus prints an exception without a stack trace only if this is the root. */
    public static ConfigurationException bad(String setting, String problem) {
        String name = "ribwatch.collector." + setting;
        return new ConfigurationException("Bad setting " + name + ": " + problem, Set.of(name));
    }

    private static void within(String setting, long value, long least, long most) {
        if (value < least || value > most) {
            throw bad(setting, "it is " + value + ", and must be from " + least + " to " + most);
        }
    }

    private static void atLeast(String setting, Duration value, Duration least) {
        if (value.compareTo(least) < 0 || value.compareTo(LONGEST) > 0) {
            throw bad(setting, "it must be from " + least.toMillis() + " ms to " + LONGEST.toHours() + " hours");
        }
    }

    /** Runs before anything else is built from the settings. */
    @Singleton
    static final class AtStartup {
        void check(@Observes @Priority(1) StartupEvent event, CollectorSettings settings) {
            SettingsCheck.check(settings);
        }
    }
}
