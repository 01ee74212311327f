package io.ribwatch.alerting.rules;

import io.ribwatch.alerting.alerts.Condition;
import java.util.List;

/** @param problems sentences for {@code /status} on what the rule cannot judge */
public record Findings(List<Condition> conditions, List<String> problems) {}
