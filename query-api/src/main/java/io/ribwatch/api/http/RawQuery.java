package io.ribwatch.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A query string, for a layer that takes its own parameter out before {@link Query} sees the rest. */
public record RawQuery(List<String> pairs) {
    public static RawQuery of(@Nullable String encoded) {
        return new RawQuery(Stream.of(requireNonNullElse(encoded, "").split("&", -1))
                .filter(pair -> !pair.isEmpty())
                .toList());
    }

    public Optional<String> value(String name) {
        List<String> values = pairs.stream()
                .filter(pair -> isOf(pair, name))
                .map(pair -> URLDecoder.decode(pair.substring(Math.min(pair.length(), name.length() + 1)), UTF_8)
                        .strip())
                .toList();
        if (values.size() > 1) {
            throw ProblemException.badParameter(name, "it is given more than once");
        }
        return values.stream().findFirst();
    }

    public RawQuery without(String name) {
        return new RawQuery(pairs.stream().filter(pair -> !isOf(pair, name)).toList());
    }

    public RawQuery with(String name, String value) {
        return new RawQuery(
                Stream.concat(without(name).pairs.stream(), Stream.of(name + "=" + URLEncoder.encode(value, UTF_8)))
                        .toList());
    }

    public String encoded() {
        return String.join("&", pairs);
    }

    private static boolean isOf(String pair, String name) {
        return pair.equals(name) || pair.startsWith(name + "=");
    }
}
