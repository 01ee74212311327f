package io.ribwatch.simulator.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.Failure;
import io.ribwatch.command.net.ApiClient;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.settings.OutboundHttp;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/** Runs the ISP against a collector, by the clock. All of the ISP's state belongs to the thread that calls {@link #run}. */
record Simulation(Isp isp, Churn churn, Story story, int speed, Consumer<String> narrator) {
    private static final long TICK_MILLIS = 125;
    private static final int TICKS_PER_SECOND = 8;
    private static final int CHANGES_PER_TICK = 2;
    private static final int STATISTICS_SECONDS = 30;
    private static final int SYNC_ATTEMPTS = 120;
    private static final OutboundHttp HTTP = OutboundHttp.local(Duration.ofSeconds(10));

    /** Returns only by an exception. */
    void run(Endpoint collector, URI api) throws InterruptedException {
        List<Uplink> uplinks = isp.routers.stream()
                .map(router -> new Uplink(router, collector))
                .toList();
        try {
            awaitTables(uplinks, api);
            // Counting ticks, the story pauses with a blocked collector or a sleeping laptop, and skips nothing.
            for (long tick = 0; ; tick++) {
                if (tick % TICKS_PER_SECOND == 0) {
                    uplinks.forEach(Uplink::connect);
                }
                story.advance(Duration.ofMillis(tick * TICK_MILLIS * speed));
                if (tick % (STATISTICS_SECONDS * TICKS_PER_SECOND) == 0) {
                    isp.routers.forEach(SimulatedRouter::reportStatistics);
                }
                for (int change = 0; change < CHANGES_PER_TICK; change++) {
                    churn.step();
                }
                Thread.sleep(TICK_MILLIS);
            }
        } finally {
            uplinks.forEach(Uplink::close);
        }
    }

    private void awaitTables(List<Uplink> uplinks, URI api) throws InterruptedException {
        for (int attempt = 0; attempt < SYNC_ATTEMPTS; attempt++) {
            long connected = uplinks.stream().filter(Uplink::connect).count();
            Thread.sleep(TICK_MILLIS * TICKS_PER_SECOND);
            if (connected == uplinks.size() && isStored(api)) {
                narrator.accept(uplinks.size() + " routers have sent their tables; a hijack follows in "
                        + Story.HIJACK_SECOND / speed + " seconds");
                return;
            }
        }
        narrator.accept("the routers' tables are still not stored; see the logs of collector and rib-writer");
    }

    /** An API that wants credentials does not tell, and then the story starts at once. */
    private boolean isStored(URI api) {
        try {
            JsonNode status = new ApiClient(HTTP, api, null).json("/status");
            return status.path("routes").asLong()
                            >= isp.routers.stream()
                                    .mapToInt(SimulatedRouter::routes)
                                    .sum()
                    && status.path("lag_records").asLong(-1) == 0;
        } catch (IOException | Failure e) {
            return e instanceof ApiClient.Unauthorized;
        }
    }
}
