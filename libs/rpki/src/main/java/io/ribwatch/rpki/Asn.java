package io.ribwatch.rpki;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** AS numbers as people write them. */
public final class Asn {
    private static final long MAX = 0xffffffffL;
    private static final Pattern TEXT = Pattern.compile("(?i)(?:AS ?)?([0-9]{1,10})(?:\\.([0-9]{1,5}))?");

    private Asn() {}

    /**
     * Reads {@code 64500}, {@code AS64500} in any case, or asdot.
     *
     * @throws IllegalArgumentException for anything else
     */
    public static long parse(String text) {
        Matcher parts = TEXT.matcher(text.strip());
        if (parts.matches()) {
            long high = Long.parseLong(parts.group(1));
            long low = parts.group(2) == null ? 0 : Long.parseLong(parts.group(2));
            long asn = parts.group(2) == null ? high : (high << 16) | low;
            if (asn <= MAX && low <= 0xffff) {
                return asn;
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not an AS number like 64500 or AS64500");
    }
}
