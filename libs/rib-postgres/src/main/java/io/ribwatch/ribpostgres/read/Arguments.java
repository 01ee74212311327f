package io.ribwatch.ribpostgres.read;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The values of a statement's {@code :name} parameters. Those that it does not mention are left out. */
public final class Arguments {
    private static final Pattern PARAMETER = Pattern.compile("(?<![:\\w]):([a-z_]+)");

    /** A statement with numbered parameters, and their values in order. */
    record Bound(String sql, List<@Nullable Object> values) {}

    private final Map<String, @Nullable Object> values = new HashMap<>();

    public Arguments with(String name, @Nullable Object value) {
        values.put(name, value instanceof Instant time ? time.atOffset(ZoneOffset.UTC) : value);
        return this;
    }

    public Arguments with(Arguments others) {
        values.putAll(others.values);
        return this;
    }

    /** Writes flags and nulls into the statement, so that even a kept plan has only the branches that they leave. */
    private String withConstants(String sql) {
        return PARAMETER.matcher(sql).replaceAll(found -> {
            Object value = values.getOrDefault(found.group(1), "");
            if (value != null) {
                return value instanceof Boolean ? value.toString() : found.group();
            }
            Matcher cast = Pattern.compile(found.group() + "(::[a-z]+(\\[])?)").matcher(sql);
            return cast.find() ? "(NULL" + cast.group(1) + ")" : found.group();
        });
    }

    Bound bind(String statement) {
        String sql = withConstants(statement);
        List<String> names = PARAMETER
                .matcher(sql)
                .results()
                .map(found -> found.group(1))
                .distinct()
                .toList();
        List<@Nullable Object> ordered = new ArrayList<>();
        for (String name : names) {
            if (!values.containsKey(name)) {
                throw new IllegalStateException("no value for :" + name);
            }
            ordered.add(values.get(name));
        }
        return new Bound(
                PARAMETER.matcher(sql).replaceAll(found -> "\\$" + (names.indexOf(found.group(1)) + 1)), ordered);
    }
}
