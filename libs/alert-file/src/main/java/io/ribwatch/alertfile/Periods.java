package io.ribwatch.alertfile;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as Prometheus writes them. */
public final class Periods {
    private static final Pattern PART = Pattern.compile("(\\d{1,6}) ?(ms|min|s|m|h|d|w) ?");
    private static final Duration MAX = Duration.ofDays(3650);

    private Periods() {}

    /** @throws IllegalArgumentException if the text is not one */
    public static Duration parse(String written) {
        String text = written.strip().toLowerCase(Locale.ROOT);
        Duration sum = Duration.ZERO;
        Matcher part = PART.matcher(text);
        int end = 0;
        for (; part.region(end, text.length()).lookingAt(); end = part.end()) {
            long amount = Long.parseLong(part.group(1));
            sum = sum.plus(
                    switch (part.group(2)) {
                        case "ms" -> Duration.ofMillis(amount);
                        case "s" -> Duration.ofSeconds(amount);
                        case "m", "min" -> Duration.ofMinutes(amount);
                        case "h" -> Duration.ofHours(amount);
                        case "d" -> Duration.ofDays(amount);
                        default -> Duration.ofDays(7 * amount);
                    });
        }
        if (!text.equals("0") && (end == 0 || end < text.length() || sum.compareTo(MAX) > 0)) {
            throw new IllegalArgumentException(
                    "'" + written + "' is not a duration with a unit, like 30s, 5m or 1h30m");
        }
        return sum;
    }
}
