package io.ribwatch.alerting.alerts;

import io.ribwatch.alertfile.Rule;
import io.vertx.core.json.JsonObject;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/** One spell of a condition, from pending to resolved. Times are microseconds, with 0 for none. */
public final class Alert {
    public final UUID id;
    public final String fingerprint;
    public final Rule rule;

    /** Fixed at the start, because receivers tell alerts apart by them. */
    public final Map<String, String> labels;

    public final long startsAt;
    public final int routerId;

    /** By receiver: true while it was last told that the alert is firing, false once it knows that it is resolved. */
    public final Map<String, Boolean> told = new TreeMap<>();

    public String summary = "";
    public JsonObject evidence = new JsonObject();
    public long firedAt;
    public long endsAt;
    public long seenAt;
    public boolean suppressed;
    public boolean settled;

    Alert(UUID id, String fingerprint, Rule rule, Map<String, String> labels, long startsAt, int routerId) {
        this.id = id;
        this.fingerprint = fingerprint;
        this.rule = rule;
        this.labels = labels;
        this.startsAt = startsAt;
        this.routerId = routerId;
    }

    public static Alert start(Condition condition, String severity, long now) {
        Map<String, String> labels = new TreeMap<>(condition.labels());
        labels.put("alertname", condition.rule().toString());
        labels.put("severity", severity);
        Alert alert = new Alert(
                UUID.randomUUID(),
                condition.fingerprint(),
                condition.rule(),
                labels,
                condition.since() == 0 ? now : Math.min(now, condition.since()),
                condition.routerId());
        alert.summary = condition.summary();
        alert.evidence = condition.evidence();
        return alert;
    }

    public String state() {
        return endsAt != 0 ? "resolved" : firedAt != 0 ? "firing" : "pending";
    }

    public String label(String name) {
        return labels.getOrDefault(name, "");
    }
}
