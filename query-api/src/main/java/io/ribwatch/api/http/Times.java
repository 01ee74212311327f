package io.ribwatch.api.http;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as the API reads and writes them. */
public final class Times {
    /** Every stored time lies between these two. */
    public static final Instant FIRST = Instant.parse("0001-01-01T00:00:00Z");

    public static final Instant LAST = Instant.parse("9999-12-31T23:59:59.999999Z");

    static final String PATTERN = "uuuu-MM-dd'T'HH:mm:ss.SSSSSS'Z'";

    private static final DateTimeFormatter MICROS =
            DateTimeFormatter.ofPattern(PATTERN, Locale.ROOT).withZone(ZoneOffset.UTC);
    // A '+' that was not percent-encoded arrives as a space.
    private static final Pattern RFC_3339 = Pattern.compile(
            "(\\d{4}-\\d\\d-\\d\\d)[Tt ](\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?)([Zz]|[-+ ]\\d\\d:\\d\\d)");

    private Times() {}

    public static String format(Instant time) {
        return MICROS.format(time);
    }

    public static Instant now() {
        return Instant.now().truncatedTo(ChronoUnit.MICROS);
    }

    /** Reads RFC 3339, rounding down to the microsecond that the database keeps. */
    public static Instant parse(String text) {
        Matcher parts = RFC_3339.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not an RFC 3339 time with an offset");
        }
        Instant time;
        try {
            time = OffsetDateTime.parse(parts.group(1) + "T" + parts.group(2)
                            + parts.group(3).replace(' ', '+'))
                    .toInstant()
                    .truncatedTo(ChronoUnit.MICROS);
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException("'" + text + "' is not a time that exists", e);
        }
        if (time.isBefore(FIRST) || time.isAfter(LAST)) {
            throw new IllegalArgumentException("'" + text + "' is outside the years 1 to 9999");
        }
        return time;
    }

    /** Reads a time that is not after {@code now}. */
    public static Instant parsePast(String text, Instant now) {
        Instant time = parse(text);
        if (time.isAfter(now)) {
            throw new IllegalArgumentException(format(time) + " is in the future; it is now " + format(now));
        }
        return time;
    }
}
