package io.ribwatch.api.http;

import io.ribwatch.routefilter.Parameters;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Parsers of plain values. Each throws {@link IllegalArgumentException} with the reason. */
public final class Values {
    private static final Pattern DIGITS = Pattern.compile("[0-9]{1,18}");

    private Values() {}

    public static long number(String text, long min, long max) {
        return tryNumber(text, min, max)
                .orElseThrow(() -> new IllegalArgumentException(
                        "'" + text + "' is not a whole number from " + min + " to " + max));
    }

    /** The ID of a row, if the text can be one. */
    public static Optional<Integer> id(String text) {
        return Parameters.id(text);
    }

    /** The ID in a request's path. A text that can be none names nothing. */
    public static int id(String kind, String text) {
        return id(text).orElseThrow(() -> ProblemException.noSuch(kind, text));
    }

    private static Optional<Long> tryNumber(String text, long min, long max) {
        return Optional.of(text)
                .filter(DIGITS.asMatchPredicate())
                .map(Long::valueOf)
                .filter(number -> number >= min && number <= max);
    }

    /** The choice that the text is, in any case. */
    public static String oneOf(String text, List<String> choices) {
        return Parameters.oneOf(text, choices);
    }

    /** The constant whose name in lower case is the text. */
    public static <E extends Enum<E>> E constant(String text, E[] choices) {
        List<String> names = Stream.of(choices)
                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                .toList();
        return choices[names.indexOf(oneOf(text, names))];
    }
}
