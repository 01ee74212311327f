package io.ribwatch.launcher.postgres;

import io.ribwatch.command.net.Endpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** PostgreSQL's settings for a machine that it shares with Kafka and the services. Durability is never traded away. */
record Tuning(long memoryMegabytes, long diskMegabytes) {
    static Tuning measure(Path folder) throws IOException {
        var system = java.lang.management.ManagementFactory.getPlatformMXBean(
                com.sun.management.OperatingSystemMXBean.class);
        return new Tuning(
                system.getTotalMemorySize() >> 20, Files.getFileStore(folder).getUsableSpace() >> 20);
    }

    /** A bulk load rewrites the same index pages many times, so rare checkpoints save most of its WAL. */
    String settings(Endpoint address) {
        return """
                # Written anew at every start. Override a setting with ALTER SYSTEM.
                listen_addresses = '%s'
                port = %s
                unix_socket_directories = ''
                fsync = on
                shared_buffers = %sMB
                effective_cache_size = %sMB
                work_mem = %sMB
                maintenance_work_mem = %sMB
                max_wal_size = %sMB
                wal_buffers = 64MB
                wal_init_zero = off
                checkpoint_timeout = 15min
                random_page_cost = 1.1
                jit = off
                timezone = 'UTC'
                log_timezone = 'UTC'
                """.formatted(
                        address.host(),
                        address.port(),
                        within(128, memoryMegabytes / 5, 32_768),
                        within(256, memoryMegabytes / 2, 1 << 20),
                        within(8, memoryMegabytes / 256, 128),
                        within(64, memoryMegabytes / 32, 2048),
                        within(512, Math.min(memoryMegabytes, diskMegabytes / 8), 16_384));
    }

    private static long within(long least, long value, long most) {
        return Math.max(least, Math.min(value, most));
    }
}
