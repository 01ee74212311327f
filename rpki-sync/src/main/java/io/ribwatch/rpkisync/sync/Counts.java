package io.ribwatch.rpkisync.sync;

import io.ribwatch.rpki.Vrp;
import io.ribwatch.rpkisync.data.Payload;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The size of a source's set, by which the next one is judged.
 *
 * @param byAnchor VRPs by trust anchor; those without one are left out
 * @param id tells this set from others that could be refused
 */
record Counts(String source, long vrps, long aspas, Map<String, Long> byAnchor, String id) {
    /** Below this, a loss is an edit and no collapse. */
    private static final int MIN_LOSS = 10;

    static Counts of(String source, Payload payload) {
        Map<String, Long> byAnchor = new TreeMap<>();
        long hash = payload.aspas().hashCode();
        for (Vrp vrp : payload.vrps().list()) {
            if (!vrp.trustAnchor().isEmpty()) {
                byAnchor.merge(vrp.trustAnchor(), 1L, Long::sum);
            }
            hash = 31 * hash + vrp.prefix().address().low();
            hash = 1_000_003 * hash
                    + vrp.prefix().address().high()
                    + 131L * vrp.prefix().length()
                    + 8191L * vrp.maxLength()
                    + vrp.asn();
        }

        return new Counts(
                source,
                payload.vrps().size(),
                payload.aspas().size(),
                byAnchor,
                HexFormat.of().toHexDigits(hash));
    }

    static Counts fromJson(JsonObject json) {
        Map<String, Long> byAnchor = new TreeMap<>();
        JsonObject anchors = json.getJsonObject("by_anchor", new JsonObject());
        anchors.fieldNames().forEach(name -> byAnchor.put(name, anchors.getLong(name)));
        return new Counts(
                json.getString("source", ""),
                json.getLong("vrps", 0L),
                json.getLong("aspas", 0L),
                byAnchor,
                json.getString("id", ""));
    }

    JsonObject toJson() {
        return new JsonObject()
                .put("source", source)
                .put("vrps", vrps)
                .put("aspas", aspas)
                .put("by_anchor", new JsonObject(new TreeMap<>(byAnchor)))
                .put("id", id);
    }

    /** Why this set may not follow the last one. Validators name anchors differently, and not all have ASPAs. */
    Optional<String> objection(Counts last, int maxShrinkPercent) {
        if (id.equals(last.id)) {
            return Optional.empty();
        }
        if (vrps == 0) {
            return Optional.of("it has no VRPs");
        }
        List<String> losses = new ArrayList<>();
        shrunk("VRPs", last.vrps, vrps, maxShrinkPercent, losses);
        if (source.equals(last.source)) {
            last.byAnchor.forEach((anchor, count) -> shrunk(
                    "VRPs of trust anchor " + anchor,
                    count,
                    byAnchor.getOrDefault(anchor, 0L),
                    maxShrinkPercent,
                    losses));
            shrunk("ASPAs", last.aspas, aspas, maxShrinkPercent, losses);
        }
        return losses.isEmpty()
                ? Optional.empty()
                : Optional.of("it has shrunk to " + String.join(", ", losses.subList(0, Math.min(6, losses.size()))));
    }

    private static void shrunk(String what, long before, long after, int maxShrinkPercent, List<String> losses) {
        if (before - after >= MIN_LOSS && (before - after) * 100 > before * maxShrinkPercent) {
            losses.add(after + " of " + before + " " + what);
        }
    }
}
