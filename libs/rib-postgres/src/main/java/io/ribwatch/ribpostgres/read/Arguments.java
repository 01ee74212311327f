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
    private static final Pattern PARAMETER = Pattern.compile(":(?<![:\\w]:)([a-z_]+)");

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

    /** Flags and nulls are written into the statement, so that even a kept plan has only the branches that they leave. */
    Bound bind(String statement) {
        List<String> names = new ArrayList<>();
        String sql = PARAMETER.matcher(statement).replaceAll(found -> {
            String name = found.group(1);
            Object value = values.get(name);
            if (value instanceof Boolean) {
                return value.toString();
            }
            if (value == null) {
                if (!values.containsKey(name)) {
                    throw new IllegalStateException("no value for :" + name);
                }
                Matcher cast =
                        Pattern.compile(found.group() + "(::[a-z]+(\\[])?)").matcher(statement);
                if (cast.find()) {
                    return "(NULL" + cast.group(1) + ")";
                }
            }
            if (!names.contains(name)) {
                names.add(name);
            }
            return "\\$" + (names.indexOf(name) + 1);
        });
        return new Bound(sql, names.stream().map(values::get).toList());
    }
}
