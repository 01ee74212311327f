package io.ribwatch.api.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.ribpostgres.read.Findings;
import io.ribwatch.settings.Instants;
import java.net.URLDecoder;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A request's query string. Whatever is wrong with it is a {@link ProblemException} that names the parameter. */
public final class Query {
    private static final int DEFAULT_LIMIT = 100;
    private static final int MAX_LIMIT = 10_000;

    /** Ends a cursor's own text. The moment that relative times count from follows it. */
    private static final String ANCHOR = "~";
    /** In a URL a bare + is a space, which in an expression would silently replace a repeat. */
    private static final Pattern DOUBTFUL_PLUS = Pattern.compile("(?<![0-9])\\+|\\+(?![0-9])");

    private final Map<Param, String> values;
    private final String anchor;
    private final int limit;
    /** What a cursor is valid for: the path and the filters. */
    private final String scope;

    private Query(String path, Map<Param, String> values) {
        this.values = values;
        anchor = fixRelativeTimes();
        limit = optional(Param.LIMIT, text -> (int) Values.number(text, 1, MAX_LIMIT))
                .orElse(DEFAULT_LIMIT);
        Map<Param, String> filters = new TreeMap<>(values);
        filters.keySet().removeAll(Set.of(Param.LIMIT, Param.CURSOR));
        scope = path + filters;
    }

    /** Makes relative times absolute, from the same moment on every page. Returns what a cursor must carry for that. */
    private String fixRelativeTimes() {
        String[] cursor = values.getOrDefault(Param.CURSOR, "").split(ANCHOR, 2);
        Instant now = cursor.length < 2
                ? Times.now()
                : required(
                        Param.CURSOR,
                        text -> Instant.EPOCH.plus(Values.number(cursor[1], 0, Long.MAX_VALUE), ChronoUnit.MICROS));
        values.replace(Param.CURSOR, cursor[0]);
        String carried = "";
        for (Param param : List.of(Param.AT, Param.FROM, Param.TO)) {
            Optional<Duration> ago = optional(param, Instants::ago).flatMap(found -> found);
            if (ago.isPresent()) {
                values.put(param, Times.format(now.minus(ago.get())));
                carried = ANCHOR + ChronoUnit.MICROS.between(Instant.EPOCH, now);
            }
        }
        return carried;
    }

    public static Query parse(String path, @Nullable String encoded, List<Param> known) {
        Map<Param, String> values = new EnumMap<>(Param.class);
        for (String pair : RawQuery.of(encoded).pairs()) {
            String[] sides = pair.split("=", 2);
            String name = decode(sides[0]);
            Param param = known.stream()
                    .filter(candidate -> candidate.toString().equals(name))
                    .findFirst()
                    .orElseThrow(() -> ProblemException.badRequest("Unknown parameter '" + name + "'. " + path
                            + " takes "
                            + (known.isEmpty()
                                    ? "none"
                                    : known.stream().map(Param::toString).collect(Collectors.joining(", ")))
                            + "."));
            String value = sides.length == 2 ? decode(sides[1]).strip() : "";
            if (value.isEmpty()) {
                throw ProblemException.badParameter(param, "it is empty; give a value or leave it out");
            }
            if (value.indexOf('\0') >= 0) {
                throw ProblemException.badParameter(param, "it contains a NUL character");
            }
            if (param == Param.AS_PATH && DOUBTFUL_PLUS.matcher(sides[1]).find()) {
                throw ProblemException.badParameter(
                        param, "a bare + in a URL is a space; write %2B for a repeat, or _ for a space");
            }
            if (values.put(param, value) != null) {
                throw ProblemException.badParameter(param, "it is given more than once");
            }
        }
        return new Query(path, values);
    }

    private static String decode(String encoded) {
        try {
            return URLDecoder.decode(encoded, UTF_8);
        } catch (IllegalArgumentException e) {
            throw ProblemException.badRequest("'" + encoded + "' in the query is not percent-encoded. Write % as %25.");
        }
    }

    /** The parser refuses a value by throwing {@link IllegalArgumentException} with the reason. */
    public <T> Optional<T> optional(Param param, Function<String, T> parser) {
        try {
            return Optional.ofNullable(values.get(param)).map(parser);
        } catch (IllegalArgumentException e) {
            throw ProblemException.badParameter(param, String.valueOf(e.getMessage()));
        }
    }

    public <T> @Nullable T orNull(Param param, Function<String, T> parser) {
        return optional(param, parser).orElse(null);
    }

    /** Null if the parameter is absent. */
    public @Nullable String choice(Param param, String... choices) {
        return orNull(param, text -> Values.oneOf(text, List.of(choices)));
    }

    public boolean flag(Param param) {
        return "true".equals(choice(param, "true", "false"));
    }

    public <T> T required(Param param, Function<String, T> parser) {
        return optional(param, parser).orElseThrow(() -> ProblemException.badParameter(param, "it is required"));
    }

    public int limit() {
        return limit;
    }

    /** How many rows to fetch: one past the page shows whether there is another. */
    public int rows() {
        return limit + 1;
    }

    /** Where the previous page ended, read from the fields that {@link #page} was given. */
    public <T> Optional<T> cursor(Function<Cursor, T> reader) {
        try {
            return Optional.ofNullable(values.get(Param.CURSOR)).map(text -> reader.apply(Cursor.decode(text, scope)));
        } catch (IllegalArgumentException e) {
            throw ProblemException.badParameter(
                    Param.CURSOR,
                    "it is not the 'next' of a page of this query; keep the filters the same from page to page");
        }
    }

    /** Makes a page of up to {@link #rows} items. */
    public <T> Page<T> page(List<T> items, Function<T, Cursor> position) {
        return page(items, item -> item, position);
    }

    /** The same for a search that may have stopped early. */
    public <R, P, T> Page<T> page(
            Findings<R, P> found, Function<R, T> item, Function<R, P> place, Function<P, Cursor> position) {
        P stop = found.stoppedAt();
        return stop == null
                ? page(found.items(), item, place.andThen(position))
                : new Page<>(
                        new LazyList<>(found.items(), item),
                        position.apply(stop).encode(scope) + anchor,
                        true);
    }

    /** The same for rows that have yet to become items. */
    public <R, T> Page<T> page(List<R> rows, Function<R, T> item, Function<R, Cursor> position) {
        return new Page<>(
                new LazyList<>(rows.subList(0, Math.min(limit, rows.size())), item),
                rows.size() > limit ? position.apply(rows.get(limit - 1)).encode(scope) + anchor : null);
    }
}
