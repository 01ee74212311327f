package io.ribwatch.alertfile;

import io.ribwatch.yaml.Value;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Every rule, with its defaults. */
public enum Rule {
    PEER_DOWN("critical", "5m", ""),
    PEER_FLAP("warning", "0s", "downs=5 window=1h"),
    ROUTER_DOWN("critical", "5m", ""),
    RPKI_INVALID("warning", "10m", "min_routes=1"),
    PREFIX_COUNT("warning", "0s", "percent=20 min_routes=100 window=15m"),
    CHURN_STORM("warning", "0s", "factor=10 min_per_minute=1000 window=5m baseline=24h"),
    PIPELINE("warning", "0s", "writer_lag=5m rpki_age=3h stale_table=15m database_away=1m"),
    WRONG_ORIGIN("critical", "0s", ""),
    MORE_SPECIFIC("critical", "0s", ""),
    UNEXPECTED_UPSTREAM("warning", "0s", ""),
    PREFIX_LOST("critical", "0s", "min_peers=1"),
    OWN_ROUTE_INVALID("warning", "0s", ""),
    ROA_CHANGED("info", "0s", "window=10m"),
    ROUTE_LEAK("warning", "0s", ""),
    EXPORT_LEAK("critical", "0s", ""),
    IMPORT_LEAK("critical", "0s", ""),
    BOGON("warning", "0s", ""),
    NOT_ANNOUNCED("critical", "5s", ""),
    PREFIX_LIMIT("warning", "0s", "percent=90"),
    /** Stands for each {@link CustomRule}, whose name is its alerts' label {@code alertname}. */
    CUSTOM("warning", "0s", "");

    private final String severity;
    private final String delay;
    private final String thresholds;

    Rule(String severity, String delay, String thresholds) {
        this.severity = severity;
        this.delay = delay;
        this.thresholds = thresholds;
    }

    static Stream<Rule> builtIn() {
        return Stream.of(values()).filter(rule -> rule != CUSTOM);
    }

    public static Optional<Rule> named(String name) {
        return builtIn().filter(rule -> rule.toString().equals(name)).findFirst();
    }

    RuleSettings defaults() {
        Map<String, Long> numbers = new TreeMap<>();
        Map<String, Duration> periods = new TreeMap<>();
        Pattern.compile("(\\w+)=(\\w+)").matcher(thresholds).results().forEach(threshold -> {
            if (threshold.group(2).matches("\\d+")) {
                numbers.put(threshold.group(1), Long.valueOf(threshold.group(2)));
            } else {
                periods.put(threshold.group(1), Value.period(threshold.group(2)));
            }
        });
        return new RuleSettings(true, severity, Value.period(delay), numbers, periods);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
