package io.ribwatch.routefilter;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Texts by name: a query string, or a mapping in a file. Each kind has its own way to say where a fault is. */
public interface Parameters {
    /** The parser refuses a value by throwing {@link IllegalArgumentException} with the reason. */
    <T> Optional<T> optional(String name, Function<String, T> parser);

    default <T> @Nullable T orNull(String name, Function<String, T> parser) {
        return optional(name, parser).orElse(null);
    }

    /** The ID of a row, if the text can be one. */
    static Optional<Integer> id(String text) {
        return Optional.of(text)
                .filter(digits -> digits.matches("[0-9]{1,18}") && Long.parseLong(digits) <= Integer.MAX_VALUE)
                .map(Integer::valueOf);
    }

    /** The choice that the text is, in any case. */
    static String oneOf(String text, List<String> choices) {
        return choices.stream()
                .filter(text::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("'" + text + "' is not one of " + String.join(", ", choices)));
    }
}
