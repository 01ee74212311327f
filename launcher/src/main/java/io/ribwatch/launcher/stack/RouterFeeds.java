package io.ribwatch.launcher.stack;

import io.ribwatch.settings.Environment;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The routers that do not connect to the BMP port. What is empty here is left to the collector's own settings. */
public record RouterFeeds(List<String> bgpNeighbors, int bgpPort, List<String> passiveBmp) {
    public static final RouterFeeds NONE = new RouterFeeds(List.of(), 0, List.of());

    private static final String NEIGHBORS = "RIBWATCH_COLLECTOR_BGP_NEIGHBORS";
    private static final String PASSWORDS = "RIBWATCH_COLLECTOR_BGP_PASSWORDS";
    private static final String CONNECT_TO = "RIBWATCH_COLLECTOR_CONNECT_TO";

    /** Overrides what a collector would inherit. */
    static Map<String, String> turnedOff() {
        return Map.of(NEIGHBORS, "", PASSWORDS, "", PASSWORDS + Environment.FILE, "", CONNECT_TO, "");
    }

    Map<String, String> environment() {
        Map<String, String> environment = new HashMap<>();
        if (!bgpNeighbors.isEmpty()) {
            environment.put(NEIGHBORS, String.join(",", bgpNeighbors));
            environment.put("RIBWATCH_COLLECTOR_BGP_PORT", Integer.toString(bgpPort));
        }
        if (!passiveBmp.isEmpty()) {
            environment.put(CONNECT_TO, String.join(",", passiveBmp));
        }
        return environment;
    }
}
