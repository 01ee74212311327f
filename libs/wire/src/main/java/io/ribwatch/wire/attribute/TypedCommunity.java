package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Puts a community into the text that attribute sets store. What none can equal is refused, not searched for. */
public final class TypedCommunity {
    private static final long MAX_U16 = 0xffff;
    private static final long MAX_U32 = 0xffffffffL;
    private static final String TARGET = "target:";
    private static final String ORIGIN = "origin:";

    private TypedCommunity() {}

    public static String parse(String typed) {
        String text =
                WellKnownCommunity.named(typed).map(WellKnownCommunity::value).orElse(typed.toLowerCase(Locale.ROOT));
        if (text.matches("[0-9]+(:[0-9]+){1,2}")) {
            String[] parts = text.split(":", -1);
            long max = parts.length == 2 ? MAX_U16 : MAX_U32;
            return Stream.of(parts).map(part -> number(part, max)).collect(Collectors.joining(":"));
        }
        if (text.startsWith(TARGET) || text.startsWith("rt:")) {
            return routeTarget(text);
        }
        if (text.startsWith(ORIGIN) || text.startsWith("soo:")) {
            return ORIGIN
                    + RouteDistinguisher.readings(text.substring(text.indexOf(':') + 1))
                            .get(0);
        }
        if (text.matches("0x[0-9a-f]{16}|[a-z][a-z0-9-]*:\\S+")) {
            return text;
        }
        throw new IllegalArgumentException(
                "'" + typed + "' is not a community like 64500:100, 64500:1:2 or target:64500:1");
    }

    public static String routeTarget(String text) {
        return TARGET
                + RouteDistinguisher.readings(text.replaceFirst("(?i)^(target|rt):", ""))
                        .get(0);
    }

    private static String number(String digits, long max) {
        if (digits.length() > 18 || Long.parseLong(digits) > max) {
            throw new IllegalArgumentException("'" + digits + "' is not a whole number from 0 to " + max);
        }
        return Long.toString(Long.parseLong(digits));
    }
}
