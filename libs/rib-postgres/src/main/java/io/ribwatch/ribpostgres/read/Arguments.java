package io.ribwatch.ribpostgres.read;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

    Bound bind(String sql) {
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
