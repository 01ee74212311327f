package io.ribwatch.cli.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.wire.bgp.Family;
import java.util.Map;

/** How much of a dump the API shows. */
record Arrival(long routes, boolean complete) {
    /** @param answer the body of {@code /peers} for the dump's router */
    static Arrival of(JsonNode answer, Map<Family, Long> expected, int peers) {
        long routes = 0;
        long done = 0;
        for (JsonNode peer : answer.path("items")) {
            for (JsonNode table : peer.path("tables")) {
                long count = table.path("routes").asLong();
                Long wanted = expected.get(Family.parse(table.path("family").asText()));
                routes += count;
                if (wanted != null
                        && wanted == count
                        && table.path("state").asText().equals("synced")) {
                    done++;
                }
            }
        }
        return new Arrival(routes, done == (long) peers * expected.size());
    }
}
