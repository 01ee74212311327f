package io.ribwatch.rib.query;

import com.google.re2j.Pattern;
import java.util.List;
import java.util.Set;

/** A router-style regular expression over an AS path's text, in a subset that RE2 and PostgreSQL read alike. */
public final class PathExpression {
    public static final String START = PathParser.START;
    public static final String END = PathParser.END;

    private final String regex;
    private final Pattern pattern;
    private final List<Set<String>> needs;

    private PathExpression(String regex, List<Set<String>> needs) {
        this.regex = regex;
        this.needs = needs;
        pattern = Pattern.compile(regex);
    }

    /** @throws IllegalArgumentException with the reason, if the text is not in the subset */
    public static PathExpression parse(String text) {
        PathParser.Part whole = PathParser.parse(text);
        return new PathExpression(whole.regex(), whole.needs());
    }

    /** Whether any part of the path matches, in time linear in its length. */
    public boolean matches(String asPathText) {
        return pattern.matcher(START + asPathText + END).find();
    }

    /** For PostgreSQL's {@code ~}, on a path between {@link #START} and {@link #END}. */
    public String regex() {
        return regex;
    }

    /** A path that matches has at least one AS of each of these sets. */
    public List<Set<String>> needs() {
        return needs;
    }
}
