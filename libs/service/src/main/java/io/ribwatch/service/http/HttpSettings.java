package io.ribwatch.service.http;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** What the HTTP port of every service allows its clients. */
@ConfigMapping(prefix = "ribwatch.http")
public interface HttpSettings {
    /** How long a client has to send a request. Each 8 KiB of a body adds a second. */
    @WithDefault("30s")
    Duration requestTimeout();

    /** How long a client may take nothing of an answer. */
    @WithDefault("60s")
    Duration sendTimeout();

    /** How long a connection is kept between two requests. */
    @WithDefault("75s")
    Duration idleTimeout();

    /** Connections at one time. */
    @WithDefault("1024")
    int maxConnections();
}
