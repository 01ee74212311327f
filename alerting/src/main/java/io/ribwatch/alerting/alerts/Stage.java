package io.ribwatch.alerting.alerts;

import java.util.Map;

/**
 * An alert under one set of labels. Labels decide its group, and Alertmanager knows it by them, so what receivers have heard
 * is kept for each set.
 *
 * @param told by receiver: true while it was last told that the alert is firing, false once it needs to hear no more
 */
public record Stage(Map<String, String> labels, Map<String, Boolean> told) {
    public boolean isFiringAt(String receiver) {
        return told.getOrDefault(receiver, false);
    }

    public String label(String name) {
        return labels.getOrDefault(name, "");
    }
}
