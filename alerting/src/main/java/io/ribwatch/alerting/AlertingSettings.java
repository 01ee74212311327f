package io.ribwatch.alerting;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The settings of the alerting service. Rules and receivers are in the alert file. */
@ConfigMapping(prefix = "ribwatch.alerting")
public interface AlertingSettings {
    /** Without one, the default rules apply and nobody is notified. */
    Optional<Path> file();

    /** Where people reach Ribwatch. Notifications link to it. */
    @WithDefault("http://127.0.0.1:8080")
    String externalUrl();

    /** How long a receiver may take to answer. */
    @WithDefault("10s")
    Duration deliveryTimeout();

    /** How long a notification is retried. */
    @WithDefault("24h")
    Duration giveUpAfter();

    /** How long resolved alerts and the delivery log are kept. */
    @WithDefault("90d")
    Duration retention();
}
