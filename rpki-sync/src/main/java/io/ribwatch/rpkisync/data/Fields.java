package io.ribwatch.rpkisync.data;

import io.ribwatch.rpki.Asn;
import io.ribwatch.rpki.Vrp;
import io.ribwatch.wire.net.Prefix;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the values of VRPs. Each method throws {@link IllegalArgumentException} with the cause. */
final class Fields {
    private static final Pattern LENGTH = Pattern.compile("([0-9]{1,3})(?:[.,]0+)?");
    private static final Pattern NOT_A_LETTER = Pattern.compile("[^a-z]");

    private Fields() {}

    /** A header or a key, without its case, spaces and punctuation. */
    static String name(String written) {
        return NOT_A_LETTER.matcher(written.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    /** Also removes the no-break and zero-width spaces that come with pasted text. */
    static String trim(String text) {
        return text.replace('\u00a0', ' ')
                .replace('\u200b', ' ')
                .replace('\ufeff', ' ')
                .strip();
    }

    /** No validator writes asdot, and a spreadsheet's 64500.0 or 64.500 must not be taken for it. */
    static long asn(String text) {
        if (text.contains(".")) {
            throw new IllegalArgumentException("'" + text + "' is not a plain AS number like 64500 or AS64500");
        }
        return Asn.parse(trim(text));
    }

    static Prefix prefix(String written) {
        return Prefix.parseExact(trim(written));
    }

    /** A missing maximum length is the prefix's own. */
    static Vrp vrp(String asn, String prefixText, String maxLength, String trustAnchor) {
        Prefix prefix = prefix(prefixText);
        Matcher length = LENGTH.matcher(trim(maxLength));
        if (!trim(maxLength).isEmpty() && !length.matches()) {
            throw new IllegalArgumentException("'" + maxLength + "' is not a maximum length");
        }
        return new Vrp(
                prefix, length.matches() ? Integer.parseInt(length.group(1)) : prefix.length(), asn(asn), trustAnchor);
    }

    /** Unix seconds or RFC 3339, also with a space or an offset like +0100. Null for anything else: a time is never a reason to refuse a set. */
    static @Nullable Instant time(String text) {
        try {
            Instant time = text.contains(":")
                    ? OffsetDateTime.parse(text.strip()
                                    .replaceFirst(" ", "T")
                                    .replaceFirst("([+-][0-9]{2})([0-9]{2})$", "$1:$2"))
                            .toInstant()
                    : Instant.ofEpochSecond(Long.parseLong(text.strip()));
            return time.getEpochSecond() > 0 && time.getEpochSecond() < 1L << 34 ? time : null;
        } catch (DateTimeException | NumberFormatException e) {
            return null;
        }
    }

    static @Nullable Instant later(@Nullable Instant one, @Nullable Instant other) {
        return one == null || (other != null && other.isAfter(one)) ? other : one;
    }
}
