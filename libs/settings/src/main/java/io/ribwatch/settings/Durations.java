package io.ribwatch.settings;

import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as Prometheus writes them, such as {@code 90s} or {@code 1h30m}. */
public final class Durations {
    private static final Pattern PART = Pattern.compile("(\\d{1,7}) ?(ms|min|s|m|h|d|w) ?");

    private Durations() {}

    /** @throws IllegalArgumentException if the text is no duration, or a longer one than {@code longest} */
    public static Duration parse(String written, Duration longest) {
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
            if (sum.compareTo(longest) > 0) {
                throw new IllegalArgumentException("'" + written + "' is longer than " + longest.toDays() + " days");
            }
        }
        if (!text.equals("0") && (end == 0 || end < text.length())) {
            throw new IllegalArgumentException(
                    "'" + written + "' is not a duration with a unit, like 30s, 5m, 1h30m or 7d");
        }
        return sum;
    }

    /** In hours, minutes and seconds. */
    public static String format(Duration duration) {
        return duration.toString().substring("PT".length()).toLowerCase(Locale.ROOT);
    }
}
