package io.ribwatch.api.database;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Builds statements from constant text. A value never becomes text: it goes through {@link Arguments}. */
public final class Sql {
    private static final Pattern SLOT = Pattern.compile("\\{([a-z_]+)}");

    private Sql() {}

    /** Replaces each {@code {name}} in the template with that fragment of SQL. */
    public static String fill(String template, Map<String, String> fragments) {
        return SLOT.matcher(template)
                .replaceAll(
                        slot -> Matcher.quoteReplacement(requireNonNull(fragments.get(slot.group(1)), slot.group())));
    }
}
