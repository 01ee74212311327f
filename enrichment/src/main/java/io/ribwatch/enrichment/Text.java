package io.ribwatch.enrichment;

import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes outside text fit to store: one line of bounded length, without control or direction characters. */
final class Text {
    private static final int MAX_LENGTH = 255;
    private static final int EXCERPT = 120;
    private static final Pattern UNSEEN = Pattern.compile("[\\p{Cf}\\p{Cs}]");
    private static final Pattern GAPS = Pattern.compile("[\\p{Cc}\\p{Z}]+");
    private static final Pattern COUNTRY = Pattern.compile("[A-Za-z]{2}");
    private static final Pattern DEGREES = Pattern.compile("[+-]?[0-9]*[.,]?[0-9]+(?:[eE][+-]?[0-9]+)?");

    private Text() {}

    /** Null if nothing is left. */
    static @Nullable String clean(@Nullable String raw) {
        String text = raw == null ? "" : cut(raw, MAX_LENGTH);
        return text.isEmpty() ? null : text;
    }

    static String excerpt(String raw) {
        return cut(raw, EXCERPT);
    }

    static String cut(String raw, int most) {
        String text =
                GAPS.matcher(UNSEEN.matcher(raw).replaceAll("")).replaceAll(" ").strip();
        return text.codePointCount(0, text.length()) <= most
                ? text
                : text.substring(0, text.offsetByCodePoints(0, most));
    }

    /** A code of two capitals, or null for none and for ZZ, which stands for unknown. */
    static @Nullable String country(@Nullable String code) {
        if (code == null || code.isEmpty() || code.equalsIgnoreCase("ZZ")) {
            return null;
        } else if (!COUNTRY.matcher(code).matches()) {
            throw new IllegalArgumentException("'" + code + "' is not a country code of two letters");
        }
        return code.toUpperCase(Locale.ROOT);
    }

    /** A latitude or a longitude, or null for none. */
    static @Nullable Double degrees(@Nullable String text, int most) {
        if (text == null || text.isEmpty()) {
            return null;
        }
        double value = DEGREES.matcher(text).matches() ? Double.parseDouble(text.replace(',', '.')) : Double.MAX_VALUE;
        if (Math.abs(value) > most) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a number of degrees from -" + most + " to " + most);
        }
        return value;
    }
}
