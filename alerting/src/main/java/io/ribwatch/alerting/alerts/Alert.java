package io.ribwatch.alerting.alerts;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Routing;
import io.ribwatch.alertfile.Rule;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One spell of a condition, from pending to resolved. Times are microseconds, with 0 for none. */
public final class Alert {
    public final UUID id;
    public final String fingerprint;
    public final Rule rule;

    public final long startsAt;
    public final int routerId;

    /** Oldest first. There is at most one for each reach and severity. */
    private final List<Stage> stages;

    /** Without a label to compare with, growth counts from the first reach that this process hears of. */
    private @Nullable Reach unlabelledReach;

    public String summary = "";
    public JsonObject evidence = new JsonObject();
    public Places places = Places.OWN;
    /** The peers whose loss it follows from. */
    public Set<Integer> causes = Set.of();
    /** If it is one of the {@link Folds}, the alerts that it stands for. They are not stored. */
    final Set<Alert> members = new LinkedHashSet<>();

    /** The one that left last, whose silence is the fold's once it is empty. */
    @Nullable
    Alert lastMember;

    public long firedAt;
    public long endsAt;
    public long seenAt;
    public boolean suppressed;
    public boolean settled;

    Alert(UUID id, String fingerprint, Rule rule, List<Stage> stages, long startsAt, int routerId) {
        this.id = id;
        this.fingerprint = fingerprint;
        this.rule = rule;
        this.stages = new ArrayList<>(stages);
        this.startsAt = startsAt;
        this.routerId = routerId;
    }

    public static Alert start(Condition condition, String severity, long now) {
        return start(UUID.randomUUID(), condition, severity, now);
    }

    public static Alert start(UUID id, Condition condition, String severity, long now) {
        Map<String, String> labels = new TreeMap<>(condition.labels());
        labels.putIfAbsent("alertname", condition.rule().toString());
        labels.put("severity", severity);
        Alert alert = new Alert(
                id,
                condition.fingerprint(),
                condition.rule(),
                List.of(new Stage(labels, new TreeMap<>())),
                condition.since() == 0 ? now : Math.min(now, condition.since()),
                condition.routerId());
        alert.summary = condition.summary();
        alert.evidence = condition.evidence();
        alert.places = condition.places();
        return alert;
    }

    public String state() {
        return endsAt != 0 ? "resolved" : firedAt != 0 ? "firing" : "pending";
    }

    /** The router, other than its own, whose loss it follows from; 0 for none. */
    public int lostRouter() {
        return evidence.getInteger(Condition.LOST_ROUTER, 0);
    }

    public String label(String name) {
        return current().label(name);
    }

    public Map<String, String> labels() {
        return current().labels();
    }

    public Stage current() {
        return stages.get(stages.size() - 1);
    }

    /** Whether any notification has been made of it. */
    public boolean isTold() {
        return stages.stream().anyMatch(stage -> !stage.told().isEmpty());
    }

    public boolean isSilencedBy(List<Map<String, String>> silences) {
        if (silences.isEmpty()) {
            return false;
        }
        if (!members.isEmpty()) {
            return members.stream().allMatch(member -> member.isSilencedBy(silences));
        }
        return lastMember == null ? places.areSilenced(labels(), silences) : lastMember.isSilencedBy(silences);
    }

    /**
     * The entry that a stage goes by, or null if none matches. Its labels name only the first that saw it. Where that leads to
     * nobody, the others that see it are tried.
     */
    public @Nullable Routing routing(Stage stage, AlertFile file) {
        Routing own = file.route(stage.labels());
        return hasReceivers(own)
                ? own
                : places.versionsOf(stage.labels())
                        .map(file::route)
                        .filter(Alert::hasReceivers)
                        .findFirst()
                        .orElse(own);
    }

    private static boolean hasReceivers(@Nullable Routing entry) {
        return entry != null && !entry.receivers().isEmpty();
    }

    /** Oldest first. */
    public List<Stage> stages() {
        return Collections.unmodifiableList(stages);
    }

    /** The stages that it has grown out of, as far as anybody heard of them. */
    public List<Stage> earlier() {
        return List.copyOf(stages.subList(0, stages.size() - 1));
    }

    /**
     * Raises the labels {@code reach} and {@code severity}, which makes the alert news again. No label is ever lowered. Others
     * change only when a route from outside reaches our routers, whose names then replace the collector's.
     *
     * @return whether one was raised
     */
    boolean grow(Condition condition, String severity) {
        Map<String, String> raised = new TreeMap<>(labels());
        Reach.of(condition.labels()).ifPresent(reach -> {
            unlabelledReach = requireNonNullElse(unlabelledReach, reach);
            if (reach.compareTo(Reach.of(labels()).orElse(unlabelledReach)) > 0) {
                if (Reach.of(labels()).equals(Optional.of(Reach.OUTSIDE))) {
                    raised.putAll(condition.labels());
                }
                raised.put(Reach.LABEL, reach.toString());
            }
        });
        if (severity.equals("critical")) {
            raised.put("severity", severity);
        }
        if (raised.equals(labels())) {
            return false;
        }
        stages.removeIf(stage -> !stage.isKnown());
        stages.add(new Stage(raised, new TreeMap<>()));
        return true;
    }
}
