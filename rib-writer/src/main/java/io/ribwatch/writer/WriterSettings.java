package io.ribwatch.writer;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

/** The writer's settings. */
@ConfigMapping(prefix = "ribwatch.writer")
public interface WriterSettings {
    /** Partitions that are applied at the same time. Each takes up to two database connections. */
    @WithDefault("4")
    int workers();

    /** How long a connection must be calm for a dump without End-of-RIB to count as complete. */
    @WithDefault("60s")
    Duration quietTimeout();

    /** When such a dump counts as complete even on a connection that never calms down. */
    @WithDefault("1h")
    Duration maxDump();

    /** How long a connection may miss its collector's heartbeats before its router counts as down. */
    @WithDefault("30s")
    Duration heartbeatTimeout();

    /** How long the routes of a stale or down table are kept for their return. */
    @WithDefault("24h")
    Duration staleExpiry();

    /** How long a peer may stay down before it is retired. Zero is for ever. */
    @WithDefault("30d")
    Duration peerExpiry();

    @WithDefault("10m")
    Duration maintenanceInterval();

    /** The least time between two collections of attribute sets, pairs and destinations that nothing refers to. */
    @WithDefault("24h")
    Duration garbageInterval();

    Keep retention();

    /** How long each kind of data is kept. */
    interface Keep {
        @WithDefault("60d")
        Duration history();

        @WithDefault("365d")
        Duration events();

        @WithDefault("30d")
        Duration statistics();

        /** How long after its latest file an imported router keeps history and events of any age. */
        @WithDefault("30d")
        Duration imports();

        /** At least four days: hours and days may be computed from it. */
        @WithDefault("14d")
        Duration churnMinute();

        @WithDefault("180d")
        Duration churnHour();

        @WithDefault("1825d")
        Duration churnDay();
    }
}
